#pragma once

#include "app/options.hpp"
#include "core/input/source_request.hpp"

namespace framescope::app {

void addSensorOption(Options& options, std::string& sensor);
/// --sensor, --keep-pipeline and --mark-buffers.
void addCameraOptions(Options options, CameraChoices& choices);
/// Logs every ioctl of the run on standard error.
void addVerboseOption(CLI::App& parser);

} // namespace framescope::app
