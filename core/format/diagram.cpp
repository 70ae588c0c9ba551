#include "core/format/diagram.hpp"

#include "core/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace framescope {

std::vector<DiagramByte> diagramOf(const Format& format, int pixels, ByteOrder order, int y) {
    std::vector<DiagramByte> bytes;
    for (int index = 0; index < format.planeCount; ++index) {
        const Plane& plane = format.planeSlots[index];
        const std::vector<int> wordOrder = bytesInWordOrder(plane);
        for (int x = 0; x < pixels; x += plane.groupPixels) {
            const std::vector<BitRole> roles = bitMap(format, index, x, y);
            for (int step = 0; step < plane.groupBytes; ++step) {
                const int inGroup = order == ByteOrder::Word ? wordOrder[step] : step;
                DiagramByte byte{index, (x / plane.groupPixels * plane.groupBytes) + inGroup};
                for (int bit = 0; bit < 8; ++bit) {
                    BitRole role = roles[(8 * inGroup) + bit];
                    if (!role.isPadding()) {
                        role.pixel += x;
                    }
                    byte.roles[bit] = role;
                }
                bytes.push_back(byte);
            }
        }
    }
    return bytes;
}

bool differsFrom(std::span<const DiagramByte> reference, const DiagramByte& byte, int bit) {
    return std::ranges::none_of(reference, [&](const DiagramByte& other) {
        return other.plane == byte.plane && other.offset == byte.offset && other.roles[bit] == byte.roles[bit];
    });
}

std::string sizeSummaryOf(const Format& format, Size size) {
    const Geometry geometry = measure(tightLayout(format, size)).value_or(Geometry{});
    std::vector<std::string> rows;
    for (const PlaneGeometry& plane : std::span(geometry.planes).first(format.planeCount)) {
        rows.push_back(std::to_string(plane.rowBytes));
    }
    return fmt::format("row {} bytes, frame {} bytes", joined(rows, " + "), geometry.frameBytes);
}

int commonPixels(std::span<const Format* const> formats) {
    constexpr int longestRun = 32;
    int common = 1;
    int longest = 1;
    for (const Format* format : formats) {
        for (const Plane& plane : format->planes()) {
            const int period = std::lcm(plane.groupPixels, format->family == Family::Bayer ? format->filter.width : 1);
            common = std::lcm(common, period);
            longest = std::max(longest, period);
        }
    }
    return common <= longestRun ? common : longest;
}

std::string groupSummaryOf(const Format& format) {
    std::vector<std::string> planes;
    for (const Plane& plane : format.planes()) {
        std::string text =
            fmt::format("{} in {}", counted(plane.groupPixels, "pixel"), counted(plane.groupBytes, "byte"));
        if (plane.wordBytes > 1) {
            text += fmt::format(", {}-bit {}-endian", 8 * plane.wordBytes, plane.bigEndian ? "big" : "little");
        }
        if (plane.rowsServed > 1) {
            text += fmt::format(", for {} rows", plane.rowsServed);
        }
        if (plane.tiling.exists()) {
            text += ", " + tilingText(plane.tiling);
        }
        if (plane.strideAlignment > 1) {
            text += fmt::format(", rows padded to {} bytes", plane.strideAlignment);
        }
        if (format.planeCount > 1) {
            text = fmt::format("plane {}: {}", planes.size() + 1, text);
        }
        planes.push_back(text);
    }
    return joined(planes, "; ");
}

} // namespace framescope
