// The kernels that write screen pixels. Each is one loop, shadeVectors(), made from a *fetch*, which brings a vector of
// channels, and a *shader*, which makes levels of them. chooseKernel() indices the pair by the colour model and by the
// shape of the gathers, never by the format. Samples that need no arithmetic across channels go through
// swizzleVectors() instead.
//
// Example: NV12 has a gather of one step for its luma plane, and one of two steps for its chroma plane. All their
// fields are whole bytes, so it gets shadeVectors<YuvShader, PlanarFetch<2, WholeBytes>>. With 16 lanes, each turn of
// the loop does this:
//
//     fetch    Y', Cb and Cr of 16 pixels, in split order
//     shade    red, green and blue of 16 pixels, in 16-bit lanes
//     pack     blue and red into one vector of bytes, and green and alpha into another
//     store    those interleaved to B G R A, as two vectors of 8 pixels

#include "core/codec/kernels/shade.hpp"

#include <hwy/cache_control.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/shade.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include "core/codec/kernels/shaders_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

using enum Extraction;

/// Clamps lanes to bytes. Each block gets eight of `first`, then eight of `second`. Highway 1.0 has no such operation.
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

/// After packBlocks() of two channels in picture order: the word that belongs here in split order. A word is now a run
/// of four pixels, and a block has two runs of the first channel, then the same two of the second. With two blocks:
///
///     word     0 1 2 3 | 4 5 6 7
///     has run  0 1 0 1 | 2 3 2 3
///     needs    0 2 0 2 | 1 3 1 3
constexpr int packedWordFor(int word) {
    const int block = word / wordsInBlock;
    const int half = word % 2;
    const int channelStart = word & 2;
    const int run = block + (half * blocks);
    return (run / 2 * wordsInBlock) + channelStart + (run % 2);
}

