#include "core/codec/kernels/shade.hpp"

#include <hwy/cache_control.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/shade.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include "core/codec/kernels/shaders_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

using enum Picking;

/// In each block, eight of `first` and then eight of `second`, clamped to bytes. Highway 1.0 lacks this.
HWY_INLINE ByteVector packBlocks(Signed first, Signed second) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return {_mm512_packus_epi16(first.raw, second.raw)};
#elif HWY_TARGET == HWY_AVX2
    return {_mm256_packus_epi16(first.raw, second.raw)};
#else
    const hn::Half<ByteTag> half;
    return hn::Combine(db, hn::DemoteTo(half, second), hn::DemoteTo(half, first));
#endif
}

template <class V>
HWY_INLINE void store(V pixels, std::uint32_t* out, bool streams) {
    if (streams) {
        hn::Stream(hn::BitCast(dw, pixels), dw, out);
    } else {
        hn::StoreU(hn::BitCast(dw, pixels), dw, out);
    }
}

template <bool IsSplit>
HWY_INLINE ByteVector packInSplitOrder(Signed first, Signed second) {
    static constexpr auto toSplit = wordsFrom([](int word) {
        const int four = (word / 4) + (word % 2 * blocks);
        return (four / 2 * 4) + (word & 2) + (four % 2);
    });
    return IsSplit ? packBlocks(first, second) : WordMove(toSplit.data())(packBlocks(first, second));
}

template <bool IsSplit>
HWY_INLINE void storePixels(const Rgb& colour, Signed alpha, std::uint32_t* out, bool streams) {
    const ByteVector blueRed = packInSplitOrder<IsSplit>(colour.blue, colour.red);
    const ByteVector greenAlpha = packInSplitOrder<IsSplit>(colour.green, alpha);
    const Unsigned blueGreen = hn::BitCast(du, hn::InterleaveLower(db, blueRed, greenAlpha));
    const Unsigned redAlpha = hn::BitCast(du, hn::InterleaveUpper(db, blueRed, greenAlpha));
    store(hn::InterleaveLower(du, blueGreen, redAlpha), out, streams);
    store(hn::InterleaveUpper(du, blueGreen, redAlpha), out + (lanes / 2), streams);
}

/// One level makes all three colours, with half the shuffles.
template <bool IsSplit>
HWY_INLINE void storeGrey(Signed level, std::uint32_t* out, bool streams) {
    alignas(blockBytes) static constexpr std::array<std::uint8_t, blockBytes> firstFour = {0, 0, 0, 8, 1, 1, 1, 8,
                                                                                           2, 2, 2, 8, 3, 3, 3, 8};
    const ByteVector picks = hn::LoadDup128(db, firstFour.data());
    const ByteVector levels = packInSplitOrder<IsSplit>(level, hn::Set(di, 255));
    store(hn::TableLookupBytes(levels, picks), out, streams);
    store(hn::TableLookupBytes(levels, hn::Add(picks, hn::Set(db, 4))), out + (lanes / 2), streams);
}

struct Opaque {
    static constexpr bool isOpaque() { return true; }
    static HWY_INLINE Signed alpha() { return hn::Set(di, 255); }
};

template <int Channels>
class ChannelFetch {
public:
    static constexpr bool isSplit = false;

    HWY_INLINE ChannelFetch(const ShadeParameters& parameters, const ShadeSource& source, int x)
        : m_alpha(parameters.ramps[3]), m_rows(source.channels), m_x(x - lanes) {}

    HWY_INLINE Values next() {
        m_x += lanes;
        return {load(0), load(Channels > 1 ? 1 : 0), load(Channels > 1 ? 2 : 0)};
    }

    [[nodiscard]] HWY_INLINE bool isOpaque() const { return m_rows[3] == nullptr; }
    [[nodiscard]] HWY_INLINE Signed alpha() const {
        return isOpaque() ? Opaque::alpha() : m_alpha.level<true>(load(3));
    }

private:
    [[nodiscard]] HWY_INLINE Unsigned load(int channel) const { return hn::LoadU(du, m_rows[channel] + m_x); }

    RampVectors m_alpha;
    ChannelPointers m_rows;
    std::ptrdiff_t m_x;
};

template <bool IsRedRow>
class MosaicFetch : public Opaque {
public:
    static constexpr bool isSplit = false;

    HWY_INLINE MosaicFetch(const ShadeParameters& /*parameters*/, const ShadeSource& source, int x)
        : m_reader(source.mosaic, x) {}

    HWY_INLINE Values next() {
        const Values colours = m_reader.next();
        return {colours[IsRedRow ? 0 : 2], colours[1], colours[IsRedRow ? 2 : 0]};
    }

private:
    MosaicReader<MeanRounding::Twice> m_reader;
};

