#pragma once

#include "core/capture/device_format.hpp"

namespace framescope {

/// What to ask of a device. Whatever is empty stays as the device has it.
struct CaptureRequest {
    std::optional<int> input;
    std::optional<std::uint32_t> fourcc;
    std::optional<Size> size;
    std::optional<PlaneValues> strides;
    std::optional<Field> field;
    std::optional<double> framesPerSecond;

    /// The format, size and strides of the options. A format with no fourcc only says how to read what comes.
    static CaptureRequest from(const ReadOptions& options) {
        return {.fourcc = options.format != nullptr && options.format->fourcc != 0
                              ? std::optional(options.format->fourcc)
                              : std::nullopt,
                .size = options.size,
                .strides = options.strides};
    }
    bool operator==(const CaptureRequest&) const = default;
};

/// The rest of the options, which say how to read whatever the driver grants.
inline ReadOptions withoutCaptureRequests(ReadOptions options) {
    if (CaptureRequest::from(options).fourcc) {
        options.format = nullptr;
    }
    options.size.reset();
    options.strides.reset();
    return options;
}

struct NegotiatedFormat {
    DeviceFormat format;
    std::vector<std::string> differences; ///< One sentence for each thing that was not granted as asked.
    std::string signal;                   ///< The DV timings or the analogue standard, on inputs that have one.
    std::vector<std::string> changes;     ///< A phrase for each thing in the pipeline that the start has changed.
    std::optional<double> predictedRate;  ///< From the sensor's pixel rate and blanking.
};

/// What gives the video node its pictures.
enum class Feed : std::uint8_t { Own, SubDevices };

Status selectInput(const Device& device, int index);

/// Selects the input, follows its signal, subscribes to its source changes, and sets the format and the rate.
/// The device must have no buffers.
Result<NegotiatedFormat> negotiate(const Device& device, const CaptureRequest& request, Feed feed = Feed::Own);

/// A sentence for each way in which the format is not as asked, or not what it claims to be.
std::vector<std::string> differencesOf(const CaptureRequest& asked, const DeviceFormat& granted);

} // namespace framescope
