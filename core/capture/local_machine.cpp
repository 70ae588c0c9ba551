#include "core/base/text.hpp"
#include "core/capture/machine.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <map>
#include <system_error>

namespace framescope {
namespace {

std::optional<DeviceNode> characterDeviceAt(const std::string& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0 || !S_ISCHR(status.st_mode)) {
        return std::nullopt;
    }
    return DeviceNode{.path = path,
                      .number = {major(status.st_rdev), minor(status.st_rdev)},
                      .stamp = static_cast<std::int64_t>(status.st_ino)};
}

/// A record of /dev/kmsg is "priority,sequence,microseconds,flags;text", and then lines of keys.
std::optional<KernelLine> kernelLineIn(std::string_view record) {
    const std::size_t semicolon = record.find(';');
    const std::vector<std::string_view> head = split(record.substr(0, semicolon), ",");
    if (semicolon == std::string_view::npos || head.size() < 3) {
        return std::nullopt;
    }
    const std::string_view rest = record.substr(semicolon + 1);
    return KernelLine{.sequence = parseInteger(head[1]).value_or(0),
                      .time = std::chrono::microseconds(parseInteger(head[2]).value_or(0)),
                      .text = std::string(rest.substr(0, rest.find('\n')))};
}

class LocalMachine final : public Machine {
public:
    explicit LocalMachine(NodeOpener opener) : m_open(opener) {}

    [[nodiscard]] Result<std::unique_ptr<DeviceIo>> open(const std::string& path, DeviceUse use) const override {
        return m_open(path, use);
    }

    [[nodiscard]] std::vector<DeviceNode> nodes() const override {
        std::map<std::pair<std::string_view, std::int64_t>, DeviceNode> ordered;
        std::error_code ignored;
        for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
            const std::string path = entry.path().string();
            for (const std::string_view prefix : {videoNodePrefix, mediaNodePrefix, subDevicePrefix}) {
                const auto number = path.starts_with(prefix) ? parseInteger(path.substr(prefix.size())) : std::nullopt;
                if (const auto node = number ? characterDeviceAt(path) : std::nullopt) {
                    ordered[{prefix, *number}] = *node;
                }
            }
        }
        std::vector<DeviceNode> nodes;
        nodes.reserve(ordered.size());
        for (const auto& [key, node] : ordered) {
            nodes.push_back(node);
        }
        return nodes;
    }

    [[nodiscard]] std::optional<DeviceNumber> numberOf(const std::string& path) const override {
        const std::optional<DeviceNode> node = characterDeviceAt(path);
        return node ? std::optional(node->number) : std::nullopt;
    }

    [[nodiscard]] Result<std::vector<KernelLine>> kernelLog() const override {
        const Descriptor log(::open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC));
        if (!log) {
            return fail(ErrorCode::Forbidden, "The kernel log cannot be read ({}). `sudo dmesg` shows it.",
                        std::generic_category().message(errno));
        }
        // A driver in trouble can write lines as fast as they are read.
        constexpr int mostRecords = 100'000;
        constexpr std::size_t longestRecord = 8192;
        std::array<char, longestRecord> record{};
        std::vector<KernelLine> lines;
        for (int count = 0; count < mostRecords; ++count) {
            const ssize_t length = ::read(log.get(), record.data(), record.size());
            // EPIPE says that old records were overwritten meanwhile.
            if (length < 0 && (errno == EPIPE || errno == EINTR)) {
                continue;
            }
            if (length <= 0) {
                break;
            }
            if (std::optional<KernelLine> line = kernelLineIn({record.data(), static_cast<std::size_t>(length)})) {
                lines.push_back(std::move(*line));
            }
        }
        return lines;
    }

    [[nodiscard]] std::string system() const override {
        utsname names{};
        ::uname(&names);
        return printable(
            fmt::format("{} {} {}", std::data(names.sysname), std::data(names.release), std::data(names.machine)));
    }

private:
    NodeOpener m_open;
};

} // namespace

MachinePtr localMachine(NodeOpener opener) {
    return std::make_shared<LocalMachine>(opener);
}

} // namespace framescope
