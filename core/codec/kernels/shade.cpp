#include "core/codec/kernels/shade.hpp"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/shade.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using UnsignedTag = hn::CappedTag<std::uint16_t, 32>;
using SignedTag = hn::RebindToSigned<UnsignedTag>;
using ByteTag = hn::Repartition<std::uint8_t, UnsignedTag>;
using Unsigned = hn::Vec<UnsignedTag>;
using Signed = hn::Vec<SignedTag>;
constexpr UnsignedTag du;
constexpr SignedTag di;
constexpr ByteTag db;

/// Top-aligned channels.
using Values = std::array<Unsigned, 3>;

/// Screen levels, 0 to 255.
struct Rgb {
    Unsigned red;
    Unsigned green;
    Unsigned blue;
};

class RampVectors {
public:
    HWY_INLINE explicit RampVectors(const Ramp& ramp)
        : m_low(hn::Set(du, ramp.low)), m_range(hn::Set(du, ramp.range)),
          m_multiplier(hn::Set(du, static_cast<std::uint16_t>(1 << ramp.shift))), m_factor(hn::Set(du, ramp.factor)),
          m_bias(hn::BitCast(du, hn::Set(di, ramp.bias))) {}

    [[nodiscard]] HWY_INLINE Unsigned fixedPoint(Unsigned values) const {
        const Unsigned clamped = hn::Min(hn::SaturatedSub(values, m_low), m_range);
        return hn::Add(hn::MulHigh(hn::Mul(clamped, m_multiplier), m_factor), m_bias);
    }

    [[nodiscard]] HWY_INLINE Unsigned level(Unsigned values) const {
        return hn::ShiftRight<levelFraction>(fixedPoint(values));
    }

private:
    Unsigned m_low;
    Unsigned m_range;
    Unsigned m_multiplier;
    Unsigned m_factor;
    Unsigned m_bias;
};

class GreyShader {
public:
    HWY_INLINE explicit GreyShader(const ShadeParameters& parameters) : m_ramp(parameters.ramps[0]) {}

    HWY_INLINE Rgb operator()(const Values& channels) const {
        const Unsigned level = m_ramp.level(channels[0]);
        return {level, level, level};
    }

private:
    RampVectors m_ramp;
};

class RgbShader {
public:
    HWY_INLINE explicit RgbShader(const ShadeParameters& parameters)
        : m_red(parameters.ramps[0]), m_green(parameters.ramps[1]), m_blue(parameters.ramps[2]) {}

    HWY_INLINE Rgb operator()(const Values& channels) const {
        return {m_red.level(channels[0]), m_green.level(channels[1]), m_blue.level(channels[2])};
    }

private:
    RampVectors m_red;
    RampVectors m_green;
    RampVectors m_blue;
};

class YuvShader {
public:
    HWY_INLINE explicit YuvShader(const ShadeParameters& parameters)
        : m_luma(parameters.ramps[0]), m_crInRed(hn::Set(di, parameters.crInRed)),
          m_cbInGreen(hn::Set(di, parameters.cbInGreen)), m_crInGreen(hn::Set(di, parameters.crInGreen)),
          m_cbInBlue(hn::Set(di, parameters.cbInBlue)) {}

    HWY_INLINE Rgb operator()(const Values& channels) const {
        const Signed luma = hn::BitCast(di, m_luma.fixedPoint(channels[0]));
        const Signed cb = centred(channels[1]);
        const Signed cr = centred(channels[2]);
        return {level(hn::Add(luma, hn::MulHigh(cr, m_crInRed))),
                level(hn::Add(luma, hn::Add(hn::MulHigh(cb, m_cbInGreen), hn::MulHigh(cr, m_crInGreen)))),
                level(hn::Add(luma, hn::MulHigh(cb, m_cbInBlue)))};
    }

private:
    static HWY_INLINE Signed centred(Unsigned values) { return hn::BitCast(di, hn::Xor(values, hn::Set(du, 0x8000))); }

    static HWY_INLINE Unsigned level(Signed sum) {
        return hn::BitCast(du, hn::Min(hn::Max(hn::ShiftRight<yuvFraction>(sum), hn::Zero(di)), hn::Set(di, 255)));
    }

    RampVectors m_luma;
    Signed m_crInRed;
    Signed m_cbInGreen;
    Signed m_crInGreen;
    Signed m_cbInBlue;
};

class HsvShader {
public:
    HWY_INLINE explicit HsvShader(const ShadeParameters& parameters)
        : m_saturation(parameters.ramps[1]), m_value(parameters.ramps[2]),
          m_hueFactor(hn::Set(du, parameters.hueFactor)) {}

