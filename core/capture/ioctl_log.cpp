#include "core/capture/ioctl_log.hpp"

#include "core/base/text.hpp"
#include "core/capture/buffer_queue.hpp"
#include "core/capture/ioctl_text.hpp"

#include <atomic>
#include <system_error>

namespace framescope {
namespace {

std::atomic<IoctlLog> currentIoctlLog = nullptr;

std::string errnoText(int errorNumber) {
    return fmt::format("errno {} ({})", errorNumber, std::generic_category().message(errorNumber));
}

/// The ioctls on another machine's buffers are made there. This logs what came of them.
class LoggingQueue final : public BufferQueue {
public:
    LoggingQueue(std::unique_ptr<BufferQueue> queue, std::string name, IoctlLog log)
        : m_queue(std::move(queue)), m_name(std::move(name)), m_log(log) {}

    std::optional<QueueFailure> start() override {
        std::optional<QueueFailure> failure = m_queue->start();
        m_log(failure ? lineOf(*failure) : m_name + ": VIDIOC_REQBUFS to VIDIOC_STREAMON, on that machine = ok");
        return failure;
    }

    QueueItem next(const Wake* wake, int timeoutMs) override {
        QueueItem item = m_queue->next(wake, timeoutMs);
        if (item.failure) {
            m_log(lineOf(*item.failure));
        } else if (item.buffer) {
            const CaptureInfo capture = item.buffer->capture.value_or(CaptureInfo());
            m_log(fmt::format("{}: a buffer came {{sequence={} flags={:#x} bytes={} skipped_before={}}}", m_name,
                              capture.sequence, capture.flags, item.buffer->bytes.size(), item.skipped));
        }
        return item;
    }

    void giveBack(bool isInDoubt) override { m_queue->giveBack(isInDoubt); }

private:
    [[nodiscard]] std::string lineOf(const QueueFailure& failure) const {
        return fmt::format("{}: {} = {}", m_name, failure.step, errnoText(failure.errorNumber));
    }

    std::unique_ptr<BufferQueue> m_queue;
    std::string m_name;
    IoctlLog m_log;
};

class LoggingIo final : public DeviceIo {
public:
    LoggingIo(std::unique_ptr<DeviceIo> io, std::string name, IoctlLog log)
        : m_io(std::move(io)), m_name(std::move(name)), m_log(log) {}

    int control(unsigned long request, void* argument) override {
        const std::string asked = describeIoctlArgument(request, argument);
        const int problem = m_io->control(request, argument);
        std::string result = problem == 0 ? "ok" : errnoText(problem);
        const std::string answered = problem == 0 ? describeIoctlArgument(request, argument) : asked;
        if (answered != asked) {
            result += fmt::format(" {{{}}}", answered);
        }
        m_log(fmt::format("{}: {}({}) = {}", m_name, nameOfIoctl(request), ioctlTakesInput(request) ? asked : "",
                          result));
        return problem;
    }

    std::span<std::uint8_t> map(std::size_t length, std::int64_t offset) override { return m_io->map(length, offset); }
    void unmap(std::span<std::uint8_t> memory) override { m_io->unmap(memory); }

    std::int64_t read(std::span<std::uint8_t> into) override {
        const std::int64_t count = m_io->read(into);
        const std::string result = count >= 0 ? std::to_string(count) : errnoText(static_cast<int>(-count));
        m_log(fmt::format("{}: read({} bytes) = {}", m_name, into.size(), result));
        return count;
    }

    short wait(short events, const Wake* wake, int timeoutMs) override { return m_io->wait(events, wake, timeoutMs); }

    std::unique_ptr<BufferQueue> remoteQueue(const QueueSetUp& setUp) override {
        std::unique_ptr<BufferQueue> queue = m_io->remoteQueue(setUp);
        return queue ? std::make_unique<LoggingQueue>(std::move(queue), m_name, m_log) : nullptr;
    }

    [[nodiscard]] Status checkConnection() const override { return m_io->checkConnection(); }

private:
    std::unique_ptr<DeviceIo> m_io;
    std::string m_name;
    IoctlLog m_log;
};

} // namespace

void setIoctlLog(IoctlLog log) {
    currentIoctlLog = log;
}

Result<std::unique_ptr<DeviceIo>> withIoctlLog(Result<std::unique_ptr<DeviceIo>> opened, const std::string& path) {
    const IoctlLog log = currentIoctlLog;
    if (log == nullptr) {
        return opened;
    }
    log(fmt::format("{}: open() = {}", printable(path), opened ? "ok" : opened.error().message));
    FS_CHECK(opened);
    return std::make_unique<LoggingIo>(std::move(*opened), printable(path), log);
}

} // namespace framescope
