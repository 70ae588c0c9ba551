#pragma once

#include "core/base/bytes.hpp"

/// Each is built into a libFuzzer program of its name in snake case. They abort where a promise is broken.
namespace framescope::fuzz {

/// Hex, lists, C arrays, memory dumps and Intel HEX, in any encoding.
void textDump(ByteSpan input);
/// Sidecars and the output of v4l2-ctl.
void layoutText(ByteSpan input);
/// The output of media-ctl.
void mediaText(ByteSpan input);
/// Typed formats, which must then decode and encode.
void typedNotation(ByteSpan input);
/// The layouts in names, and the names of formats and sizes.
void fileName(ByteSpan input);
/// Y4M, --stream-to-hdr, NumPy, gzip, PGM, PPM and JPEG streams, as files.
void container(ByteSpan input);
/// Those that come through a pipe.
void pipe(ByteSpan input);
/// Any bytes under any layout, through the decoder, the guess and the diagnosis.
void frame(ByteSpan input);
/// A whole capture from a simulated board behind the helper's code. The input says which of its bytes to change.
void boardLink(ByteSpan input);

} // namespace framescope::fuzz
