#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/signatures.hpp"
#include "core/input/marked_frames.hpp"

namespace framescope::loaders {
namespace {

Result<std::optional<FrameRecord>> dumpedFrameAt(const File& file, std::int64_t position, int planeCount) {
    FrameRecord record{.position = position + std::ssize(streamDumpMark) + streamDumpLengthBytes};
    FS_TRY(head, file.read(position, record.position - position));
    if (!textOf(head).starts_with(streamDumpMark) || std::ssize(head) < record.position - position) {
        return std::nullopt;
    }
    record.length = streamDumpLength(ByteSpan(head).last(streamDumpLengthBytes));
    record.bufferSizes = {record.length};
    while (std::ssize(record.bufferSizes) < planeCount) {
        FS_TRY(next, file.read(record.end(), streamDumpLengthBytes));
        if (!addLaterPlane(record, next)) {
            break;
        }
    }
    if (record.bufferSizes.size() == 1) {
        record.bufferSizes.clear();
    }
    return record;
}

} // namespace

bool addLaterPlane(FrameRecord& record, ByteSpan next) {
    // Chroma takes at most twice the bytes of luma, and a driver may round it up to a page.
    constexpr std::int64_t mostRounding = 1 << 16;
    if (std::ssize(next) < streamDumpLengthBytes || textOf(next).starts_with(streamDumpMark) ||
        streamDumpLength(next) > (2 * record.bufferSizes.front()) + mostRounding) {
        return false;
    }
    record.bufferSizes.back() += streamDumpLengthBytes;
    record.bufferSizes.push_back(streamDumpLength(next));
    record.length += streamDumpLengthBytes + record.bufferSizes.back();
    return true;
}

Result<std::optional<Loaded>> loadStreamDump(const LoaderInput& input) {
    FS_TRY(first, dumpedFrameAt(*input.file, 0, maxPlanes));
    if (!first || (first->end() > input.file->size() && input.fitsAsRaw())) {
        return std::nullopt;
    }
    Loaded loaded{.info = {.origin = "Frames from v4l2-ctl --stream-to-hdr",
                           .marksFrames = true,
                           .bufferTrailer = streamDumpLengthBytes}};
    const int planeCount = std::max(1, static_cast<int>(first->bufferSizes.size()));
    const auto locate = [&](std::int64_t position) { return dumpedFrameAt(*input.file, position, planeCount); };
    Result<std::vector<FrameRecord>> records = findMarkedFrames(*input.file, 0, {streamDumpMark, locate}, loaded.info);
    if (!records) {
        return input.refuse("from v4l2-ctl --stream-to-hdr", records.error());
    }
    loaded.records = std::move(*records);
    return loaded;
}

} // namespace framescope::loaders
