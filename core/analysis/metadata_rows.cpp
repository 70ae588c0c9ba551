#include "core/analysis/metadata_rows.hpp"

#include "core/codec/unpacker.hpp"

namespace framescope {
namespace {

constexpr int mostMetadataRows = 8;
constexpr int rowsExamined = 3 * mostMetadataRows;

/// How many rows from one edge are cut off from the rest by a step far larger than any further in.
int metadataRowsAt(const FrameView& view, bool isTop) {
    const Format& format = view.format();
    const std::vector<Component> stored = format.storedComponents();
    const Unpacker unpacker(format, *std::ranges::find_if(stored, &carriesTone), Alignment::Value);
    const int width = view.size().width;
    std::vector<SampleRow> rows(rowsExamined, SampleRow(width));
    for (int index = 0; index < rowsExamined; ++index) {
        unpacker.unpack(view, isTop ? index : view.size().height - 1 - index, rows[index]);
    }
    const int reach = format.family == Family::Bayer ? 2 : 1;
    std::vector<double> steps(rowsExamined - reach);
    for (int index = 0; index < std::ssize(steps); ++index) {
        for (int x = 0; x < width; ++x) {
            steps[index] += std::abs(rows[index].data()[x] - rows[index + reach].data()[x]);
        }
    }
    for (int count = mostMetadataRows; count > 0; --count) {
        const double inside = *std::max_element(steps.begin() + count, steps.end());
        // Where rows further in are all the same, it is a drawing, and its border is part of it.
        if (inside > 0 && steps[count - 1] > 3 * inside && steps[count - 1] > width) {
            return count;
        }
    }
    return 0;
}

} // namespace

Region withoutMetadataRows(const FrameView& view) {
    if (view.size().height < 2 * rowsExamined || !view.isComplete()) {
        return Region::whole(view.size());
    }
    const int above = metadataRowsAt(view, true);
    return {0, above, view.size().width, view.size().height - above - metadataRowsAt(view, false)};
}

} // namespace framescope
