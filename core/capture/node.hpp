#pragma once

#include "core/capture/device_errors.hpp"
#include "core/capture/device_events.hpp"
#include "core/capture/device_io.hpp"
#include "core/format/layout.hpp"

#include <string>
#include <vector>

struct v4l2_capability; // NOLINT(readability-identifier-naming): the kernel names it.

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

    /// What a video node itself can do, as V4L2_CAP flags. Zero for any other. The driver is asked only once.
    [[nodiscard]] std::uint32_t capabilities() const;

    /// Makes every one of them.
    void askAll(std::span<Ioctl> ioctls) const;

    /// Asks an enumerating ioctl for index 0, 1, ... until it fails. A broken driver may never do so.
    template <class Entry>
    [[nodiscard]] std::vector<Entry> enumerate(unsigned long request, const Entry& question) const {
        constexpr std::size_t mostEntries = 1024;
        constexpr std::size_t entriesInBatch = 32;
        std::vector<Entry> entries;
        for (bool hasEnded = false; !hasEnded && entries.size() < mostEntries;) {
            const std::size_t known = entries.size();
            entries.resize(known + entriesInBatch, question);
            std::vector<Ioctl> ioctls;
            for (std::size_t index = known; index < entries.size(); ++index) {
                entries[index].index = static_cast<std::uint32_t>(index);
                ioctls.push_back({request, &entries[index]});
            }
            const std::size_t made = m_io->controlAll(ioctls, Batch::UntilFailure);
            hasEnded = ioctls[made - 1].problem != 0;
            entries.resize(known + made - (hasEnded ? 1 : 0));
        }
        return entries;
    }

    /// For a node that no longer answers: it was unplugged, or the link to its machine is lost.
    [[nodiscard]] Error absence() const;
    [[nodiscard]] Error error(std::string_view step, int errorNumber) const;

private:
    std::unique_ptr<DeviceIo> m_io;
    std::string m_path;
    NodeRole m_role;
    mutable std::uint32_t m_capabilities = 0;
};

/// The flags of the node itself. Those of the whole physical device would pass a webcam's metadata node for a camera.
std::uint32_t ownCapabilities(const v4l2_capability& reply);

/// A driver's fixed-size text field, which need not end in a zero.
std::string rawDriverText(std::span<const char> field);
/// The same, made printable.
std::string driverText(std::span<const std::uint8_t> field);

/// A side past the limit stays past it, so that the size is refused and not misread.
Size sizeFromDriver(std::uint32_t width, std::uint32_t height);

} // namespace framescope
