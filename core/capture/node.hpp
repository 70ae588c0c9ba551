#pragma once

#include "core/capture/device_errors.hpp"
#include "core/capture/device_io.hpp"
#include "core/format/layout.hpp"

#include <string>
#include <vector>

namespace framescope {

/// An open device node: a video node, a sub-device or a media device. One thread uses it at a time.
class Node {
public:
    Node(std::unique_ptr<DeviceIo> io, std::string path, NodeRole role)
        : m_io(std::move(io)), m_path(std::move(path)), m_role(role) {}

    [[nodiscard]] const std::string& path() const { return m_path; }
    [[nodiscard]] DeviceIo& io() const { return *m_io; }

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

    /// Asks an enumerating ioctl for index 0, 1, ... until it fails. A broken driver may never do so.
    template <class Entry>
    [[nodiscard]] std::vector<Entry> enumerate(unsigned long request, const Entry& question) const {
        constexpr std::uint32_t mostEntries = 1024;
        std::vector<Entry> entries;
        for (std::uint32_t index = 0; index < mostEntries; ++index) {
            Entry entry = question;
            entry.index = index;
            if (ask(request, entry) != 0) {
                break;
            }
            entries.push_back(entry);
        }
        return entries;
    }

    [[nodiscard]] Error error(std::string_view step, int errorNumber) const;

private:
    std::unique_ptr<DeviceIo> m_io;
    std::string m_path;
    NodeRole m_role;
};

/// A driver's fixed-size text field, which need not end in a zero.
std::string rawDriverText(std::span<const char> field);
/// The same, made printable.
std::string driverText(std::span<const std::uint8_t> field);

/// A side past the limit stays past it, so that the size is refused and not misread.
Size sizeFromDriver(std::uint32_t width, std::uint32_t height);

struct DeviceEvents {
    bool sourceChanged = false;
    bool controlsChanged = false;

    void add(DeviceEvents more) {
        sourceChanged = sourceChanged || more.sourceChanged;
        controlsChanged = controlsChanged || more.controlsChanged;
    }
};

/// Takes all pending events.
DeviceEvents takeEvents(const Node& node);

} // namespace framescope
