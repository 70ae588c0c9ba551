#pragma once

#include "core/codec/display.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

struct ComponentError {
    Component component = Component::Y;
    int depth = 0;
    int largest = 0;
    double sumOfSquares = 0;
    std::int64_t samples = 0;

    /// In dB. Empty where nothing differs.
    [[nodiscard]] std::optional<double> psnr() const;
};

struct Comparison {
    /// Otherwise the 8-bit colours on screen were compared.
    bool comparesStoredValues = true;
    std::int64_t pixels = 0;
    std::int64_t differingPixels = 0; ///< A pixel that only one side has differs.
    std::vector<ComponentError> components;
    std::vector<std::string> notes;

    /// Sums the comparison of another frame of the same two sources into this.
    void add(const Comparison& other);
};

struct ComparisonSettings {
    bool displayedColours = false; ///< Even where stored values could be compared.
    Display displayA;
    Display displayB;
    bool wantsMap = false;
};

struct FrameComparison {
    Comparison totals;
    /// If wanted: a luma frame of each pixel's largest difference in any component.
    std::optional<FrameView> map;
};

/// Compares stored values where both hold the same components at the same depths, however they are packed.
/// Fails if the sizes differ.
Result<FrameComparison> compareFrames(const FrameView& a, const FrameView& b, const ComparisonSettings& settings);

/// The next pixel after x, y (or before, for a negative direction) that is not zero in a map, wrapping around.
std::optional<std::pair<int, int>> nextDifference(const FrameView& map, int x, int y, int direction);

} // namespace framescope
