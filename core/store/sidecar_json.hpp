#pragma once

#include "core/base/error.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace framescope {

/// Parses a sidecar's text, which may have been edited by hand or left by an interrupted recording. Comments, trailing
/// commas and a list of frames that is cut short are allowed. Other bad syntax throws nlohmann::json::exception.
Result<nlohmann::json> parseSidecarJson(std::string text);

} // namespace framescope
