#include "core/capture/remote/remote_machine.hpp"

#include "core/capture/device_errors.hpp"
#include "core/capture/ioctl_log.hpp"
#include "core/capture/remote/remote_io.hpp"

namespace framescope::remote {
namespace {

/// A node's path goes into messages, and into commands for the user to run.
bool isNumberedNode(std::string_view path) {
    constexpr std::size_t mostDigits = 9;
    return std::ranges::any_of(std::array{videoNodePrefix, mediaNodePrefix, subDevicePrefix},
                               [&](std::string_view prefix) {
                                   return path.starts_with(prefix) && path.size() <= prefix.size() + mostDigits &&
                                          path.find_first_not_of("0123456789", prefix.size()) == std::string_view::npos;
                               });
}

class RemoteMachine final : public Machine {
public:
    RemoteMachine(std::shared_ptr<Link> link, RemoteAddress address)
        : m_link(std::move(link)), m_address(std::move(address)) {}

    [[nodiscard]] Result<std::unique_ptr<DeviceIo>> open(const std::string& path, DeviceUse /*use*/) const override {
        Result<std::unique_ptr<DeviceIo>> io = openRemoteIo(m_link, path);
        // The helper's own words would send the user to this machine's list of cameras.
        if (!io && io.error().code == ErrorCode::NotFound) {
            io = fail(deviceError(nameOf(path), "open", ENOENT));
        }
        return withIoctlLog(std::move(io), nameOf(path));
    }

    [[nodiscard]] std::vector<DeviceNode> nodes() const override {
        constexpr std::size_t mostNodes = 2048;
        auto nodes = m_link->ask<std::vector<DeviceNode>>(Kind::ListNodes).value_or(std::vector<DeviceNode>());
        if (nodes.size() > mostNodes || !std::ranges::all_of(nodes, &isNumberedNode, &DeviceNode::path)) {
            m_link->abandon("its list of devices is malformed");
            return {};
        }
        return nodes;
    }

    [[nodiscard]] std::optional<DeviceNumber> numberOf(const std::string& path) const override {
        return m_link->ask<std::optional<DeviceNumber>>(Kind::NumberOf, path).value_or(std::nullopt);
    }

    [[nodiscard]] Result<std::vector<KernelLine>> kernelLog() const override {
        return m_link->ask<std::vector<KernelLine>>(Kind::KernelLog);
    }

    [[nodiscard]] std::string system() const override { return m_link->system(); }
    [[nodiscard]] std::string nameOf(const std::string& path) const override { return m_address.urlOf(path); }
    [[nodiscard]] Status checkConnection() const override { return m_link->check(); }

private:
    std::shared_ptr<Link> m_link;
    RemoteAddress m_address;
};

} // namespace

MachinePtr machineBehind(std::shared_ptr<Link> link, RemoteAddress address) {
    return std::make_shared<RemoteMachine>(std::move(link), std::move(address));
}

} // namespace framescope::remote
