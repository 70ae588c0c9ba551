#pragma once

// What both files and pipes need of the containers.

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
};

/// An error's message starts in lower case.
Result<Y4mHeader> parseY4mHeader(ByteSpan start);
/// The length of the line that starts a frame, if these bytes start with one.
std::optional<std::int64_t> y4mFrameLineLength(ByteSpan bytes);

inline std::int64_t streamDumpLength(ByteSpan bytes) {
    return (std::int64_t{bytes[0]} << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3];
}

} // namespace framescope::loaders
