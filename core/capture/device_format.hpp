#pragma once

#include "core/capture/device.hpp"
#include "core/capture/field.hpp"
#include "core/frame/read_options.hpp"

struct v4l2_format; // NOLINT(readability-identifier-naming)
struct v4l2_fract;  // NOLINT(readability-identifier-naming)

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
    bool packsFromLowestBit = false; ///< As in DriverHabits.

    /// What the bytes are, which is null if framescope cannot read them. A driver may pack samples under the name of a
    /// format that has them in 16-bit words, and then only its stride tells.
    [[nodiscard]] const Format* storedFormat() const;
    /// Less than the width where the driver's stride cuts the last group of pixels in two.
    [[nodiscard]] int readableWidth() const;
    /// The format is null if framescope cannot read it.
    [[nodiscard]] ReadOptions options() const;
    /// "YUYV 640x360, stride 1280, 30 fps".
    [[nodiscard]] std::string summary() const;
    bool operator==(const DeviceFormat&) const = default;
};

Result<DeviceFormat> currentFormat(const Device& device);

/// Between frames a second and V4L2's seconds a frame. Empty for an interval with a zero in it.
std::optional<double> rateOfInterval(const v4l2_fract& interval);
v4l2_fract intervalOfRate(double framesPerSecond);

/// Resolves the colorimetry that a driver leaves at its default, as the kernel defines it.
DeviceFormat deviceFormatFrom(const v4l2_format& format);

/// The other way round, without the colorimetry. A stride of zero leaves it to the driver.
v4l2_format driverFormatFor(std::uint32_t bufferType, const DeviceFormat& format);

/// A video node's format as the driver gave it, to be set again unchanged.
class SavedFormat {
public:
    explicit SavedFormat(const Node& node);
    [[nodiscard]] bool isInForce(const Node& node) const;
    void writeTo(const Node& node) const;

private:
    std::shared_ptr<const v4l2_format> m_format; ///< Null if it could not be read.
};

} // namespace framescope
