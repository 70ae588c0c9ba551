#include "core/capture/ioctl_log.hpp"

#include "core/base/text.hpp"
#include "core/capture/ioctl_text.hpp"

#include <atomic>
#include <system_error>

namespace framescope {
namespace {

std::atomic<IoctlLog> currentIoctlLog = nullptr;

std::string errnoText(int errorNumber) {
    return fmt::format("errno {} ({})", errorNumber, std::generic_category().message(errorNumber));
}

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
