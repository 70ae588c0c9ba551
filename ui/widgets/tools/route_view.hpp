#pragma once

#include "core/capture/media/review.hpp"

#include <QWidget>

namespace framescope::ui {

/// A route from top to bottom: a box for each entity, with the formats at its pads, and an arrow for each link. A link
/// with a problem is marked.
QWidget* routeView(const PipelineReview& review, const std::vector<Hop>& hops);

} // namespace framescope::ui
