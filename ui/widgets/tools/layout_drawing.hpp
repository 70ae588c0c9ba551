#pragma once

#include "ui/model/layout_study.hpp"
#include "ui/widgets/common/drawing.hpp"

namespace framescope::ui {

/// The formats side by side, under the sentences that relate each to the first. Cells share a key where they hold
/// the same bit of the same component, counted from the top of the value.
Drawing drawLayouts(const LayoutStudy::Sheet& sheet, const DrawingMetrics& metrics);

/// The content of an SVG or a PNG file, on white whatever the theme.
QByteArray drawingAsSvg(const Drawing& drawing, const QFont& font);
QByteArray drawingAsPng(const Drawing& drawing, const QFont& font);

} // namespace framescope::ui
