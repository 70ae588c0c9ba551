#pragma once

#include "core/codec/probe.hpp"

namespace framescope {

/// "Y = 10011001 00 = 0x264 = 612"
std::string assemblyOf(const ProbedComponent& component);

/// "BT.601 (assumed), limited range": whatever of the colorimetry matters to the format.
std::string describe(const Colorimetry& colorimetry, const Format& format);

/// The probe as lines for a terminal. The pixel's own bits are in brackets.
std::string probeText(const Probe& probe, const FrameView& view);

} // namespace framescope
