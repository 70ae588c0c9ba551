#pragma once

#include "core/base/error.hpp"

#include <optional>

namespace framescope {

/// What an errno from a step ("open", or an ioctl's name) means for the user.
Error deviceError(const std::string& path, std::string_view step, int errorNumber, bool usesMediaController = false);

/// The same for an errno from VIDIOC_QUERY_DV_TIMINGS. Empty if it says nothing about the signal.
std::optional<Error> signalError(const std::string& path, int errorNumber);

} // namespace framescope
