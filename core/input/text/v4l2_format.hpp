#pragma once

#include "core/frame/read_options.hpp"

namespace framescope {

/// The layout in what `v4l2-ctl --get-fmt-video` or `--all` prints. Empty if the text is not that.
Result<std::optional<ReadOptions>> parseV4l2Format(std::string text);

} // namespace framescope
