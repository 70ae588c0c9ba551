#pragma once

#include "core/format/layout.hpp"
#include "core/frame/colorimetry.hpp"

namespace framescope {

/// Everything needed to turn a source's bytes into colours.
struct Reading {
    Layout layout;
    Colorimetry colorimetry;

    bool operator==(const Reading&) const = default;
};

} // namespace framescope
