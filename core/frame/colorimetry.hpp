#pragma once

#include "core/base/choices.hpp"
#include "core/format/format.hpp"

#include <optional>

namespace framescope {

enum class Matrix : std::uint8_t { Bt601, Bt709, Bt2020, Smpte240m };
enum class Range : std::uint8_t { Limited, Full };
enum class HueRange : std::uint8_t { To180, To256 };

inline constexpr std::array<Choice<Matrix>, 4> matrixChoices = {{
    {Matrix::Bt601, "601", "BT.601"},
    {Matrix::Bt709, "709", "BT.709"},
    {Matrix::Bt2020, "2020", "BT.2020"},
    {Matrix::Smpte240m, "240m", "SMPTE 240M"},
}};
inline constexpr std::array<Choice<Range>, 2> rangeChoices = {{
    {Range::Limited, "limited", "Limited"},
    {Range::Full, "full", "Full"},
}};
inline constexpr std::array<Choice<HueRange>, 2> hueRangeChoices = {{
    {HueRange::To180, "180", "0 to 179"},
    {HueRange::To256, "256", "0 to 255"},
}};

/// What stored values mean as colours. An empty member is assumed.
struct Colorimetry {
    std::optional<Matrix> matrix;
    std::optional<Range> range;
    std::optional<HueRange> hueRange;

    [[nodiscard]] Matrix matrixInUse() const { return matrix.value_or(Matrix::Bt601); }
    [[nodiscard]] HueRange hueRangeInUse() const { return hueRange.value_or(HueRange::To256); }
    [[nodiscard]] Range rangeInUse(const Format& format) const {
        if (format.model() == ColourModel::Hsv) {
            return Range::Full;
        }
        return range.value_or(format.model() == ColourModel::Yuv && !format.isFullRange ? Range::Limited : Range::Full);
    }

    /// These values, with the gaps filled from `weaker`.
    [[nodiscard]] Colorimetry over(const Colorimetry& weaker) const {
        return {.matrix = matrix ? matrix : weaker.matrix,
                .range = range ? range : weaker.range,
                .hueRange = hueRange ? hueRange : weaker.hueRange};
    }

    /// What still holds when the format changes: a range says nothing about another colour model.
    [[nodiscard]] Colorimetry carried(const Format& from, const Format& to) const {
        return {.matrix = matrix, .range = from.model() == to.model() ? range : std::nullopt, .hueRange = hueRange};
    }
    bool operator==(const Colorimetry&) const = default;
};

/// The shares of red and blue in luma.
struct LumaWeights {
    double red = 0;
    double blue = 0;

    [[nodiscard]] constexpr double green() const { return 1 - red - blue; }
};

constexpr LumaWeights lumaWeightsOf(Matrix matrix) {
    switch (matrix) {
    case Matrix::Bt709: return {.red = 0.2126, .blue = 0.0722};
    case Matrix::Bt2020: return {.red = 0.2627, .blue = 0.0593};
    case Matrix::Smpte240m: return {.red = 0.2122, .blue = 0.0865};
    case Matrix::Bt601: break;
    }
    return {.red = 0.299, .blue = 0.114};
}

} // namespace framescope
