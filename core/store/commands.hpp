#pragma once

#include "core/input/source_request.hpp"

namespace framescope {

enum class Tool : std::uint8_t { Framescope, Ffmpeg, Gstreamer, V4l2Ctl };

inline constexpr std::array<Choice<Tool>, 4> toolChoices = {{
    {Tool::Framescope, "framescope", "framescope"},
    {Tool::Ffmpeg, "ffmpeg", "ffmpeg"},
    {Tool::Gstreamer, "gstreamer", "GStreamer"},
    {Tool::V4l2Ctl, "v4l2-ctl", "v4l2-ctl"},
}};

/// One frame of a source under a reading.
struct CommandSubject {
    SourceRequest request; ///< Its options are not used.
    SourceKind kind = SourceKind::File;
    Reading reading;
    std::int64_t frameIndex = 0;
    Frame frame;
    bool isPlainFile = true; ///< The frame's bytes lie in that very file, as they are.
};

/// A shell command in which the tool reads the source the same way (v4l2-ctl: captures in that layout).
/// Fails, saying why, where the tool cannot.
Result<std::string> commandFor(Tool tool, const CommandSubject& subject);

} // namespace framescope
