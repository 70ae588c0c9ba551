#include "app/camera_options.hpp"

#include "app/output.hpp"
#include "core/capture/ioctl_log.hpp"

namespace framescope::app {

void addSensorOption(Options& options, std::string& sensor) {
    options.parsed("sensor", "NAME", "The sensor's entity, or the start of its name, where several can feed the node",
                   sensor, [](const std::string& name) { return Result<std::string>(name); });
}

void addCameraOptions(Options options, CameraChoices& choices) {
    addSensorOption(options, choices.sensor);
    options.flag("keep-pipeline", "Change no link, route or pad of the media controller", choices.keepsPipeline);
    options.flag("mark-buffers", "Check every frame for unwritten bytes, and not only the first ones",
                 choices.marksAllBuffers);
}

void addVerboseOption(CLI::App& parser) {
    parser.add_flag_callback(
        "--verbose", [] { setIoctlLog(&printNote); }, "Log each ioctl, with its arguments and its result");
}

} // namespace framescope::app
