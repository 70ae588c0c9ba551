#pragma once

#include "core/format/layout.hpp"

namespace framescope {

/// What stays the same when the same bytes are read as another format.
enum class Keep : std::uint8_t { Width, Stride };

inline constexpr std::array<Choice<Keep>, 2> keepChoices = {{
    {Keep::Width, "width", "Width"},
    {Keep::Stride, "stride", "Stride"},
}};

/// Whether strides and offsets measured for one format still hold for the other.
bool samePlaneSizes(const Format& a, const Format& b);

/// The same layout without the strides and the frame size that follow from its other values.
Layout withoutImpliedValues(Layout layout);

/// The same bytes as `format`. The height stays, so that stepping through formats and back loses nothing.
Layout reinterpreted(const Layout& layout, const Format& format, Keep keep);

} // namespace framescope