template <class Shape>
class PackedFetch : public Opaque {
public:
    static constexpr bool isSplit = true;

    HWY_INLINE PackedFetch(const ShadeParameters& /*parameters*/, const ShadeSource& source, int x)
        : m_reader(*source.gathers[0], source.bytes[0], x), m_lowShift(source.gathers[0]->shiftsDown[1]) {}

    HWY_INLINE Values next() {
        const auto steps = m_reader.next();
        if constexpr (Shape::steps == 3) {
            return steps;
        } else if constexpr (Shape::steps == 2) {
            return {hn::Or(steps[0], hn::ShiftRightSame(steps[1], m_lowShift)), steps[0], steps[0]};
        } else {
            return {steps[0], steps[0], steps[0]};
        }
    }

private:
    GatherReader<Shape> m_reader;
    int m_lowShift;
};

template <int Planes, Picking How>
class PlanarFetch : public Opaque {
public:
    static constexpr bool isSplit = true;

    HWY_INLINE PlanarFetch(const ShadeParameters& /*parameters*/, const ShadeSource& source, int x)
        : m_luma(*source.gathers[0], source.bytes[0], x), m_chroma(*source.gathers[1], source.bytes[1], x),
          m_last(*source.gathers[Planes - 1], source.bytes[Planes - 1], x) {}

    HWY_INLINE Values next() {
        const auto chroma = m_chroma.next();
        return {m_luma.next()[0], chroma[0], Planes == 2 ? chroma.back() : m_last.next()[0]};
    }

private:
    GatherReader<GatherShape<1, 1, How>> m_luma;
    GatherReader<GatherShape<1, 4 - Planes, How>> m_chroma;
    GatherReader<GatherShape<1, 1, How>> m_last;
};

template <class Shader, class Fetch, bool Clamps>
void shadeVectors(const ShadeParameters& parameters, const ShadeSource& source, int x, int vectors, std::uint32_t* out,
                  bool streams) {
    const Shader shader(parameters);
    Fetch fetch(parameters, source, x);
    for (const std::uint32_t* end = out + (std::ptrdiff_t{vectors} * lanes); out != end; out += lanes) {
        const Rgb colour = shader.template shade<Clamps>(fetch.next());
        if (std::is_same_v<Shader, GreyShader> && fetch.isOpaque()) {
            storeGrey<Fetch::isSplit>(colour.green, out, streams);
        } else {
            storePixels<Fetch::isSplit>(colour, fetch.alpha(), out, streams);
        }
    }
}

struct LevelsAsStored {
    HWY_INLINE LevelsAsStored(const ShadeParameters& /*parameters*/, const Gather& /*gather*/) {}
    static HWY_INLINE ByteVector at(const std::uint8_t* bytes) { return hn::LoadU(db, bytes); }
};

template <bool Clamps>
class LevelsOfWords {
public:
    HWY_INLINE LevelsOfWords(const ShadeParameters& parameters, const Gather& gather)
        : m_ramp(parameters.ramps[0]), m_mask(hn::Set(du, gather.masks[0])) {}

    [[nodiscard]] HWY_INLINE ByteVector at(const std::uint8_t* bytes) const {
        return packBlocks(levelsAt(bytes), levelsAt(bytes + (2 * lanes)));
    }

private:
    [[nodiscard]] HWY_INLINE Signed levelsAt(const std::uint8_t* bytes) const {
        return m_ramp.level<Clamps>(hn::And(hn::BitCast(du, hn::LoadU(db, bytes)), m_mask));
    }

    RampVectors m_ramp;
    Unsigned m_mask;
};

template <class Levels>
void placeVectors(const ShadeParameters& parameters, const ShadeSource& source, int x, int vectors, std::uint32_t* out,
                  bool streams) {
    const Gather& gather = *source.gathers[0];
    const Levels levels(parameters, gather);
    const WordMove move(gather.shuffles.words[0].data());
    const ByteVector picks = hn::Load(db, gather.shuffles.picks[0][0].data());
    // Only an absent alpha has no byte to pick.
    const ByteVector filler = hn::VecFromMask(db, hn::Eq(picks, hn::Set(db, Shuffles::noByte)));
    const std::ptrdiff_t step = gather.advanceBytes / 2;
    const std::uint8_t* bytes = source.bytes[0] + (2 * step * x / lanes);
    for (; vectors > 0; --vectors) {
        HWY_UNROLL(2)
        for (int half = 0; half < 2; ++half, out += lanes / 2, bytes += step) {
            store(hn::Or(hn::TableLookupBytesOr0(move(levels.at(bytes)), picks), filler), out, streams);
        }
    }
}

