#include "core/input/file_clip.hpp"

#include "core/base/numbers.hpp"
#include "core/frame/jpeg.hpp"

namespace framescope {

FileClip::FileClip(File file, ClipInfo info, std::vector<FrameRecord> records)
    : m_file(std::move(file)), m_info(std::move(info)), m_records(std::move(records)) {}

std::int64_t FileClip::dataLength() const {
    return std::min(m_file.size(), m_info.dataEnd.value_or(maxByteCount));
}

Result<std::shared_ptr<const JpegIndex>> FileClip::jpegsFrom(std::int64_t offset) const {
    const std::scoped_lock lock(m_jpegMutex);
    if (!m_jpegs || m_jpegOffset != offset) {
        FS_TRY(index, findJpegs(m_file, offset));
        m_jpegs = std::make_shared<const JpegIndex>(std::move(index));
        m_jpegOffset = offset;
    }
    if (m_jpegs->records.empty()) {
        return fail(ErrorCode::Corrupt, "{} holds no JPEG frame{}. Read it as another format.",
                    inQuotes(m_file.path().string()), offset != 0 ? " after the offset" : "");
    }
    return m_jpegs;
}

std::vector<std::string> FileClip::omissionsUnder(const Layout& layout) const {
    std::vector<std::string> omissions = m_info.omissions;
    if (layout.format->isCompressed() && layout.frameSize == 0 && !usesRecords(layout)) {
        if (const auto jpegs = jpegsFrom(layout.offset)) {
            std::ranges::copy((*jpegs)->omissions, std::back_inserter(omissions));
        }
    }
    return omissions;
}

std::int64_t FileClip::recordedFrameCount(const Layout& layout) const {
    const std::int64_t size = dataLength();
    const FrameRecord& last = m_records.back();
    if (size <= last.end()) {
        const auto isInFile = [&](const FrameRecord& record) { return record.position < size || record.end() == size; };
        return std::ranges::partition_point(m_records, isInFile) - m_records.begin();
    }
    // A recorder that was killed may have written one more frame than it recorded.
    if (layout.format->isCompressed() || last.length == 0) {
        return std::ssize(m_records) + 1;
    }
    return std::ssize(m_records) + divideUp(size - last.end(), last.length);
}

Result<std::int64_t> FileClip::frameCount(const Layout& layout) const {
    FS_TRY(geometry, measure(layout));
    const std::int64_t size = dataLength();
    if (size == 0) {
        return fail(ErrorCode::Corrupt, "{} is empty. Check that the program writing it has captured a frame.",
                    inQuotes(m_file.path().string()));
    }
    if (m_info.marksFrames) {
        return std::ssize(m_records);
    }
    if (usesRecords(layout)) {
        return recordedFrameCount(layout);
    }
    if (layout.offset >= size) {
        return fail(ErrorCode::BadLayout, "The offset {} is past the end of {}, which has {}. Use a smaller offset.",
                    layout.offset, inQuotes(m_file.path().string()), counted(size, "byte"));
    }
    if (geometry.frameBytes == 0) {
        FS_TRY(jpegs, jpegsFrom(layout.offset));
        return std::ssize(jpegs->records);
    }
    return divideUp(size - layout.offset, geometry.frameBytes);
}

std::optional<ByteSource> FileClip::bytes() const {
    if (!m_info.marksFrames) {
        ByteSource all = ByteSource::of(m_file);
        all.length = dataLength();
        all.isWhole = !m_info.isCutOff;
        return all;
    }
    // The marks between frames would spoil the rows, so the first sound frame stands for all.
    const auto sound = std::ranges::find_if(
        m_records, [](const FrameRecord& record) { return record.length != 0 && record.damage.empty(); });
    const FrameRecord& first = sound != m_records.end() ? *sound : m_records.front();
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
        // What follows the last record is cut into frames like it. If its length says nothing, all of that is one
        // frame.
        const bool isLengthKnown = !layout.format->isCompressed() && last.length != 0;
        return FrameRecord{.position = last.end() + ((index - std::ssize(m_records)) * last.length),
                           .length = isLengthKnown ? last.length : longestJpeg,
                           .bufferSizes = last.bufferSizes};
    }
    FS_TRY(geometry, measure(layout));
    if (geometry.frameBytes == 0) {
        FS_TRY(jpegs, jpegsFrom(layout.offset));
        return jpegs->records[index];
    }
    return FrameRecord{.position = layout.offset + (index * geometry.frameBytes),
                       .length = layout.format->isCompressed() ? geometry.frameBytes : geometry.paddedBytes()};
}

Result<Frame> FileClip::readFrame(std::int64_t index, const Layout& layout) const {
    FS_TRY(record, locate(index, layout));
    FS_TRY(bytes, m_file.read(record.position, std::min(record.length, dataLength() - record.position)));
    Frame frame = Frame::holding(std::move(bytes), record.position);
    frame.bufferSizes = std::move(record.bufferSizes);
    frame.capture = record.capture;
    frame.isUnpacked = m_info.isUnpacked && !m_info.filePositions;
    frame.bufferTrailer = m_info.bufferTrailer;
    frame.filePositions = m_info.filePositions;
    frame.ownLayout = std::move(record.ownLayout);
    frame.damage = std::move(record.damage);
    if (usesRecords(layout)) {
        return withinFrame(frame, layout);
    }
    return frame;
}

} // namespace framescope
