#include "core/store/commands.hpp"

#include "core/store/arguments.hpp"
#include "core/store/commands/ffmpeg.hpp"
#include "core/store/commands/gstreamer.hpp"
#include "core/store/commands/shell_command.hpp"
#include "core/store/commands/v4l2_ctl.hpp"

namespace framescope {
namespace {

std::string framescopeCommand(const CommandSubject& subject) {
    const SourceRequest& request = subject.request;
    ShellCommand command({"framescope", sourceArgument(subject)});
    command.add(argumentsOver(subject.stated, subject.reading));
    if (request.forceRaw) {
        command.add({"--raw"});
    }
    if (request.isSingle) {
        command.add({"--single"});
    }
    if (request.radix != 0) {
        command.add({"--radix", std::to_string(request.radix)});
    }
    const bool hasNumberedFrames = subject.kind == SourceKind::File || subject.kind == SourceKind::Pattern;
    if (hasNumberedFrames && subject.frameIndex != 0) {
        command.add({"--frame", std::to_string(subject.frameIndex)});
    }
    return command.text();
}

} // namespace

Result<std::string> commandFor(Tool tool, const CommandSubject& subject) {
    FS_CHECK(measure(subject.reading.layout));
    switch (tool) {
    case Tool::Ffmpeg: return ffmpegCommand(subject);
    case Tool::Gstreamer: return gstreamerCommand(subject);
    case Tool::V4l2Ctl: return v4l2CtlCommand(subject);
    case Tool::Framescope: break;
    }
    return framescopeCommand(subject);
}

} // namespace framescope
