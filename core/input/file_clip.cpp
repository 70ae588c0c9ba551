#include "core/input/file_clip.hpp"

#include "core/base/numbers.hpp"
#include "core/frame/jpeg.hpp"

namespace framescope {
namespace {

Result<std::vector<FrameRecord>> scanForJpegs(const File& file) {
    constexpr std::int64_t firstWindow = 4 << 20;
    constexpr std::int64_t markerOverlap = 2;
    std::vector<FrameRecord> records;
    std::int64_t windowSize = firstWindow;
    for (std::int64_t position = 0;;) {
        FS_TRY(window, file.read(position, windowSize));
        const bool isLast = std::ssize(window) < windowSize;
        std::int64_t at = findJpegStart(window);
        while (at < std::ssize(window)) {
            const ByteSpan rest = ByteSpan(window).subspan(at);
            const std::optional<std::int64_t> length = jpegLength(rest);
            if (!length && !isLast && std::ssize(rest) < longestJpeg) {
                break;
            }
            records.push_back({.position = position + at, .length = length.value_or(std::ssize(rest))});
            at += records.back().length;
            at += findJpegStart(ByteSpan(window).subspan(at));
        }
        if (isLast) {
            return records;
        }
        windowSize *= at == 0 ? 2 : 1;
        position += at == std::ssize(window) ? at - markerOverlap : at;
    }
}

} // namespace

FileClip::FileClip(File file, ClipInfo info, std::vector<FrameRecord> records)
    : m_file(std::move(file)), m_info(std::move(info)), m_records(std::move(records)) {}

Result<const std::vector<FrameRecord>*> FileClip::jpegRecords() const {
    std::call_once(m_jpegScanned, [&] { m_jpegRecords = scanForJpegs(m_file); });
    FS_CHECK(m_jpegRecords);
    if (m_jpegRecords->empty()) {
        return fail(ErrorCode::Corrupt, "{} holds no JPEG frame. Read it as another format.",
                    inQuotes(m_file.path().string()));
    }
    return &*m_jpegRecords;
}

Result<std::int64_t> FileClip::frameCount(const Layout& layout) const {
    FS_TRY(geometry, measure(layout));
    const std::int64_t size = m_file.size();
    if (size == 0) {
        return fail(ErrorCode::PastEnd, "{} is empty. Check that the program writing it has captured a frame.",
                    inQuotes(m_file.path().string()));
    }
    if (m_info.marksFrames) {
        return std::ssize(m_records);
    }
    if (usesRecords(layout)) {
        // A recorder that was killed may have written one more frame than it recorded.
        const FrameRecord& last = m_records.back();
        if (size > last.end()) {
            return std::ssize(m_records) + (layout.format->isCompressed()
                                                ? 1
                                                : divideUp(size - last.end(), std::max<std::int64_t>(last.length, 1)));
        }
        return std::ranges::partition_point(
                   m_records,
                   [&](const FrameRecord& record) { return record.position < size || record.end() == size; }) -
               m_records.begin();
    }
    if (layout.offset >= size) {
        return fail(ErrorCode::BadLayout, "The offset {} is past the end of {}, which has {}. Use a smaller offset.",
                    layout.offset, inQuotes(m_file.path().string()), counted(size, "byte"));
    }
    if (geometry.frameBytes == 0) {
        FS_TRY(records, jpegRecords());
        return std::ssize(*records);
    }
    return divideUp(size - layout.offset, geometry.frameBytes);
}

std::optional<ByteSource> FileClip::bytes() const {
    if (!m_info.marksFrames) {
        ByteSource all = ByteSource::of(m_file);
        all.isWhole = !m_info.isCutOff;
        return all;
    }
    // The marks between frames would spoil the rows, so the first frame stands for all.
    const FrameRecord& first = m_records.front();
    return ByteSource{
        std::min(first.length, m_file.size() - first.position),
        [this, &first](std::int64_t position, std::int64_t count) {
            return m_file.read(first.position + position, std::min(count, first.length - position)).value_or(Bytes());
        }};
}

Result<FrameRecord> FileClip::locate(std::int64_t index, const Layout& layout) const {
    if (usesRecords(layout)) {
        if (index < std::ssize(m_records)) {
            return m_records[index];
        }
        const FrameRecord& last = m_records.back();
        return FrameRecord{.position = last.end() + ((index - std::ssize(m_records)) * last.length),
                           .length = layout.format->isCompressed() ? longestJpeg : last.length,
                           .bufferSizes = last.bufferSizes};
    }
    FS_TRY(geometry, measure(layout));
    if (geometry.frameBytes == 0) {
        FS_TRY(records, jpegRecords());
        return (*records)[index];
    }
    return FrameRecord{.position = layout.offset + (index * geometry.frameBytes),
                       .length = layout.format->isCompressed() ? geometry.frameBytes : geometry.paddedBytes()};
}

Result<Frame> FileClip::readFrame(std::int64_t index, const Layout& layout) const {
    FS_TRY(record, locate(index, layout));
    FS_TRY(bytes, m_file.read(record.position, record.length));
    Frame frame = Frame::holding(std::move(bytes), record.position);
    frame.bufferSizes = std::move(record.bufferSizes);
    frame.capture = record.capture;
    frame.isDecoded = m_info.isDecoded;
    return usesRecords(layout) ? withinFrame(frame, layout) : frame;
}

} // namespace framescope
