// What framescope sends to a board and starts there. It speaks the protocol on its standard input and output.
#include "core/capture/descriptor_io.hpp"
#include "core/capture/remote/board/server.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>

namespace framescope::remote {
namespace {

struct PlainCalls {
    static constexpr auto ioctl = &::ioctl;
    static constexpr auto mmap = &::mmap;
    static constexpr auto munmap = &::munmap;
    static constexpr auto read = &::read;
    static constexpr auto close = &::close;
};

Result<std::unique_ptr<DeviceIo>> openPlainly(const std::string& path, DeviceUse /*use*/) {
    return DescriptorIo<PlainCalls>::open(path);
}

} // namespace
} // namespace framescope::remote

int main() {
    using namespace framescope;
    std::signal(SIGPIPE, SIG_IGN);
    remote::BoardServer server(localMachine(&remote::openPlainly), STDIN_FILENO, STDOUT_FILENO);
    const Error end = server.serve();
    // A thread may be stuck in a driver. The kernel closes the devices without waiting for the server to be destroyed.
    ::_exit(end.code == ErrorCode::Disconnected ? 0 : 1);
}
