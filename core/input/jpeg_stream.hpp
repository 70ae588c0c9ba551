// JPEG frames that follow one another, as a camera delivers MJPEG.
#pragma once

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"

namespace framescope {

/// What lies between two frames.
struct JpegGap {
    enum class Kind : std::uint8_t {
        Filler,    ///< Nothing, padding, or the text of a multipart stream.
        LostFrame, ///< What is left of a JPEG whose start is destroyed.
        Other,
    };
    Kind kind = Kind::Filler;
    std::string message;
};

/// `position` is the gap's in its file. A stream that is joined late starts with the end of a frame, which is no loss.
JpegGap classifyJpegGap(ByteSpan gap, std::int64_t position, bool followsFrame);

struct JpegIndex {
    std::vector<FrameRecord> records; ///< Empty if there is no JPEG at all.
    std::vector<std::string> omissions;
};

Result<JpegIndex> findJpegs(const File& file, std::int64_t offset);

} // namespace framescope