template <class Shader, class Fetch>
ShadeKernel kernelOf(const ShadeParameters& parameters) {
    return parameters.clamps ? &shadeVectors<Shader, Fetch, true> : &shadeVectors<Shader, Fetch, false>;
}

template <class Shader, int Steps>
ShadeKernel packedKernel(const ShadeParameters& parameters, const Gather& gather) {
    if constexpr (Steps == 3) {
        if (gather.picking == OneWord) {
            return kernelOf<Shader, PackedFetch<GatherShape<1, Steps, OneWord>>>(parameters);
        }
    }
    if (gather.windows == maxWindows) {
        return kernelOf<Shader, PackedFetch<GatherShape<maxWindows, Steps>>>(parameters);
    }
    return gather.windows == 2 ? kernelOf<Shader, PackedFetch<GatherShape<2, Steps>>>(parameters)
                               : kernelOf<Shader, PackedFetch<GatherShape<1, Steps>>>(parameters);
}

ShadeKernel yuvKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    const Gather& first = *source.gathers[0];
    if (source.gathers[1] == nullptr) {
        if (first.picking != WholeBytes || first.windows == maxWindows) {
            return packedKernel<YuvShader, 3>(parameters, first);
        }
        return first.windows == 2 ? kernelOf<YuvShader, PackedFetch<GatherShape<2, 3, WholeBytes>>>(parameters)
                                  : kernelOf<YuvShader, PackedFetch<GatherShape<1, 3, WholeBytes>>>(parameters);
    }
    bool isWhole = true;
    for (const Gather* gather : source.gathers) {
        if (gather != nullptr && gather->windows != 1) {
            return nullptr;
        }
        isWhole = isWhole && (gather == nullptr || gather->picking == WholeBytes);
    }
    if (source.gathers[2] != nullptr) {
        return isWhole ? kernelOf<YuvShader, PlanarFetch<3, WholeBytes>>(parameters)
                       : kernelOf<YuvShader, PlanarFetch<3, Bits>>(parameters);
    }
    return isWhole ? kernelOf<YuvShader, PlanarFetch<2, WholeBytes>>(parameters)
                   : kernelOf<YuvShader, PlanarFetch<2, Bits>>(parameters);
}

ShadeKernel storedKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    using enum ShadeParameters::Kind;
    const Gather& gather = *source.gathers[0];
    switch (parameters.kind) {
    case Grey:
        return gather.stepCount == 1 ? packedKernel<GreyShader, 1>(parameters, gather)
                                     : packedKernel<GreyShader, 2>(parameters, gather);
    case Rgb: return packedKernel<RgbShader, 3>(parameters, gather);
    case Yuv: return yuvKernel(parameters, source);
    case Hsv: break;
    }
    const bool fits = gather.windows == 2 && gather.picking == WholeBytes;
    return fits ? kernelOf<HsvShader, PackedFetch<GatherShape<2, 3, WholeBytes>>>(parameters) : nullptr;
}

ShadeKernel chooseKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    switch (source.way) {
    case ShadeSource::Way::Copied: return &placeVectors<LevelsAsStored>;
    case ShadeSource::Way::Narrowed:
        return parameters.clamps ? &placeVectors<LevelsOfWords<true>> : &placeVectors<LevelsOfWords<false>>;
    case ShadeSource::Way::Stored: return storedKernel(parameters, source);
    case ShadeSource::Way::Mosaic:
        return source.isRedRow ? kernelOf<RgbShader, MosaicFetch<true>>(parameters)
                               : kernelOf<RgbShader, MosaicFetch<false>>(parameters);
    case ShadeSource::Way::Channels: break;
    }
    // Clamping is always right, and these are too seldom used to need both forms.
    constexpr std::array<ShadeKernel, 4> byKind = {
        &shadeVectors<GreyShader, ChannelFetch<1>, true>, &shadeVectors<RgbShader, ChannelFetch<3>, true>,
        &shadeVectors<YuvShader, ChannelFetch<3>, true>, &shadeVectors<HsvShader, ChannelFetch<3>, true>};
    return byKind[static_cast<std::size_t>(parameters.kind)];
}

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::kernels {

HWY_EXPORT(chooseKernel);

ShadeKernel shadeKernelFor(const ShadeParameters& parameters, const ShadeSource& source) {
    return HWY_DYNAMIC_DISPATCH(chooseKernel)(parameters, source);
}

void finishStreaming() {
    hwy::FlushStream();
}

} // namespace framescope::kernels
#endif
