#pragma once

#include "ui/model/statistics_model.hpp"
#include "ui/widgets/common/drawing.hpp"

namespace framescope::ui {

/// A table of each component's minimum, maximum, mean and deviation.
Drawing drawSummaries(const StatisticsModel::Distribution& distribution, const DrawingMetrics& metrics);

/// How often each bit is set, as a cell for each. A bit that never changes is faint, and no other shows 0% or 100%.
Drawing drawBitShares(const StatisticsModel::Distribution& distribution, const DrawingMetrics& metrics);

/// The key of a cell in the drawing above.
constexpr qint64 bitKey(Component component, int bit) {
    return (static_cast<qint64>(component) * maxDepth) + bit;
}

} // namespace framescope::ui
