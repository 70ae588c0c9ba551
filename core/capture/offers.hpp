#pragma once

// What a device says that it can deliver.

#include "core/capture/device.hpp"
#include "core/format/layout.hpp"

namespace framescope {

struct InputOffer {
    int index = 0;
    std::string name;
    bool hasDvTimings = false;
    bool hasStandards = false;
    std::uint32_t status = 0; ///< V4L2_IN_ST flags. Only those of the current input mean anything.

    bool operator==(const InputOffer&) const = default;
};

struct FormatOffer {
    std::uint32_t fourcc = 0;
    std::string description;
    const Format* format = nullptr; ///< Null if framescope cannot read it.

    /// Our name for it, or else its fourcc.
    [[nodiscard]] std::string name() const;
    bool operator==(const FormatOffer&) const = default;
};

/// A list, or a range, or neither if the driver does not say.
struct SizeOffer {
    struct Steps {
        Size smallest;
        Size largest;
        Size step;

        bool operator==(const Steps&) const = default;
    };

    std::vector<Size> sizes;
    std::optional<Steps> range;

    bool operator==(const SizeOffer&) const = default;
};

/// In frames a second. For a range, the list holds its two ends.
struct RateOffer {
    std::vector<double> rates;
    bool isRange = false;

    bool operator==(const RateOffer&) const = default;
};

std::vector<InputOffer> offeredInputs(const Device& device);
std::optional<InputOffer> currentInput(const Device& device);
/// These three are for the current input.
std::vector<FormatOffer> offeredFormats(const Device& device);
SizeOffer offeredSizes(const Device& device, std::uint32_t fourcc);
RateOffer offeredRates(const Device& device, std::uint32_t fourcc, Size size);

std::string nameOfFourcc(std::uint32_t fourcc);

} // namespace framescope
