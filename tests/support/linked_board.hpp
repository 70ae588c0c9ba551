#pragma once

#include "core/capture/remote/link.hpp"

namespace framescope::test {

/// Two connected sockets, of which the first carries a link and the second stands for the board.
struct SocketPair {
    SocketPair();

    /// Call it once. It waits for the board's hello.
    Result<std::shared_ptr<remote::Link>> openLink();

    Descriptor programs;
    Descriptor boards;
};

/// A machine behind the helper's code, which runs on a thread here and is reached over a bare socket as ssh://board.
class LinkedBoard {
public:
    explicit LinkedBoard(MachinePtr served);
    LinkedBoard(const LinkedBoard&) = delete;
    LinkedBoard& operator=(const LinkedBoard&) = delete;
    ~LinkedBoard() { cut(); }

    [[nodiscard]] const std::shared_ptr<remote::Link>& link() const { return m_link; }
    [[nodiscard]] MachinePtr machine() const;

    /// Returns once the helper has ended.
    void cut();

private:
    SocketPair m_sockets;
    std::jthread m_helper;
    std::shared_ptr<remote::Link> m_link;
};

} // namespace framescope::test
