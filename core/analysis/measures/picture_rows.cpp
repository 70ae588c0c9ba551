#include "core/analysis/measures/picture_rows.hpp"

#include "core/codec/unpacker.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace framescope {
namespace {

constexpr int maxMetadataRows = 8;                    // At each edge; tuned.
constexpr int edgeRowsExamined = 3 * maxMetadataRows; // Tuned. The rest show how much picture rows differ.

enum class FrameEdge : std::uint8_t { Top, Bottom };

/// From the edge inwards, the sum of absolute differences between each row and the next of the same colours.
std::vector<double> rowStepsFrom(const FrameView& view, FrameEdge edge) {
    const Format& format = view.format();
    const std::vector<Component> stored = format.storedComponents();
    const auto toned = std::ranges::find_if(stored, &carriesTone);
    const Unpacker unpacker(format, toned != stored.end() ? *toned : stored.front(), Alignment::Value);
    const int width = view.size().width;
    std::vector<SampleRow> rows(edgeRowsExamined, SampleRow(width));
    for (int index = 0; index < edgeRowsExamined; ++index) {
        const int y = edge == FrameEdge::Top ? index : view.size().height - 1 - index;
        unpacker.unpack(view, y, rows[index]);
    }
    const int reach = format.family == Family::Bayer ? format.filter.height : 1;
    std::vector<double> steps(edgeRowsExamined - reach);
    for (int index = 0; index < std::ssize(steps); ++index) {
        for (int x = 0; x < width; ++x) {
            steps[index] += std::abs(rows[index].data()[x] - rows[index + reach].data()[x]);
        }
    }
    return steps;
}

/// How many rows from one edge are cut off from the rest by a step far larger than any further in.
int metadataRowsAt(const FrameView& view, FrameEdge edge) {
    constexpr double minStepRatio = 3; // Times the largest step further in; tuned.
    constexpr double minMeanStep = 1;  // Stored values a pixel; tuned.
    const std::vector<double> steps = rowStepsFrom(view, edge);
    for (int count = maxMetadataRows; count > 0; --count) {
        const double step = steps[count - 1];
        const double furtherIn = *std::max_element(steps.begin() + count, steps.end());
        // Where the rows further in are all the same, the frame is a drawing, and its border is part of it.
        const bool isDrawing = furtherIn == 0;
        if (!isDrawing && step > minStepRatio * furtherIn && step > minMeanStep * view.size().width) {
            return count;
        }
    }
    return 0;
}

} // namespace

Region withoutMetadataRows(const FrameView& view) {
    if (view.size().height < 2 * edgeRowsExamined || !view.isComplete()) {
        return Region::whole(view.size());
    }
    const int above = metadataRowsAt(view, FrameEdge::Top);
    const int below = metadataRowsAt(view, FrameEdge::Bottom);
    return {0, above, view.size().width, view.size().height - above - below};
}

} // namespace framescope
