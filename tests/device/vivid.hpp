#pragma once

#include "tests/support/programs.hpp"

namespace framescope::test {

inline constexpr const char* singlePlanar = "/dev/video0";
inline constexpr const char* multiPlanar = "/dev/video1";

/// Runs v4l2-ctl, which must succeed, and returns what it prints.
QByteArray v4l2Ctl(const QString& device, const QString& arguments);

/// The HDMI input, showing still 100% colour bars with no text, as 160x128 YUYV.
void prepareBars(const QString& device);

} // namespace framescope::test
