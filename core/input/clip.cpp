#include "core/input/clip.hpp"

namespace framescope {

Result<Frame> Clip::read(std::int64_t index, const Layout& layout) const {
    FS_TRY(count, frameCount(layout));
    if (index < 0 || index >= count) {
        return fail(ErrorCode::PastEnd, "Frame {} is past the end: the source has {}. Choose a frame from 0 to {}.",
                    index, counted(count, "frame"), count - 1);
    }
    return readFrame(index, layout);
}

Result<Frame> withinFrame(const Frame& frame, const Layout& layout) {
    if (layout.offset > 0 && layout.offset >= frame.size()) {
        return fail(ErrorCode::BadLayout,
                    "The offset {} is past the end of the frame, which has {}. Use a smaller offset.", layout.offset,
                    counted(frame.size(), "byte"));
    }
    return frame.skipping(layout.offset);
}

} // namespace framescope