    HWY_INLINE Rgb operator()(const Values& channels) const {
        const Unsigned hue = withinTurn(hn::MulHigh(channels[0], m_hueFactor));
        const Unsigned value = m_value.fixedPoint(channels[2]);
        // Saturation's ramp ends at 255 levels; the extra 256th makes it a fraction of 2^16.
        const Unsigned saturation = hn::ShiftLeft<1>(m_saturation.fixedPoint(channels[1]));
        const Unsigned chroma = hn::MulHigh(value, hn::SaturatedAdd(saturation, hn::ShiftRight<8>(saturation)));
        return {channel(5, hue, value, chroma), channel(3, hue, value, chroma), channel(1, hue, value, chroma)};
    }

private:
    static HWY_INLINE Unsigned sextants(int count) {
        return hn::Set(du, static_cast<std::uint16_t>(count << sextantFraction));
    }

    /// Below a turn the subtraction wraps to a large number, so the smaller is always the remainder.
    static HWY_INLINE Unsigned withinTurn(Unsigned hue) { return hn::Min(hue, hn::Sub(hue, sextants(6))); }

    static HWY_INLINE Unsigned channel(int offset, Unsigned hue, Unsigned value, Unsigned chroma) {
        const Unsigned sextant = withinTurn(hn::Add(hue, sextants(offset)));
        const Unsigned nearlyOne = hn::Set(du, (1 << sextantFraction) - 1);
        const Unsigned share = hn::Min(hn::Min(sextant, hn::SaturatedSub(sextants(4), sextant)), nearlyOne);
        return hn::ShiftRight<levelFraction>(
            hn::Sub(value, hn::MulHigh(chroma, hn::ShiftLeft<16 - sextantFraction>(share))));
    }

    RampVectors m_saturation;
    RampVectors m_value;
    Unsigned m_hueFactor;
};

HWY_INLINE void storePixels(const Rgb& colour, Unsigned alpha, void* pixels) {
    hn::StoreInterleaved2(hn::Or(colour.blue, hn::ShiftLeft<8>(colour.green)),
                          hn::Or(colour.red, hn::ShiftLeft<8>(alpha)), du, static_cast<std::uint16_t*>(pixels));
}

/// Takes channels from unpacked rows.
template <int Channels, bool HasAlpha>
class RowFetch {
public:
    using Source = ChannelPointers;

    HWY_INLINE RowFetch(const ShadeParameters& parameters, const ChannelPointers& rows)
        : m_alpha(parameters.ramps[3]), m_rows(rows) {}

    [[nodiscard]] HWY_INLINE Values values(int x) const {
        const auto at = [&](int channel)
                            HWY_ATTR { return hn::LoadU(du, m_rows[channel < Channels ? channel : 0] + x); };
        return {at(0), at(1), at(2)};
    }

    [[nodiscard]] HWY_INLINE Unsigned alpha(int x) const {
        return HasAlpha ? m_alpha.level(hn::LoadU(du, m_rows[3] + x)) : hn::Set(du, 255);
    }

private:
    RampVectors m_alpha;
    ChannelPointers m_rows;
};

/// Takes channels straight from stored bytes. `Adjacent` blocks are 16 bytes long, and load as one vector.
template <int Steps, int Windows, bool IsPlanar = false, bool Adjacent = false>
class StoredFetch {
public:
    using Source = StoredRow;

    HWY_INLINE StoredFetch(const ShadeParameters& /*parameters*/, const StoredRow& row)
        : m_sources(row.sources), m_lastShift(row.steps[Steps - 1]->shiftDown) {
        for (int index = 0; index < Steps; ++index) {
            const UnpackStep& step = *row.steps[index];
            for (int window = 0; window < Windows; ++window) {
                m_picks[index][window] = hn::LoadDup128(db, step.picks[window].data());
            }
            m_multipliers[index] = hn::LoadDup128(du, step.multipliers.data());
            m_masks[index] = hn::Set(du, step.mask);
            m_blockStrides[index] = step.cycleBytes / cycleBlocks;
        }
    }

    [[nodiscard]] HWY_INLINE Values values(int x) const {
        const Unsigned first = stepAt<0>(x);
        if constexpr (Steps == 3) {
            return {first, stepAt<1>(x), stepAt<2>(x)};
        } else if constexpr (Steps == 2) {
            return {hn::Or(first, hn::ShiftRightSame(stepAt<1>(x), m_lastShift)), first, first};
        } else {
            return {first, first, first};
        }
    }

    static HWY_INLINE Unsigned alpha(int /*x*/) { return hn::Set(du, 255); }

private:
    template <class D>
    static HWY_INLINE hn::Vec<D> loadEvery(D d, const std::uint8_t* source, std::ptrdiff_t stride) {
        if constexpr (Adjacent || hn::MaxLanes(D()) <= blockBytes) {
            return hn::LoadU(d, source);
        } else {
            const hn::Half<D> half;
            constexpr int blocksInHalf = hn::MaxLanes(hn::Half<D>()) / blockBytes;
            return hn::Combine(d, loadEvery(half, source + (blocksInHalf * stride), stride),
                               loadEvery(half, source, stride));
        }
    }

