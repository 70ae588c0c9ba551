#pragma once

#include "core/capture/device_io.hpp"

#include <optional>
#include <string>
#include <vector>

namespace framescope {

struct DeviceInfo {
    std::string path;
    std::string card;
    std::string driver;
    std::string bus;
    bool isMultiPlanar = false;
    bool canStream = false; ///< Otherwise it has only read().
    bool usesMediaController = false;

    bool operator==(const DeviceInfo&) const = default;
};

/// An open video capture node. One thread uses it at a time.
class Device {
public:
    /// Fails with Unsupported for a node that is not a camera: metadata, output, memory-to-memory or touch.
    static Result<Device> open(const std::string& path, DeviceUse use = DeviceUse::Capture);
    static Result<Device> adopt(std::unique_ptr<DeviceIo> io, const std::string& path);

    [[nodiscard]] const DeviceInfo& info() const { return m_info; }
    [[nodiscard]] DeviceIo& io() const { return *m_io; }
    [[nodiscard]] std::uint32_t bufferType() const;

    /// 0, or the errno.
    template <class Argument>
    int ask(unsigned long request, Argument& argument) const {
        return m_io->control(request, &argument);
    }

    /// The same, with a failure explained. `name` is the request's.
    template <class Argument>
    Status require(unsigned long request, std::string_view name, Argument& argument) const {
        const int problem = ask(request, argument);
        return problem == 0 ? Status() : fail(error(name, problem));
    }

    [[nodiscard]] Error error(std::string_view step, int errorNumber) const;

private:
    Device(std::unique_ptr<DeviceIo> io, DeviceInfo info) : m_io(std::move(io)), m_info(std::move(info)) {}

    std::unique_ptr<DeviceIo> m_io;
    DeviceInfo m_info;
};

/// A driver's fixed-size text field, which need not end in a zero.
std::string driverText(std::span<const std::uint8_t> field);

struct DeviceList {
    std::vector<DeviceInfo> cameras;
    std::vector<Error> problems; ///< Of nodes that could not be opened.
};

/// The capture nodes among /dev/video*, in numeric order.
DeviceList listDevices();

struct DeviceEvents {
    bool sourceChanged = false;
    bool controlsChanged = false;
};

/// Takes all pending events.
DeviceEvents takeEvents(const Device& device);

} // namespace framescope
