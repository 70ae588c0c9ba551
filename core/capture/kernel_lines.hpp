// What the kernel has said about a camera.
#pragma once

#include "core/capture/camera.hpp"

namespace framescope {

/// The latest lines of the kernel log that name the camera's driver, its bus or an entity of its route. Oldest first.
Result<std::vector<std::string>> kernelLinesAbout(const Camera& camera, std::size_t most);

/// Has each driver on the route write its status to the kernel log, and returns what they wrote.
Result<std::vector<std::string>> statusLogOf(const Camera& camera);

} // namespace framescope