    /// Where steps share their source, the compiler shares their loads.
    template <int Step>
    [[nodiscard]] HWY_INLINE Unsigned stepAt(int x) const {
        constexpr int plane = IsPlanar ? Step : 0;
        const std::uint8_t* source = m_sources[plane] + (static_cast<unsigned>(x) / blockLanes * m_blockStrides[plane]);
        auto picked = hn::Zero(db);
        HWY_UNROLL(4)
        for (std::ptrdiff_t window = 0; window < Windows; ++window) {
            const auto bytes = loadEvery(db, source + (window * blockBytes), m_blockStrides[plane]);
            picked = hn::Or(picked, hn::TableLookupBytesOr0(bytes, m_picks[Step][window]));
        }
        return hn::And(hn::Mul(hn::BitCast(du, picked), m_multipliers[Step]), m_masks[Step]);
    }

    std::array<std::array<hn::Vec<ByteTag>, Windows>, Steps> m_picks;
    std::array<Unsigned, Steps> m_multipliers;
    std::array<Unsigned, Steps> m_masks;
    std::array<std::ptrdiff_t, Steps> m_blockStrides{};
    std::array<const std::uint8_t*, 3> m_sources;
    int m_lastShift;
};

template <class Shader, class Fetch>
void shadeWith(const ShadeParameters& parameters, const typename Fetch::Source& source, int width,
               std::uint32_t* pixels) {
    constexpr int lanes = hn::MaxLanes(du);
    const Shader shader(parameters);
    const Fetch fetch(parameters, source);
    int x = 0;
    for (; x + lanes <= width; x += lanes) {
        storePixels(shader(fetch.values(x)), fetch.alpha(x), pixels + x);
    }
    if (x < width) {
        std::array<std::uint16_t, std::size_t{2} * lanes> last{};
        storePixels(shader(fetch.values(x)), fetch.alpha(x), last.data());
        std::memcpy(pixels + x, last.data(), (width - x) * sizeof(*pixels));
    }
}

template <class Shader>
auto rowKernel(bool hasAlpha) {
    return hasAlpha ? &shadeWith<Shader, RowFetch<3, true>> : &shadeWith<Shader, RowFetch<3, false>>;
}

void shadeRow(const ShadeParameters& parameters, const ChannelPointers& channels, int width, std::uint32_t* pixels) {
    const bool hasAlpha = channels[3] != nullptr;
    const std::array byKind = {&shadeWith<GreyShader, RowFetch<1, false>>, rowKernel<RgbShader>(hasAlpha),
                               rowKernel<YuvShader>(hasAlpha), &shadeWith<HsvShader, RowFetch<3, false>>};
    byKind[static_cast<std::size_t>(parameters.kind)](parameters, channels, width, pixels);
}

template <class Shader, int Steps>
auto storedKernel(const StoredRow& row) {
    if (!row.isPlanar && row.steps[0]->cycleBytes == cycleBlocks * blockBytes) {
        return &shadeWith<Shader, StoredFetch<Steps, 1, false, true>>;
    }
    if constexpr (std::is_same_v<Shader, YuvShader>) {
        if (row.isPlanar) {
            return &shadeWith<Shader, StoredFetch<Steps, 1, true>>;
        }
    }
    constexpr std::array byWindows = {
        &shadeWith<Shader, StoredFetch<Steps, 1>>, &shadeWith<Shader, StoredFetch<Steps, 2>>,
        &shadeWith<Shader, StoredFetch<Steps, 3>>, &shadeWith<Shader, StoredFetch<Steps, 4>>};
    return byWindows[row.windows - 1];
}

void shadeStored(const ShadeParameters& parameters, const StoredRow& row, int width, std::uint32_t* pixels) {
    const std::array byKind = {row.stepCount == 1 ? &storedKernel<GreyShader, 1> : &storedKernel<GreyShader, 2>,
                               &storedKernel<RgbShader, 3>, &storedKernel<YuvShader, 3>, &storedKernel<HsvShader, 3>};
    byKind[static_cast<std::size_t>(parameters.kind)](row)(parameters, row, width, pixels);
}

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::kernels {

HWY_EXPORT(shadeRow);
HWY_EXPORT(shadeStored);

void shade(const ShadeParameters& parameters, const ChannelPointers& channels, int width, std::uint32_t* pixels) {
    HWY_DYNAMIC_DISPATCH(shadeRow)(parameters, channels, width, pixels);
}

void shade(const ShadeParameters& parameters, const StoredRow& row, int width, std::uint32_t* pixels) {
    HWY_DYNAMIC_DISPATCH(shadeStored)(parameters, row, width, pixels);
}

} // namespace framescope::kernels
#endif
