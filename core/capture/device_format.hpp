#pragma once

#include "core/capture/device.hpp"
#include "core/frame/read_options.hpp"

struct v4l2_format; // NOLINT(readability-identifier-naming)

namespace framescope {

/// The values of enum v4l2_field.
enum class Field : std::uint8_t {
    Any,
    None,
    Top,
    Bottom,
    Interlaced,
    SeqTb,
    SeqBt,
    Alternate,
    InterlacedTb,
    InterlacedBt
};

inline constexpr std::array<Choice<Field>, 9> fieldChoices = {{
    {Field::None, "none", "Progressive"},
    {Field::Top, "top", "Top field only"},
    {Field::Bottom, "bottom", "Bottom field only"},
    {Field::Interlaced, "interlaced", "Interlaced"},
    {Field::InterlacedTb, "interlaced-tb", "Interlaced, top first"},
    {Field::InterlacedBt, "interlaced-bt", "Interlaced, bottom first"},
    {Field::SeqTb, "seq-tb", "Top field, then bottom"},
    {Field::SeqBt, "seq-bt", "Bottom field, then top"},
    {Field::Alternate, "alternate", "Alternate fields"},
}};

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
