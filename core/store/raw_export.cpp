#include "core/store/raw_export.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/converter.hpp"
#include "core/store/output_file.hpp"
#include "core/store/sidecar.hpp"

#include <numeric>

namespace framescope {

Status saveRawFrame(const Path& path, const Frame& frame, const Reading& reading) {
    FS_CHECK(checkSidecarMayBeReplaced(path));
    Sidecar sidecar{.options = ReadOptions::stating(reading),
                    .frames = {{.length = frame.size(), .bufferSizes = frame.bufferSizes, .capture = frame.capture}}};
    // The frame starts after the offset, and the new file holds nothing else.
    sidecar.options.offset.reset();
    sidecar.options.frameSize.reset();
    FS_TRY(file, OutputFile::create(path));
    FS_CHECK(file.write(frame.bytes));
    if (file.isRegular()) {
        FS_CHECK(saveSidecar(path, sidecar));
    }
    return file.commit();
}

Status saveRawRegion(const Path& path, const FrameView& view, Region region) {
    if (!view.isComplete()) {
        return fail(ErrorCode::Incomplete,
                    "The frame is too short for a raw region to be cut from it. Save the region as a picture.");
    }
    const bool isBayer = view.format().family == Family::Bayer;
    const ComponentShape chroma = view.format().shapeOf(Component::Cb);
    const int across = isBayer ? std::lcm(view.format().filter.width, 2) : chroma.pixelsServed;
    const int down = isBayer ? std::lcm(view.format().filter.height, 2) : chroma.rowsServed;
    // Where each field has chroma of its own, the rows that share a sample lie twice as far apart.
    const bool hasChromaByField = !isBayer && down > 1 && hasFields(view.geometry().rowOrder);
    const int rowStep = hasChromaByField ? 2 * down : down;
    const int left = region.x / across * across;
    const int top = region.y / rowStep * rowStep;
    const int right = std::min(roundUp(region.x + region.width, across), view.size().width);
    const int bottom = std::min(roundUp(region.y + region.height, rowStep), view.size().height);
    const Region aligned{.x = left, .y = top, .width = right - left, .height = bottom - top};
    // The samples are copied as the format has them, and a mosaic that it lacks stays a correction.
    Reading reading = view.reading();
    const std::optional<FilterPattern> mosaic = std::exchange(reading.layout.corrections.mosaic, std::nullopt);
    FS_TRY(source, mosaic ? FrameView::open(view.frame(), reading) : view);
    FS_TRY(part, convert(source, *reading.layout.format, view.colorimetry(), aligned));
    reading = part.reading();
    reading.layout.corrections.mosaic = mosaic;
    return saveRawFrame(path, part.frame(), reading);
}

Status updateSidecarIfPresent(const Path& path, const Reading& reading) {
    const Result<std::optional<Sidecar>> existing = loadSidecar(path);
    if (!existing || !*existing) {
        return {};
    }
    return saveSidecar(path, {.options = ReadOptions::stating(reading)});
}

} // namespace framescope
