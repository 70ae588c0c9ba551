#include "core/capture/node.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {

std::uint32_t ownCapabilities(const v4l2_capability& reply) {
    return (reply.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? reply.device_caps : reply.capabilities;
}

std::uint32_t Node::capabilities() const {
    if (v4l2_capability reply{}; m_capabilities == 0 && ask(VIDIOC_QUERYCAP, reply) == 0) {
        m_capabilities = ownCapabilities(reply);
    }
    return m_capabilities;
}

void Node::askAll(std::span<Ioctl> ioctls) const {
    while (!ioctls.empty()) {
        ioctls = ioctls.subspan(m_io->controlAll(ioctls, Batch::Independent));
    }
}

Error Node::absence() const {
    const Status connected = m_io->checkConnection();
    return connected ? disconnection(m_path) : connected.error();
}

Error Node::error(std::string_view step, int errorNumber) const {
    // Pipeline drivers also give ENODEV for a missing link. A node that is really gone gives it for every request.
    v4l2_capability capability{};
    const bool isGone =
        errorNumber == ENODEV && (m_role != NodeRole::InPipeline || ask(VIDIOC_QUERYCAP, capability) == ENODEV);
    return isGone ? absence() : deviceError(m_path, step, errorNumber, m_role);
}

std::string rawDriverText(std::span<const char> field) {
    return {field.begin(), std::ranges::find(field, 0)};
}

std::string driverText(std::span<const std::uint8_t> field) {
    return printable(std::string(field.begin(), std::ranges::find(field, 0)));
}

Size sizeFromDriver(std::uint32_t width, std::uint32_t height) {
    const auto side = [](std::uint32_t length) {
        return static_cast<int>(std::min<std::int64_t>(length, maxSide + 1));
    };
    return {side(width), side(height)};
}

} // namespace framescope
