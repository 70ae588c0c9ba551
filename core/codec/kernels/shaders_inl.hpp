// From channels to screen levels. Highway includes this once for each target, hence the toggle.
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

/// On x86, shifts compete with the shuffles for their units, and multiplications do not.
HWY_INLINE Signed wholeLevels(Signed fixedPoint) {
    return HWY_ARCH_X86 ? hn::MulHigh(fixedPoint, hn::Set(di, 1 << (16 - levelFraction)))
                        : hn::ShiftRight<levelFraction>(fixedPoint);
}

class RampVectors {
public:
    HWY_INLINE explicit RampVectors(const Ramp& ramp)
        : m_low(hn::Set(du, ramp.low)), m_range(hn::Set(du, ramp.range)), m_multiplier(hn::Set(du, ramp.multiplier)),
          m_factor(hn::Set(du, ramp.factor)), m_bias(hn::Set(di, ramp.bias)) {}

    template <bool Clamps>
    [[nodiscard]] HWY_INLINE Signed fixedPoint(Unsigned values) const {
        return hn::Add(scaled<Clamps>(values), m_bias);
    }

    /// For a ramp that starts at black, whose bias does nothing but round.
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
        return {level(luma, hn::MulHigh(cr, m_crInRed)),
                level(luma, hn::Add(hn::MulHigh(cb, m_cbInGreen), hn::MulHigh(cr, m_crInGreen))),
                level(luma, hn::MulHigh(cb, m_cbInBlue))};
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
        // Each colour falls below the value by a share of the chroma, which grows with its distance from one hue.
        const auto from = [&](int sextant) HWY_ATTR {
            return hn::BitCast(du, hn::Abs(hn::BitCast(di, hn::Sub(hue, sextants(sextant)))));
        };
        const Unsigned top = hn::ShiftRight<16 - sextantFraction>(value);
        const auto channel = [&](Unsigned share) HWY_ATTR {
            const Unsigned fall = hn::MulHigh(chroma, hn::Min(share, sextants(1)));
            return hn::BitCast(di, hn::ShiftRight<hsvFraction + sextantFraction - 16>(hn::Sub(top, fall)));
        };
        return {channel(hn::SaturatedSub(sextants(2), from(3))), channel(hn::SaturatedSub(from(2), sextants(1))),
                channel(hn::SaturatedSub(from(4), sextants(1)))};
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
