#pragma once

#include "core/capture/device.hpp"
#include "core/capture/field.hpp"
#include "core/frame/read_options.hpp"

struct v4l2_format; // NOLINT(readability-identifier-naming)

namespace framescope {

/// The format that a driver is set to.
struct DeviceFormat {
    std::uint32_t fourcc = 0;
    Size size;
    Field field = Field::None;
    PlaneValues strides{};       ///< One for each buffer of a frame.
    std::int64_t frameBytes = 0; ///< The most that a frame can take.
    Colorimetry colorimetry;
    std::optional<double> framesPerSecond;

    /// Less than the width where the driver's stride cuts the last group of pixels in two.
    [[nodiscard]] int readableWidth() const;
    /// The format is null if framescope cannot read it.
    [[nodiscard]] ReadOptions options() const;
    /// "YUYV 640x360, stride 1280, 30 fps".
    [[nodiscard]] std::string summary() const;
    bool operator==(const DeviceFormat&) const = default;
};

Result<DeviceFormat> currentFormat(const Device& device);

/// Resolves the colorimetry that a driver leaves at its default, as the kernel defines it.
DeviceFormat deviceFormatFrom(const v4l2_format& format);

} // namespace framescope
