#pragma once

#include "core/base/bytes.hpp"
#include "core/format/layout.hpp"

#include <optional>

namespace framescope {

/// Past this, a frame with no end marker is taken as cut off.
inline constexpr std::int64_t longestJpeg = 256 << 20;

struct DecodedJpeg {
    Size size;
    Bytes rgb;
    std::string warning; ///< Set when the data is damaged but gave a picture.
};

/// Also takes UVC frames, which leave out the standard Huffman tables.
Result<DecodedJpeg> decodeJpeg(ByteSpan jpeg);

bool startsLikeJpeg(ByteSpan bytes);

/// The length of the JPEG that starts `bytes`: up to its end marker, or to the next start marker if it was cut off.
/// Empty if more bytes are needed to tell.
std::optional<std::int64_t> jpegLength(ByteSpan bytes);

/// The offset of the first JPEG start marker, or the length of `bytes`.
std::int64_t findJpegStart(ByteSpan bytes);

} // namespace framescope
