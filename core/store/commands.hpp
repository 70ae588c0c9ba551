#pragma once

#include "core/frame/frame.hpp"
#include "core/frame/reading.hpp"
#include "core/input/source_request.hpp"

#include <optional>
#include <string>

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
    /// What a device says that it delivers. Without it, `reading` is taken for that, so set it if they can differ.
    std::optional<Reading> deviceReading;
    ReadOptions stated; ///< By a sidecar or a header. The command switches off what the reading does not have.
};

/// A shell command with which the tool shows the same picture, or v4l2-ctl captures in the same layout. For a pipe or a
/// device that is the next frame to come. Fails, saying why, where the tool would show anything else.
Result<std::string> commandFor(Tool tool, const CommandSubject& subject);

} // namespace framescope
