#include "core/capture/remote/remote_io.hpp"

#include "core/capture/remote/ioctl_argument.hpp"
#include "core/capture/remote/remote_queue.hpp"

#include <linux/videodev2.h>
#include <poll.h>

namespace framescope::remote {
namespace {

class RemoteIo final : public DeviceIo {
public:
    explicit RemoteIo(std::shared_ptr<Link> link) : m_node(std::move(link)) {}

    Status open(const std::string& path) {
        FS_CHECK(m_node.open<Nothing>(Kind::OpenNode, path));
        return {};
    }

    int control(unsigned long request, void* argument) override {
        // Sub-devices are asked for events several times a second, and the board says when there is one.
        if (request == VIDIOC_DQEVENT && m_isWatched && wait(POLLPRI, nullptr, 0) == 0) {
            return ENOENT;
        }
        std::array ioctls = {Ioctl{request, argument}};
        controlAll(ioctls, Batch::Independent);
        if (request == VIDIOC_DQEVENT && ioctls[0].problem != 0) {
            watch();
        }
        return ioctls[0].problem;
    }

    std::size_t controlAll(std::span<Ioctl> ioctls, Batch batch) override {
        // An ioctl may cause an event, which the next VIDIOC_DQEVENT must find even if word of it is still on its way.
        m_isWatched = false;
        IoctlRequest request{.node = m_node.id(), .batch = batch};
        std::vector<IoctlArgument> arguments;
        for (const Ioctl& ioctl : ioctls.first(std::min(ioctls.size(), mostIoctlsInRequest))) {
            const std::optional<std::uint8_t> number = numberOfIoctl(ioctl.request);
            if (!number) {
                throw std::logic_error(fmt::format("The ioctl {:#x} is not in the protocol's table.", ioctl.request));
            }
            arguments.push_back(IoctlArgument::over(*number, ioctl.argument));
            request.calls.push_back({.number = *number, .argument = arguments.back().bytes()});
        }
        if (ioctls.empty()) {
            return 0;
        }
        const auto made = m_node.link()->ask<std::vector<IoctlCall>>(Kind::Ioctls, request);
        if (made && adoptAnswers(*made, arguments, ioctls)) {
            return made->size();
        }
        if (made || made.error().code != ErrorCode::Cancelled) {
            m_node.link()->abandon("the answer to an ioctl does not fit it");
        }
        ioctls.front().problem = ENODEV;
        return 1;
    }

    /// Buffers are handled by remoteQueue().
    std::span<std::uint8_t> map(std::size_t /*length*/, std::int64_t /*offset*/) override { return {}; }
    void unmap(std::span<std::uint8_t> /*memory*/) override {}
    std::int64_t read(std::span<std::uint8_t> /*into*/) override { return -EINVAL; }

    /// Only for events.
    short wait(short /*events*/, const Wake* wake, int timeoutMs) override {
        watch();
        const Mailbox::News news = m_node.take(wake, timeoutMs);
        m_isWatched = news.ready == 0;
        return news.hasEnded ? short{POLLHUP} : news.ready;
    }

    std::unique_ptr<BufferQueue> remoteQueue(const QueueSetUp& setUp) override {
        m_isWatched = false;
        return remoteQueueOf(m_node.link(), m_node.id(), setUp);
    }

    [[nodiscard]] Status checkConnection() const override { return m_node.link()->check(); }

private:
    static bool adoptAnswers(const std::vector<IoctlCall>& made, const std::vector<IoctlArgument>& arguments,
                             std::span<Ioctl> ioctls) {
        bool fits = !made.empty() && made.size() <= arguments.size();
        for (std::size_t index = 0; fits && index < made.size(); ++index) {
            fits = arguments[index].overwrite(made[index].argument);
            ioctls[index].problem = made[index].problem;
        }
        return fits;
    }

    void watch() {
        if (!std::exchange(m_isWatched, true)) {
            m_node.tell(Kind::Watch);
        }
    }

    RemoteThing m_node;
    bool m_isWatched = false;
};

} // namespace

Result<std::unique_ptr<DeviceIo>> openRemoteIo(std::shared_ptr<Link> link, const std::string& path) {
    auto io = std::make_unique<RemoteIo>(std::move(link));
    FS_CHECK(io->open(path));
    return io;
}

} // namespace framescope::remote
