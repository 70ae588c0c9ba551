#include "core/input/clip.hpp"

namespace framescope {

Result<Frame> Clip::read(std::int64_t index, const Layout& layout) const {
    FS_TRY(count, frameCount(layout));
    if (index < 0 || index >= count) {
        return fail(noSuchFrame(index, count));
    }
    return readFrame(index, layout);
}

Error noSuchFrame(std::int64_t index, std::int64_t count) {
    return {ErrorCode::BadArgument,
            fmt::format("Frame {} is past the end: the source has {}. Choose a frame from 0 to {}.", index,
                        counted(count, "frame"), count - 1)};
}

Error unreadableFrame(std::int64_t index, const Error& cause) {
    return {cause.code, fmt::format("Frame {} cannot be read. {}", index, cause.message)};
}

Result<Frame> withinFrame(const Frame& frame, const Layout& layout) {
    if (frame.bytes.empty()) {
        Frame empty = frame;
        empty.damage = frame.damage.empty() ? "The frame is empty: it has no bytes." : frame.damage;
        return empty;
    }
    if (layout.offset > 0 && layout.offset >= frame.size()) {
        return fail(ErrorCode::BadLayout,
                    "The offset {} is past the end of the frame, which has {}. Use a smaller offset.", layout.offset,
                    counted(frame.size(), "byte"));
    }
    return frame.skipping(layout.offset);
}

} // namespace framescope
