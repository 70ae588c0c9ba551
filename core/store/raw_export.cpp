#include "core/store/raw_export.hpp"

#include "core/codec/converter.hpp"
#include "core/store/output_file.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {

Status saveRawFrame(const Path& path, const Frame& frame, const Reading& reading) {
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
        return fail(ErrorCode::PastEnd,
                    "The frame is too short for a raw region to be cut from it. Save the region as a picture.");
    }
    const bool isBayer = view.format().family == Family::Bayer;
    const ComponentShape chroma = view.format().shapeOf(Component::Cb);
    const int left = region.x % (isBayer ? 2 : chroma.pixelsServed);
    const int top = region.y % (isBayer ? 2 : chroma.rowsServed);
    const Region aligned{region.x - left, region.y - top, region.width + left, region.height + top};
    FS_TRY(part, convert(view, *view.reading().layout.format, view.colorimetry(), aligned));
    return saveRawFrame(path, part.frame(), part.reading());
}

Status updateSidecarIfPresent(const Path& path, const Reading& reading) {
    const Result<std::optional<Sidecar>> existing = loadSidecar(path);
    return existing && *existing ? saveSidecar(path, {.options = ReadOptions::stating(reading)}) : Status();
}

} // namespace framescope
