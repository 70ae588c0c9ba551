#include "tests/support/fake_camera.hpp"

#include <linux/videodev2.h>
#include <poll.h>

#include <cstring>

namespace framescope::test {
namespace {

class FakeIo final : public DeviceIo {
public:
    explicit FakeIo(FakeCamera camera) : m_camera(std::move(camera)) {}

    int control(unsigned long request, void* argument) override {
        switch (request) {
        case VIDIOC_QUERYCAP: {
            auto* reply = static_cast<v4l2_capability*>(argument);
            std::ranges::copy(std::string_view("<b>Fake</b> & Co"), reply->card);
            reply->capabilities =
                V4L2_CAP_VIDEO_CAPTURE | (m_camera.isReadOnly ? V4L2_CAP_READWRITE : V4L2_CAP_STREAMING);
            return 0;
        }
        case VIDIOC_ENUM_FMT: {
            auto* entry = static_cast<v4l2_fmtdesc*>(argument);
            entry->pixelformat = m_camera.fourcc;
            return entry->index == 0 ? 0 : EINVAL;
        }
        case VIDIOC_G_FMT:
        case VIDIOC_S_FMT:
            static_cast<v4l2_format*>(argument)->fmt.pix = {m_camera.width,  m_camera.height, m_camera.fourcc,
                                                            V4L2_FIELD_NONE, m_camera.stride, m_camera.bufferBytes};
            return 0;
        default: return m_camera.isReadOnly ? ENOTTY : controlBuffers(request, argument);
        }
    }

    std::span<std::uint8_t> map(std::size_t /*length*/, std::int64_t /*offset*/) override { return m_buffer; }
    void unmap(std::span<std::uint8_t> /*memory*/) override {}

    std::int64_t read(std::span<std::uint8_t> into) override {
        const QByteArray frame = m_camera.frames.takeFirst();
        std::memcpy(into.data(), frame.constData(), frame.size());
        return frame.size();
    }

    short wait(short events, const Wake* wake, int timeoutMs) override {
        return (events & POLLIN) != 0 && !m_camera.frames.isEmpty() ? short{POLLIN} : waitFor(-1, 0, wake, timeoutMs);
    }

private:
    int controlBuffers(unsigned long request, void* argument) {
        auto* buffer = static_cast<v4l2_buffer*>(argument);
        switch (request) {
        case VIDIOC_REQBUFS: static_cast<v4l2_requestbuffers*>(argument)->count = 1; return 0;
        case VIDIOC_QUERYBUF: buffer->length = m_camera.bufferBytes; return 0;
        case VIDIOC_DQBUF:
            buffer->sequence = m_sequence++;
            buffer->bytesused = static_cast<std::uint32_t>(read(m_buffer));
            return 0;
        case VIDIOC_STREAMON: return m_camera.streamOnError;
        case VIDIOC_QBUF:
        case VIDIOC_STREAMOFF: return 0;
        default: return ENOTTY;
        }
    }

    FakeCamera m_camera;
    std::vector<std::uint8_t> m_buffer = std::vector<std::uint8_t>(m_camera.bufferBytes);
    std::uint32_t m_sequence = 0;
};

} // namespace

std::unique_ptr<DeviceIo> FakeCamera::io() const {
    return std::make_unique<FakeIo>(*this);
}

Result<Device> FakeCamera::open() const {
    return Device::adopt(io(), "/dev/fake");
}

} // namespace framescope::test
