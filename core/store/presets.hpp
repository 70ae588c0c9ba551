#pragma once

// Named readings, each a sidecar in the user's configuration folder.

#include "core/base/file.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

/// In alphabetical order.
std::vector<std::string> presetNames();
Result<ReadOptions> loadPreset(const std::string& name);
/// Replaces one of the same name.
Status savePreset(const std::string& name, const ReadOptions& options);
Status deletePreset(const std::string& name);

/// From what `v4l2-ctl --get-fmt-video` prints, or from a sidecar. Empty if the text is neither.
Result<std::optional<ReadOptions>> parseLayoutText(const std::string& text);

} // namespace framescope
