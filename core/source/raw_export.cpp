#include "core/source/raw_export.hpp"

#include "core/source/output_file.hpp"
#include "core/source/sidecar.hpp"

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

Status updateSidecarIfPresent(const Path& path, const Reading& reading) {
    const Result<std::optional<Sidecar>> existing = loadSidecar(path);
    return existing && *existing ? saveSidecar(path, {.options = ReadOptions::stating(reading)}) : Status();
}

} // namespace framescope
