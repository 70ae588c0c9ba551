// What media-ctl prints in brackets below a pad: formats and digital video timings.
#pragma once

#include "core/capture/media/graph.hpp"
#include "core/capture/media/media_text_cursor.hpp"

namespace framescope::mediactl {

struct PrintedFormat {
    int stream = 0;
    PadStream values;
    std::vector<std::string> unknownWords; ///< Vendors add bus codes and properties of their own.
};

/// One of dv.caps, dv.detect, dv.query and dv.current.
struct PrintedTimings {
    std::optional<Size> detected;
    std::string trouble;
};

/// The kernel has 64 streams to a pad.
inline constexpr std::uint32_t maxStreamNumber = 255;

/// These take the opening bracket to the closing one. After a failure, the cursor may be anywhere.
std::optional<PrintedFormat> takeFormat(Cursor& cursor);
std::optional<PrintedTimings> takeTimings(Cursor& cursor);

} // namespace framescope::mediactl
