#pragma once

// What both files and pipes need of the containers.

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/frame/read_options.hpp"

namespace framescope::loaders {

inline constexpr std::string_view gzipSignature = "\x1f\x8b\x08";
inline constexpr std::string_view npySignature = "\x93NUMPY";
inline constexpr std::string_view y4mSignature = "YUV4MPEG2 ";
inline constexpr std::string_view y4mFrameMark = "FRAME";
inline constexpr std::int64_t longestY4mLine = 1024;
/// Of `v4l2-ctl --stream-to-hdr`. For each plane, a big-endian 32-bit length and the data follow.
inline constexpr std::string_view streamDumpMark = "rdhV";
inline constexpr std::int64_t streamDumpLengthBytes = 4;

struct Y4mHeader {
    ReadOptions options;
    std::optional<double> framesPerSecond;
    std::int64_t length = 0;
    std::int64_t frameBytes = 0;
    bool mixesFieldOrders = false; ///< Each frame's line says whether it is interlaced.
};

/// An error's message starts in lower case.
Result<Y4mHeader> parseY4mHeader(ByteSpan start);
/// What stands before a frame's bytes.
struct Y4mFrameLine {
    std::int64_t length = 0;
    std::shared_ptr<const Layout> ownLayout; ///< As in Frame.
};

/// Empty unless these bytes start with one. Where clips were joined, it takes in the header of the next, if that is
/// alike.
std::optional<Y4mFrameLine> parseY4mFrameLine(ByteSpan bytes, const Y4mHeader& header);
/// Fails if these bytes start another clip, whose frames are laid out otherwise.
Status checkNoOtherY4m(ByteSpan bytes, const Y4mHeader& header, std::int64_t position);

inline std::int64_t streamDumpLength(ByteSpan bytes) {
    return bigEndianAt(bytes, 0, streamDumpLengthBytes);
}

/// Adds the plane whose length these bytes start with. False if they are the next frame's mark, or damage. The planes
/// stay where they lie, so each but the last ends in the next one's length.
bool addLaterPlane(FrameRecord& record, ByteSpan next);

} // namespace framescope::loaders
