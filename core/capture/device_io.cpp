#include "core/capture/device_io.hpp"

#include "core/capture/buffer_queue.hpp"

#include <linux/videodev2.h>

namespace framescope {

std::uint32_t controlAfter(std::uint32_t id) {
    return id | V4L2_CTRL_FLAG_NEXT_CTRL | V4L2_CTRL_FLAG_NEXT_COMPOUND;
}

std::size_t DeviceIo::controlAll(std::span<Ioctl> ioctls, Batch batch) {
    const auto queryOf = [](const Ioctl& ioctl) { return static_cast<v4l2_query_ext_ctrl*>(ioctl.argument); };
    for (std::size_t index = 0; index < ioctls.size(); ++index) {
        Ioctl& ioctl = ioctls[index];
        if (batch == Batch::ControlChain && index > 0) {
            queryOf(ioctl)->id = controlAfter(queryOf(ioctls[index - 1])->id);
        }
        ioctl.problem = control(ioctl.request, ioctl.argument);
        if (ioctl.problem != 0 && batch != Batch::Independent) {
            return index + 1;
        }
    }
    return ioctls.size();
}

std::unique_ptr<BufferQueue> DeviceIo::remoteQueue(const QueueSetUp& /*setUp*/) {
    return nullptr;
}

} // namespace framescope
