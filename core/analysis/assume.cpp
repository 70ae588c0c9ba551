#include "core/analysis/assume.hpp"

#include "core/format/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace framescope {
namespace {

/// Where the length suggests nothing better.
constexpr Size fallbackSize{640, 480};

/// Zero if the options cannot have that size.
std::int64_t frameBytesAs(ReadOptions options, Size size) {
    options.size = size;
    const Result<Geometry> geometry = options.geometry();
    return geometry ? geometry->frameBytes : 0;
}

/// The largest usual size of which the length is whole frames.
std::optional<Size> usualSizeFilling(const ReadOptions& options, std::int64_t length) {
    constexpr auto usualSizes = std::to_array<Size>({{3840, 2160},
                                                     {2592, 1944},
                                                     {1920, 1080},
                                                     {1280, 800},
                                                     {1280, 720},
                                                     {800, 600},
                                                     {640, 480},
                                                     {640, 360},
                                                     {320, 240}});
    for (const Size size : usualSizes) {
        const std::int64_t frameBytes = frameBytesAs(options, size);
        if (frameBytes > 0 && length % frameBytes == 0) {
            return size;
        }
    }
    return std::nullopt;
}

/// The size of one frame of just that length. Shapes are tried from 4:3 to about 2:1, and then from 4:3 to square.
std::optional<Size> sizeOfOneFrame(const ReadOptions& options, std::int64_t length) {
    // Times the width at 4:3. Derived: near the square roots of 2 / (4/3) and of 1 / (4/3).
    constexpr double widestFactor = 5.0 / 4;
    constexpr double narrowestFactor = 6.0 / 7;
    const double pixels = 8 * static_cast<double>(length) / options.format->bitsPerPixel();
    const auto start = static_cast<int>(std::min<double>(std::sqrt(pixels * 4 / 3), maxSide));
    const auto widest = static_cast<int>(start * widestFactor);
    const int narrowest = std::max(1, static_cast<int>(start * narrowestFactor));
    for (const int step : {1, -1}) {
        for (int width = start; width >= narrowest && width <= widest; width += step) {
            const Size size{width, static_cast<int>(std::min<double>(pixels / width, maxSide))};
            if (frameBytesAs(options, size) == length) {
                return size;
            }
        }
    }
    return std::nullopt;
}

Size sizeFilling(const ReadOptions& options, std::int64_t length) {
    if (options.format->isCompressed() || length <= 0) {
        return fallbackSize;
    }
    if (const std::optional<Size> usual = usualSizeFilling(options, length)) {
        return *usual;
    }
    return sizeOfOneFrame(options, length).value_or(fallbackSize);
}

} // namespace

Reading assumeReading(ReadOptions known, std::int64_t length) {
    if (known.format == nullptr) {
        known.format = &formatNamed("GREY");
        // With the format unknown, every byte of a row is shown.
        if (known.size && known.strides) {
            known.size->width = static_cast<int>(std::min(known.strides->front(), maxSide));
        }
    }
    if (!known.size) {
        known.size = sizeFilling(known, length - known.offset.value_or(0));
    }
    return known.reading().value();
}

} // namespace framescope
