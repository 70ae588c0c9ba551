#pragma once

#include "ui/model/picture.hpp"

namespace framescope::ui {

/// Fitted into `box`, for a screen whose device pixel ratio is `scale`.
Result<QImage> thumbnailOf(const Frame& frame, const Reading& reading, QSize box, double scale);

} // namespace framescope::ui
