#include "core/format/reinterpret.hpp"

#include <algorithm>
#include <utility>

namespace framescope {

bool samePlaneSizes(const Format& a, const Format& b) {
    return std::ranges::equal(a.planes(), b.planes(), [](const Plane& first, const Plane& second) {
        return first.groupBytes * second.groupPixels == second.groupBytes * first.groupPixels &&
               first.rowsServed == second.rowsServed && first.tiling == second.tiling &&
               first.strideAlignment == second.strideAlignment;
    });
}

Layout withoutImpliedValues(Layout layout) {
    const Result<Geometry> wanted = measure(layout);
    const auto dropIfImplied = [&](std::int64_t& value) {
        const std::int64_t stated = std::exchange(value, 0);
        const Result<Geometry> without = measure(layout);
        const bool isImplied =
            wanted && without && without->planes == wanted->planes && without->frameBytes == wanted->frameBytes;
        if (!isImplied) {
            value = stated;
        }
    };
    dropIfImplied(layout.frameSize);
    for (int plane = maxPlanes - 1; plane >= 0; --plane) {
        dropIfImplied(layout.planeOffsets[plane]);
        dropIfImplied(layout.strides[plane]);
    }
    return layout;
}

Layout reinterpreted(const Layout& layout, const Format& format, Keep keep) {
    Layout next = layout;
    next.format = &format;
    if (!corrected(format, next.corrections)) {
        next.corrections = {};
    }
    if (layout.format != nullptr && samePlaneSizes(*layout.format, format) && measure(next)) {
        return next;
    }
    next.strides = {};
    next.planeOffsets = {};
    const Result<Geometry> before = measure(layout);
    if (keep == Keep::Stride && before && !format.isCompressed() && !before->format->isCompressed() &&
        !format.isTiled() && !before->format->isTiled()) {
        const Plane& plane = format.planeSlots[0];
        const std::int64_t stride = std::max<std::int64_t>(before->planes[0].stride, plane.groupBytes);
        next.size.width = static_cast<int>(std::min(stride / plane.groupBytes * plane.groupPixels, maxSide));
        if (rowBytesFor(plane, next.size.width) != stride) {
            next.strides[0] = stride;
        }
    }
    if (!measure(next)) {
        next.frameSize = 0;
    }
    return next;
}

} // namespace framescope
