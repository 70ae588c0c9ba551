#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/signatures.hpp"

namespace framescope::loaders {
namespace {

/// The planes stay where they lie, so each but the last takes in the next one's length as slack.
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
        if (std::ssize(next) < streamDumpLengthBytes || textOf(next) == streamDumpMark) {
            break;
        }
        record.bufferSizes.back() += streamDumpLengthBytes;
        record.bufferSizes.push_back(streamDumpLength(next));
        record.length += streamDumpLengthBytes + record.bufferSizes.back();
    }
    record.bufferSizes.resize(record.bufferSizes.size() > 1 ? record.bufferSizes.size() : 0);
    return record;
}

} // namespace

Result<std::optional<Loaded>> loadStreamDump(const Offer& offer) {
    FS_TRY(first, dumpedFrameAt(*offer.file, 0, maxPlanes));
    if (!first || (first->end() > offer.file->size() && offer.fitsAsRaw())) {
        return std::nullopt;
    }
    Loaded loaded{{.origin = "Frames from v4l2-ctl --stream-to-hdr", .marksFrames = true}};
    const int planeCount = std::max(1, static_cast<int>(first->bufferSizes.size()));
    const auto locate = [&](std::int64_t position) { return dumpedFrameAt(*offer.file, position, planeCount); };
    if (const Status found = findMarkedFrames(*offer.file, 0, locate, loaded); !found) {
        return offer.refuse("from v4l2-ctl --stream-to-hdr", found.error());
    }
    return loaded;
}

} // namespace framescope::loaders
