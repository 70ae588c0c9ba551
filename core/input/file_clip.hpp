#pragma once

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"
#include "core/input/jpeg_stream.hpp"

#include <mutex>

namespace framescope {

/// Frames in a file: where its records say, or else cut by the layout. An explicit frame size overrides the records.
class FileClip final : public Clip {
public:
    FileClip(File file, ClipInfo info, std::vector<FrameRecord> records = {});

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& layout) const override;
    [[nodiscard]] std::optional<std::int64_t> lengthCutBy(const Layout& layout) const override {
        return usesRecords(layout) || layout.format->isCompressed() ? std::nullopt : std::optional(dataLength());
    }
    [[nodiscard]] std::vector<std::string> omissionsUnder(const Layout& layout) const override;
    [[nodiscard]] std::optional<ByteSource> bytes() const override;

private:
    [[nodiscard]] Result<Frame> readFrame(std::int64_t index, const Layout& layout) const override;
    [[nodiscard]] bool usesRecords(const Layout& layout) const {
        return !m_records.empty() && (layout.frameSize == 0 || m_info.marksFrames);
    }
    [[nodiscard]] std::int64_t dataLength() const;
    [[nodiscard]] std::int64_t recordedFrameCount(const Layout& layout) const;
    [[nodiscard]] Result<std::shared_ptr<const JpegIndex>> jpegsFrom(std::int64_t offset) const;
    [[nodiscard]] Result<FrameRecord> locate(std::int64_t index, const Layout& layout) const;

    File m_file;
    ClipInfo m_info;
    std::vector<FrameRecord> m_records;
    /// The last scan for JPEG frames, and where it started.
    mutable std::mutex m_jpegMutex;
    mutable std::shared_ptr<const JpegIndex> m_jpegs;
    mutable std::int64_t m_jpegOffset = 0;
};

} // namespace framescope
