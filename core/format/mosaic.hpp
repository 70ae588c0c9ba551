#pragma once

#include "core/base/error.hpp"
#include "core/format/component.hpp"

#include <vector>

namespace framescope {

inline constexpr int maxMosaicSide = 8;

/// The colour filters of a sensor's top left sites, which repeat over the picture.
struct FilterPattern {
    int width = 2;
    int height = 2;
    std::array<Component, std::size_t{maxMosaicSide} * maxMosaicSide> sites{}; ///< Row by row.

    /// Also left of the picture and above it.
    [[nodiscard]] Component at(int x, int y) const {
        const auto wrapped = [](int position, int period) { return ((position % period) + period) % period; };
        return sites[(wrapped(y, height) * width) + wrapped(x, width)];
    }
    /// Red, blue and two greens on a diagonal.
    [[nodiscard]] bool isBayer() const;
    /// Each once, in the order of the enum.
    [[nodiscard]] std::vector<Component> colours() const;
    /// The sites that stand for a colour on the screen. Where it has none, as RCCB has no green, others stand in.
    [[nodiscard]] Component sourceOf(Component colour) const;
    /// "RRGG/RRGG/GGBB/GGBB", or for 2x2 sites "RGGB".
    [[nodiscard]] std::string text() const;

    bool operator==(const FilterPattern&) const = default;
};

/// Rows of R, G, B, I and C between slashes, four letters for 2x2 sites, or a name such as "quad".
Result<FilterPattern> parseMosaic(std::string_view text);

} // namespace framescope
