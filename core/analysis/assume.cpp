#include "core/analysis/assume.hpp"

#include "core/format/table.hpp"

#include <cmath>

namespace framescope {
namespace {

constexpr std::array<Size, 9> usualSizes = {{{3840, 2160},
                                             {2592, 1944},
                                             {1920, 1080},
                                             {1280, 800},
                                             {1280, 720},
                                             {800, 600},
                                             {640, 480},
                                             {640, 360},
                                             {320, 240}}};

std::int64_t frameBytesAs(ReadOptions options, Size size) {
    options.size = size;
    const Result<Geometry> geometry = options.geometry();
    return geometry ? geometry->frameBytes : 0;
}

Size sizeFilling(const ReadOptions& options, std::int64_t length) {
    for (const Size size : usualSizes) {
        if (const std::int64_t frame = frameBytesAs(options, size); length > 0 && frame > 0 && length % frame == 0) {
            return size;
        }
    }
    // One frame, from 4:3 to twice as wide as high, then from 4:3 to square.
    const double pixels = 8.0 * static_cast<double>(length) / options.format->bitsPerPixel();
    const auto start = static_cast<int>(std::min<double>(std::sqrt(pixels * 4 / 3), maxSide));
    for (const int step : {1, -1}) {
        for (int width = start; width > 0 && width <= start * 5 / 4 && width >= start * 6 / 7; width += step) {
            const Size size{width, static_cast<int>(std::min<double>(pixels / width, maxSide))};
            if (frameBytesAs(options, size) == length) {
                return size;
            }
        }
    }
    return {640, 480};
}

} // namespace

Reading assumeReading(ReadOptions known, std::int64_t length) {
    length -= known.offset.value_or(0);
    if (known.format == nullptr) {
        known.format = &formatNamed("GREY");
        if (known.size && known.strides) {
            known.size->width = static_cast<int>(std::min((*known.strides)[0], maxSide));
        }
    }
    if (!known.size) {
        known.size =
            known.format->isCompressed() ? Size{640, 480} : sizeFilling(known, std::max<std::int64_t>(length, 0));
    }
    return known.reading().value();
}

} // namespace framescope
