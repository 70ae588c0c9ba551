#pragma once

#include "core/base/numbers.hpp"
#include "core/codec/decoder.hpp"
#include "core/codec/unpacker.hpp"

namespace framescope {

/// The samples of one named component in one row: values[x] for x = first, first + step, ... below end.
struct SampleRun {
    Component component = Component::Y;
    int y = 0;
    const std::uint16_t* values = nullptr;
    int first = 0;
    int end = 0;
    int step = 1;
};

/// Visits, once each, the samples that serve the pixels of a region and are present in the frame.
template <class Visit>
void walkSamples(const FrameView& view, Region region, Visit visit) {
    const Format& format = view.format();
    SampleRow row(view.size().width);
    for (const Component stored : format.storedComponents()) {
        const ComponentShape shape = format.shapeOf(stored);
        const Unpacker unpacker(format, stored, Alignment::Value);
        const int firstX = region.x / shape.pixelsServed * shape.pixelsServed;
        for (int y = region.y / shape.rowsServed * shape.rowsServed; y < region.y + region.height;
             y += shape.rowsServed) {
            unpacker.unpack(view, y, row);
            const int end = std::min(region.x + region.width, view.presentPixels(shape.plane, y));
            if (stored != Component::Site) {
                visit(SampleRun{stored, y, row.data(), firstX, end, shape.pixelsServed});
                continue;
            }
            for (int x = firstX; x < firstX + format.filter.width; ++x) {
                visit(SampleRun{format.componentAt(stored, x, y), y, row.data(), x, end, format.filter.width});
            }
        }
    }
}

} // namespace framescope
