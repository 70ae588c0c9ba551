#include "core/capture/unwritten.hpp"

#include "core/base/text.hpp"
#include "core/capture/buffer_marker.hpp"
#include "core/frame/frame_view.hpp"

#include <cstring>
#include <set>

namespace framescope {
namespace {

/// A shorter run of the marker could be pixels.
constexpr auto shortestMarkerRun = std::ssize(bufferMarker);

struct StoredRow {
    std::int64_t start = 0;
    std::int64_t end = 0;
    int pictureRow = 0;
};

/// In the order of their bytes, cut off where the frame ends.
std::vector<StoredRow> storedRowsOf(const Frame& frame, const std::optional<Reading>& reading) {
    const Result<FrameView> view = reading ? FrameView::open(frame, *reading) : fail(Error{});
    if (!view || view->format().isTiled()) {
        return {{.start = 0, .end = frame.size()}};
    }
    std::vector<StoredRow> rows;
    for (int plane = 0; plane < view->format().planeCount; ++plane) {
        std::set<std::int64_t> seen;
        for (int y = 0; y < view->size().height; ++y) {
            const std::int64_t start = view->geometry().rowOffset(plane, y);
            if (start < frame.size() && seen.insert(start).second) {
                rows.push_back({start, std::min(start + view->geometry().planes[plane].rowBytes, frame.size()), y});
            }
        }
    }
    std::ranges::sort(rows, {}, &StoredRow::start);
    return rows;
}

std::int64_t markerBytesIn(ByteSpan frame, ByteSpan marked, const StoredRow& row) {
    std::int64_t count = 0;
    for (std::int64_t at = row.start; at < row.end && row.end - row.start >= shortestMarkerRun;
         at += shortestMarkerRun) {
        // The last run overlaps the one before it, so that it is whole too.
        const std::int64_t start = std::min(at, row.end - shortestMarkerRun);
        if (std::memcmp(&frame[start], &marked[start], shortestMarkerRun) == 0) {
            count += std::min(shortestMarkerRun, row.end - at);
        }
    }
    return count;
}

/// The hardware may have written the start of the padding, to finish a burst, or all of it.
void clearMarkerBefore(std::span<std::uint8_t> frame, ByteSpan marked, std::int64_t start, std::int64_t end) {
    std::int64_t first = end;
    while (first > start && frame[first - 1] == marked[first - 1]) {
        --first;
    }
    if (first < end && (first == start || end - first >= shortestMarkerRun)) {
        std::ranges::fill(frame.subspan(first, end - first), 0);
    }
}

} // namespace

Unwritten findUnwritten(std::span<std::uint8_t> frame, ByteSpan marked, const std::vector<std::int64_t>& bufferSizes,
                        const std::optional<Reading>& reading) {
    Unwritten unwritten;
    std::int64_t pictureBytes = 0;
    std::int64_t lastEnd = 0;
    std::set<int> rows;
    for (const StoredRow& row : storedRowsOf({.bytes = frame, .bufferSizes = bufferSizes}, reading)) {
        clearMarkerBefore(frame, marked, lastEnd, row.start);
        lastEnd = row.end;
        pictureBytes += row.end - row.start;
        if (const std::int64_t count = markerBytesIn(frame, marked, row)) {
            unwritten.bytes += count;
            rows.insert(row.pictureRow);
        }
    }
    clearMarkerBefore(frame, marked, lastEnd, std::ssize(frame));
    if (unwritten.bytes == 0) {
        return unwritten;
    }
    unwritten.isWhole = unwritten.bytes == pictureBytes;
    const std::string where = reading ? fmt::format(", in rows {} to {}", *rows.begin(), *rows.rbegin()) : "";
    const std::string what = unwritten.isWhole ? "The whole buffer came back unwritten"
                                               : fmt::format("{} of the frame's {} bytes came back unwritten{}",
                                                             unwritten.bytes, pictureBytes, where);
    unwritten.description =
        fmt::format("{}. What stands there is the marker {}, and not the camera's.", what, inQuotes(bufferMarker));
    return unwritten;
}

} // namespace framescope