template <bool IsSplit>
HWY_INLINE ByteVector packInSplitOrder(Signed first, Signed second) {
    if constexpr (IsSplit) {
        return packBlocks(first, second);
    } else {
        static constexpr auto toSplit = wordsFrom(packedWordFor);
        return WordMove(toSplit.data())(packBlocks(first, second));
    }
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

/// Stores one level as all three colours, which takes half the shuffles of storePixels().
template <bool IsSplit>
HWY_INLINE void storeGrey(Signed level, std::uint32_t* out, bool streams) {
    // A block holds eight levels and then eight times 255, so the index 8 gives an opaque alpha.
    alignas(blockBytes) static constexpr std::array<std::uint8_t, blockBytes> firstFour = {0, 0, 0, 8, 1, 1, 1, 8,
                                                                                           2, 2, 2, 8, 3, 3, 3, 8};
    const ByteVector indices = hn::LoadDup128(db, firstFour.data());
    const ByteVector levels = packInSplitOrder<IsSplit>(level, hn::Set(di, 255));
    store(hn::TableLookupBytes(levels, indices), out, streams);
    store(hn::TableLookupBytes(levels, hn::Add(indices, hn::Set(db, 4))), out + (lanes / 2), streams);
}

struct Opaque {
    static constexpr bool isOpaque() { return true; }
    static HWY_INLINE Signed alpha() { return hn::Set(di, 255); }
};

/// Fetches rows that were unpacked in an earlier pass.
template <int Channels>
class ChannelFetch {
public:
    static constexpr bool isSplit = false;

    HWY_INLINE ChannelFetch(const ShadeParameters& parameters, const ShadeSource& source, int x)
        : m_alpha(parameters.ramps[3]), m_rows(source.channels), m_x(x - lanes) {}

    HWY_INLINE Values next() {
        m_x += lanes;
        if constexpr (Channels == 1) {
            return {load(0), load(0), load(0)};
        } else {
            return {load(0), load(1), load(2)};
        }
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

/// Fetches a Bayer row, and demosaics it on the way.
template <bool IsRedRow>
class MosaicFetch : public Opaque {
public:
    static constexpr bool isSplit = false;

    HWY_INLINE MosaicFetch(const ShadeParameters& /*parameters*/, const ShadeSource& source, int x)
        : m_reader(source.mosaic, x) {}

    HWY_INLINE Values next() {
        const Values colours = m_reader.next();
        if constexpr (IsRedRow) {
            return {colours[0], colours[1], colours[2]};
        } else {
            return {colours[2], colours[1], colours[0]};
        }
    }

private:
    MosaicReader<MeanRounding::Twice> m_reader;
};

/// Fetches from one plane. Three steps are three channels. Two are the high and low bits of a grey, as in Y10P.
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

/// Fetches Y'CbCr from two or three planes.
template <int Planes, Extraction How>
class PlanarFetch : public Opaque {
public:
    static constexpr bool isSplit = true;

    HWY_INLINE PlanarFetch(const ShadeParameters& /*parameters*/, const ShadeSource& source, int x)
        : m_luma(*source.gathers[0], source.bytes[0], x), m_chroma(*source.gathers[1], source.bytes[1], x),
          m_last(*source.gathers[Planes - 1], source.bytes[Planes - 1], x) {}

    HWY_INLINE Values next() {
        const auto chroma = m_chroma.next();
        if constexpr (Planes == 2) {
            return {m_luma.next()[0], chroma[0], chroma[1]};
        } else {
            return {m_luma.next()[0], chroma[0], m_last.next()[0]};
        }
    }

private:
    static constexpr int chromaSteps = Planes == 2 ? 2 : 1;

    GatherReader<GatherShape<1, 1, How>> m_luma;
    GatherReader<GatherShape<1, chromaSteps, How>> m_chroma;
    GatherReader<GatherShape<1, 1, How>> m_last; ///< Used only with three planes.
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

/// For swizzleVectors(): a vector of 8-bit samples, which are screen levels already.
struct LevelsAsStored {
    HWY_INLINE LevelsAsStored(const ShadeParameters& /*parameters*/, const Gather& /*gather*/) {}
    static HWY_INLINE ByteVector at(const std::uint8_t* bytes) { return hn::LoadU(db, bytes); }
};

/// For swizzleVectors(): two vectors of 16-bit samples, put through one ramp and narrowed to a vector of levels.
template <bool Clamps>
class LevelsOfWords {
public:
    HWY_INLINE LevelsOfWords(const ShadeParameters& parameters, const Gather& gather)
        : m_ramp(parameters.ramps[0]), m_mask(hn::Set(du, gather.masks[0])) {}

    [[nodiscard]] HWY_INLINE ByteVector at(const std::uint8_t* bytes) const {
        return packBlocks(levelsAt(bytes), levelsAt(bytes + vectorBytes));
    }

private:
    [[nodiscard]] HWY_INLINE Signed levelsAt(const std::uint8_t* bytes) const {
        return m_ramp.level<Clamps>(hn::And(hn::BitCast(du, hn::LoadU(db, bytes)), m_mask));
    }

    RampVectors m_ramp;
    Unsigned m_mask;
};

template <class Levels>
void swizzleVectors(const ShadeParameters& parameters, const ShadeSource& source, int x, int vectors,
                    std::uint32_t* out, bool streams) {
    const Gather& gather = *source.gathers[0];
    const Levels levels(parameters, gather);
    const WordMove move(gather.shuffles.words[0].data());
    const ByteVector indices = hn::Load(db, gather.shuffles.byteIndices[0][0].data());
    // Only an absent alpha has no source byte, and the filler makes that 255.
    const ByteVector filler = hn::VecFromMask(db, hn::Eq(indices, hn::Set(db, Shuffles::noByte)));
    const std::ptrdiff_t step = gather.advanceBytes / 2;
    const std::uint8_t* bytes = source.bytes[0] + (2 * step * x / lanes);
    for (; vectors > 0; --vectors) {
        HWY_UNROLL(2)
        for (int half = 0; half < 2; ++half, out += lanes / 2, bytes += step) {
            const ByteVector pixels = hn::TableLookupBytesOr0(move(levels.at(bytes)), indices);
            store(hn::Or(pixels, filler), out, streams);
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
        if (gather.extraction == OneWord) {
            return kernelOf<Shader, PackedFetch<GatherShape<1, Steps, OneWord>>>(parameters);
        }
    }
    switch (gather.windows) {
    case 1: return kernelOf<Shader, PackedFetch<GatherShape<1, Steps>>>(parameters);
    case 2: return kernelOf<Shader, PackedFetch<GatherShape<2, Steps>>>(parameters);
    default: return kernelOf<Shader, PackedFetch<GatherShape<maxWindows, Steps>>>(parameters);
    }
}

ShadeKernel packedGreyKernel(const ShadeParameters& parameters, const Gather& gather) {
    if (gather.stepCount == 1) {
        return packedKernel<GreyShader, 1>(parameters, gather);
    }
    return packedKernel<GreyShader, 2>(parameters, gather);
}

ShadeKernel packedYuvKernel(const ShadeParameters& parameters, const Gather& gather) {
    if (gather.extraction == WholeBytes && gather.windows == 1) {
        return kernelOf<YuvShader, PackedFetch<GatherShape<1, 3, WholeBytes>>>(parameters);
    }
    if (gather.extraction == WholeBytes && gather.windows == 2) {
        return kernelOf<YuvShader, PackedFetch<GatherShape<2, 3, WholeBytes>>>(parameters);
    }
    return packedKernel<YuvShader, 3>(parameters, gather);
}

/// Only the shape of HSV24 and HSV32 has a kernel.
ShadeKernel packedHsvKernel(const ShadeParameters& parameters, const Gather& gather) {
    if (gather.extraction == WholeBytes && gather.windows == 2) {
        return kernelOf<HsvShader, PackedFetch<GatherShape<2, 3, WholeBytes>>>(parameters);
    }
    return nullptr;
}

template <int Planes>
ShadeKernel planarYuvKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    bool areWholeBytes = true;
    for (int plane = 0; plane < Planes; ++plane) {
        const Gather& gather = *source.gathers[plane];
        if (gather.windows != 1) {
            return nullptr;
        }
        areWholeBytes = areWholeBytes && gather.extraction == WholeBytes;
    }
    if (areWholeBytes) {
        return kernelOf<YuvShader, PlanarFetch<Planes, WholeBytes>>(parameters);
    }
    return kernelOf<YuvShader, PlanarFetch<Planes, ShiftAndMask>>(parameters);
}

ShadeKernel yuvKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    if (source.gathers[2] != nullptr) {
        return planarYuvKernel<3>(parameters, source);
    }
    if (source.gathers[1] != nullptr) {
        return planarYuvKernel<2>(parameters, source);
    }
    return packedYuvKernel(parameters, *source.gathers[0]);
}

ShadeKernel gatheredKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    const Gather& gather = *source.gathers[0];
    switch (parameters.kind) {
    case ShadeParameters::Kind::Grey: return packedGreyKernel(parameters, gather);
    case ShadeParameters::Kind::Rgb: return packedKernel<RgbShader, 3>(parameters, gather);
    case ShadeParameters::Kind::Yuv: return yuvKernel(parameters, source);
    case ShadeParameters::Kind::Hsv: return packedHsvKernel(parameters, gather);
    }
    return nullptr;
}

/// These always clamp. That is never wrong, and they are too seldom used to be worth a second form.
ShadeKernel unpackedKernel(const ShadeParameters& parameters) {
    switch (parameters.kind) {
    case ShadeParameters::Kind::Grey: return &shadeVectors<GreyShader, ChannelFetch<1>, true>;
    case ShadeParameters::Kind::Rgb: return &shadeVectors<RgbShader, ChannelFetch<3>, true>;
    case ShadeParameters::Kind::Yuv: return &shadeVectors<YuvShader, ChannelFetch<3>, true>;
    case ShadeParameters::Kind::Hsv: return &shadeVectors<HsvShader, ChannelFetch<3>, true>;
    }
    return nullptr;
}

ShadeKernel chooseKernel(const ShadeParameters& parameters, const ShadeSource& source) {
    switch (source.path) {
    case ShadeSource::Path::Unpacked: return unpackedKernel(parameters);
    case ShadeSource::Path::Mosaic:
        if (source.isRedRow) {
            return kernelOf<RgbShader, MosaicFetch<true>>(parameters);
        }
        return kernelOf<RgbShader, MosaicFetch<false>>(parameters);
    case ShadeSource::Path::Gathered: return gatheredKernel(parameters, source);
    case ShadeSource::Path::Swizzle8: return &swizzleVectors<LevelsAsStored>;
    case ShadeSource::Path::Swizzle16To8:
        if (parameters.clamps) {
            return &swizzleVectors<LevelsOfWords<true>>;
        }
        return &swizzleVectors<LevelsOfWords<false>>;
    }
    return nullptr;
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
