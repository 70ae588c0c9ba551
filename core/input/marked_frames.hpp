// Containers that put a mark before each frame: Y4M, v4l2-ctl's dumps, PGM and PPM.
#pragma once

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"

#include <functional>

namespace framescope {

struct FrameMarks {
    std::string_view mark; ///< What to search for, to find the next frame after damage.
    /// Reads the mark at a position. Empty if there is none.
    std::function<Result<std::optional<FrameRecord>>(std::int64_t)> locate;
};

/// The frames from `position` to the end of the file, damaged ones included. What is in none goes into `info`.
/// An error's message starts in lower case.
Result<std::vector<FrameRecord>> findMarkedFrames(const File& file, std::int64_t position, const FrameMarks& marks,
                                                  ClipInfo& info);

/// Files and pipes put damage in the same words.
std::string lostBytesMessage(std::int64_t lost);
std::string missingMarkMessage(std::int64_t position);
std::string strayBytesMessage(std::int64_t count, std::int64_t position);
/// Whether bytes with no mark are too few to have been a frame as long as the last.
constexpr bool areStrayBytes(std::int64_t count, std::int64_t lastFrameWithMark) {
    return 2 * count < lastFrameWithMark;
}

} // namespace framescope
