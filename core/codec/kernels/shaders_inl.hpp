// The shaders, one for each colour model, which turn top-aligned channels into screen levels from 0 to 255. They do
// what Shading::shade() does in doubles, in 16-bit fixed point and with the numbers that row_shader.cpp works out.
//
// Example: the red of Y' = 81 and Cr = 240, in BT.601 at limited range. Levels have 5 fractional bits, so 32 is 1
// level.
//
//     luma     (0x5100 * 9539 >> 16) - 580       = 2438     9539 is 255/219 in fixed point. The bias takes off black
//     chroma   (0xf000 - 0x8000) * 13075 >> 16   = 5720     and adds half a level. 13075 is 1.402 * 255/224.
//     red      (2438 + 5720) >> 5                = 254
//
// Highway includes this file once for each target, so its include guard is a toggle.
#if defined(FRAMESCOPE_SHADERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FRAMESCOPE_SHADERS_INL
#undef FRAMESCOPE_SHADERS_INL
#else
#define FRAMESCOPE_SHADERS_INL
#endif

#include "core/codec/kernels/fetch_inl.hpp"
#include "core/codec/kernels/shade.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

/// Screen levels, not yet clamped to 0 to 255.
struct Rgb {
    Signed red;
    Signed green;
    Signed blue;
};

/// Drops the fractional bits.
HWY_INLINE Signed wholeLevels(Signed fixedPoint) {
    if constexpr (HWY_ARCH_X86) {
        // On x86, shifts compete with the shuffles for execution units, and multiplications do not.
        return hn::MulHigh(fixedPoint, hn::Set(di, 1 << (16 - levelFraction)));
    } else {
        return hn::ShiftRight<levelFraction>(fixedPoint);
    }
}

/// A Ramp, with each of its numbers in every lane.
class RampVectors {
public:
    HWY_INLINE explicit RampVectors(const Ramp& ramp)
        : m_low(hn::Set(du, ramp.low)), m_range(hn::Set(du, ramp.range)), m_multiplier(hn::Set(du, ramp.multiplier)),
          m_factor(hn::Set(du, ramp.factor)), m_bias(hn::Set(di, ramp.bias)) {}

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Signed fixedPoint(Unsigned values) const {
        return hn::Add(scaled<Clamps>(values), m_bias);
    }

    /// Whole levels, for a ramp that starts at black. Its bias would only round, so a rounding multiply stands in.
    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Signed level(Unsigned values) const {
        return hn::MulFixedPoint15(scaled<Clamps>(values), hn::Set(di, 1 << (15 - levelFraction)));
    }

private:
    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Signed scaled(Unsigned values) const {
        if constexpr (Clamps) {
            values = hn::Mul(hn::Min(hn::SaturatedSub(values, m_low), m_range), m_multiplier);
        }
        return hn::BitCast(di, hn::MulHigh(values, m_factor));
    }

    Unsigned m_low;
    Unsigned m_range;
    Unsigned m_multiplier;
    Unsigned m_factor;
    Signed m_bias;
};

class GreyShader {
public:
    HWY_INLINE explicit GreyShader(const ShadeParameters& parameters) : m_ramp(parameters.ramps[0]) {}

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Rgb shade(const Values& channels) const {
        const Signed level = m_ramp.level<Clamps>(channels[0]);
        return {level, level, level};
    }

private:
    RampVectors m_ramp;
};

class RgbShader {
public:
    HWY_INLINE explicit RgbShader(const ShadeParameters& parameters)
        : m_red(parameters.ramps[0]), m_green(parameters.ramps[1]), m_blue(parameters.ramps[2]) {}

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Rgb shade(const Values& channels) const {
        return {m_red.level<Clamps>(channels[0]), m_green.level<Clamps>(channels[1]),
                m_blue.level<Clamps>(channels[2])};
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

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Rgb shade(const Values& channels) const {
        const Signed luma = m_luma.fixedPoint<Clamps>(channels[0]);
        const Signed cb = centred(channels[1]);
        const Signed cr = centred(channels[2]);
        const Signed inRed = hn::MulHigh(cr, m_crInRed);
        const Signed inGreen = hn::Add(hn::MulHigh(cb, m_cbInGreen), hn::MulHigh(cr, m_crInGreen));
        const Signed inBlue = hn::MulHigh(cb, m_cbInBlue);
        return {level(luma, inRed), level(luma, inGreen), level(luma, inBlue)};
    }

private:
    static HWY_INLINE Signed centred(Unsigned values) { return hn::BitCast(di, hn::Xor(values, hn::Set(du, 0x8000))); }
    static HWY_INLINE Signed level(Signed luma, Signed chroma) { return wholeLevels(hn::SaturatedAdd(luma, chroma)); }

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

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Rgb shade(const Values& channels) const {
        const Unsigned hue = withinTurn(hn::MulHigh(channels[0], m_hueFactor));
        const Unsigned value = hn::BitCast(du, m_value.fixedPoint<Clamps>(channels[2]));
        // Saturation's ramp ends at 255 levels; the extra 256th makes it a fraction of 2^16.
        const Unsigned saturation = hn::ShiftLeft<1>(hn::BitCast(du, m_saturation.fixedPoint<Clamps>(channels[1])));
        const Unsigned chroma = hn::MulHigh(value, hn::SaturatedAdd(saturation, hn::ShiftRight<8>(saturation)));
        const auto distanceFrom = [&](int sextant) HWY_ATTR {
            return hn::BitCast(du, hn::Abs(hn::BitCast(di, hn::Sub(hue, sextants(sextant)))));
        };
        // A colour is the value less a share of the chroma. The share is 0 within one sextant of the colour's own hue,
        // and grows to 1 over the next. Green is at 2 and blue at 4. Red is at both ends, so it is measured from 3.
        const Unsigned redShare = hn::SaturatedSub(sextants(2), distanceFrom(3));
        const Unsigned greenShare = hn::SaturatedSub(distanceFrom(2), sextants(1));
        const Unsigned blueShare = hn::SaturatedSub(distanceFrom(4), sextants(1));
        const Unsigned top = hn::ShiftRight<16 - sextantFraction>(value);
        const auto channel = [&](Unsigned share) HWY_ATTR {
            const Unsigned fall = hn::MulHigh(chroma, hn::Min(share, sextants(1)));
            return hn::BitCast(di, hn::ShiftRight<hsvFraction + sextantFraction - 16>(hn::Sub(top, fall)));
        };
        return {channel(redShare), channel(greenShare), channel(blueShare)};
    }

private:
    static HWY_INLINE Unsigned sextants(int count) {
        return hn::Set(du, static_cast<std::uint16_t>(count << sextantFraction));
    }

    /// Below a turn the subtraction wraps to a large number, so the smaller is always the remainder.
    static HWY_INLINE Unsigned withinTurn(Unsigned hue) { return hn::Min(hue, hn::Sub(hue, sextants(6))); }

    RampVectors m_saturation;
    RampVectors m_value;
    Unsigned m_hueFactor;
};

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
