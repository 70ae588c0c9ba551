#include "core/input/jpeg_stream.hpp"

#include "core/base/text.hpp"
#include "core/frame/jpeg.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr std::string_view jpegStartMarker = "\xff\xd8\xff";
constexpr std::string_view startOfScanMarker = "\xff\xda";
constexpr std::string_view endOfImageMarker = "\xff\xd9";

bool isFiller(ByteSpan gap) {
    // Cameras round a frame's length up with a few bytes of anything.
    constexpr std::size_t longestAlignment = 16;
    const auto isPaddingOrText = [](std::uint8_t byte) {
        return byte == 0 || byte == 0xff || byte == '\r' || byte == '\n' || (byte >= ' ' && byte <= '~');
    };
    return gap.size() < longestAlignment || std::ranges::all_of(gap, isPaddingOrText);
}

/// `usual` is about how long frames have been, so that most take one read.
Result<std::int64_t> lengthOfJpegAt(const File& file, std::int64_t position, std::int64_t usual) {
    for (std::int64_t window = 2 * usual;; window *= 2) {
        FS_TRY(bytes, file.read(position, window));
        const std::optional<std::int64_t> length = jpegLength(bytes);
        if (length || std::ssize(bytes) < window || window >= longestJpeg) {
            return length.value_or(std::ssize(bytes));
        }
    }
}

} // namespace

JpegGap classifyJpegGap(ByteSpan gap, std::int64_t position, bool followsFrame) {
    if (isFiller(gap)) {
        return {};
    }
    const bool hasScan = textOf(gap).find(startOfScanMarker) != std::string_view::npos;
    const bool hasEnd = textOf(gap).find(endOfImageMarker) != std::string_view::npos;
    const bool isLostFrame = followsFrame ? hasScan || hasEnd : hasScan && position == 0;
    if (isLostFrame) {
        return {JpegGap::Kind::LostFrame,
                fmt::format("The JPEG frame at byte {} is damaged: its start marker is missing.", position)};
    }
    return {JpegGap::Kind::Other, fmt::format("The {} from byte {} on are no JPEG frame, and are left out.",
                                              counted(std::ssize(gap), "byte"), position)};
}

Result<JpegIndex> findJpegs(const File& file, std::int64_t offset) {
    constexpr std::int64_t shortestWindow = 1 << 10;
    JpegIndex index;
    std::int64_t usualLength = shortestWindow;
    std::int64_t otherGaps = 0;
    const std::int64_t size = file.size();
    for (std::int64_t position = offset; position < size;) {
        FS_TRY(found, file.find(jpegStartMarker, position, size));
        if (!found && position == offset) {
            break;
        }
        const std::int64_t start = found.value_or(size);
        FS_TRY(gapBytes, file.read(position, std::min(start - position, longestJpeg)));
        JpegGap gap = classifyJpegGap(gapBytes, position, position != offset);
        if (gap.kind == JpegGap::Kind::LostFrame) {
            index.records.push_back({.position = position, .damage = std::move(gap.message)});
        } else if (gap.kind == JpegGap::Kind::Other) {
            ++otherGaps;
            index.omissions.resize(1, gap.message);
        }
        if (!found) {
            break;
        }
        FS_TRY(length, lengthOfJpegAt(file, start, usualLength));
        index.records.push_back({.position = start, .length = length});
        usualLength = std::max(length, shortestWindow);
        position = start + length;
    }
    if (otherGaps > 1) {
        index.omissions.front() += fmt::format(" So are bytes at {}.", counted(otherGaps - 1, "later place"));
    }
    return index;
}

} // namespace framescope
