#include "tests/support/linked_board.hpp"

#include "core/capture/remote/board/server.hpp"
#include "core/capture/remote/remote_machine.hpp"
#include "tests/support/suite.hpp"

#include <sys/socket.h>

namespace framescope::test {
namespace {

class BareSocket final : public remote::Carrier {
public:
    explicit BareSocket(Descriptor socket) : m_socket(std::move(socket)) {}

    [[nodiscard]] int socket() const override { return m_socket.get(); }
    std::string hangUp() override {
        ::shutdown(m_socket.get(), SHUT_RDWR);
        return {};
    }

private:
    Descriptor m_socket;
};

} // namespace

SocketPair::SocketPair() {
    std::array ends = {-1, -1};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw TestFailure("there is no socket");
    }
    programs = Descriptor(ends[0]);
    boards = Descriptor(ends[1]);
}

Result<std::shared_ptr<remote::Link>> SocketPair::openLink() {
    return remote::Link::open(std::make_unique<BareSocket>(std::move(programs)), "ssh://board");
}

LinkedBoard::LinkedBoard(MachinePtr served)
    : m_helper([served = std::move(served), socket = m_sockets.boards.get()] {
          remote::BoardServer(served, socket, socket).serve();
          ::shutdown(socket, SHUT_RDWR);
      }),
      m_link(must(m_sockets.openLink())) {}

MachinePtr LinkedBoard::machine() const {
    return remote::machineBehind(m_link, {.host = "board"});
}

void LinkedBoard::cut() {
    ::shutdown(m_sockets.boards.get(), SHUT_RDWR);
    m_helper = {};
}

} // namespace framescope::test
