#include "core/store/recorder.hpp"

namespace framescope {

Result<Recorder> Recorder::create(const Path& path, const Sidecar& description) {
    FS_CHECK(checkSidecarMayBeReplaced(path));
    FS_TRY(data, OutputFile::create(path));
    Recorder recorder(std::move(data));
    if (recorder.m_data.isRegular()) {
        FS_TRY(sidecar, OutputFile::create(sidecarPathOf(path)));
        const std::string head = sidecarHead(description);
        FS_CHECK(sidecar.write(bytesOf(head + std::string(sidecarTail))));
        recorder.m_tailPosition = std::ssize(head);
        recorder.m_sidecar.emplace(std::move(sidecar));
    }
    return recorder;
}

Status Recorder::appendRecord(OutputFile& sidecar, const Frame& frame) {
    const std::string entry = sidecarEntry(
        {.length = frame.size(), .bufferSizes = frame.bufferSizes, .capture = frame.capture, .damage = frame.damage},
        m_frameCount == 0);
    sidecar.seek(m_tailPosition);
    // One write, so that a kill leaves either the old tail or the new.
    Status written = sidecar.write(bytesOf(entry + std::string(sidecarTail)));
    if (written) {
        m_tailPosition += std::ssize(entry);
        return written;
    }
    // The tail goes back into space that the file already has, which works on a full disk.
    sidecar.seek(m_tailPosition);
    const Status restored = sidecar.write(bytesOf(sidecarTail));
    if (restored) {
        sidecar.truncate(m_tailPosition + std::ssize(sidecarTail));
    }
    return written;
}

Status Recorder::append(const Frame& frame) {
    Status status = m_data.write(frame.bytes);
    if (status && m_sidecar) {
        status = appendRecord(*m_sidecar, frame);
        if (status && m_frameCount == 0) {
            status = m_sidecar->commit().and_then([&] { return m_data.commit(); });
        }
    }
    if (!status) {
        m_data.truncate(m_dataLength);
        return status;
    }
    m_dataLength += frame.size();
    ++m_frameCount;
    return {};
}

} // namespace framescope
