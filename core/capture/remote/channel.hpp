#pragma once

#include "core/capture/remote/protocol.hpp"

#include <sys/uio.h>

#include <atomic>
#include <mutex>

namespace framescope::remote {

struct Header {
    Kind kind = Kind::Heartbeat;
    Id id = 0;
    std::uint32_t length = 0;
};

/// The error for a message that makes no sense. Like a channel's own, its text is a clause about the link.
tl::unexpected<Error> breach(std::string_view what);

/// Messages over a pair of descriptors, which stay the caller's and are made non-blocking. Each message ends in a seal,
/// so that one into which another program has written is never taken for whole.
class Channel {
public:
    /// It fails after waiting for `patience` without a byte moving.
    Channel(int input, int output, std::chrono::milliseconds patience);

    /// Any thread may call these two. Once it is interrupted, nothing waits any more.
    Status send(Kind kind, Id id, ByteSpan body = {});
    void interrupt() {
        m_isInterrupted = true;
        m_interrupt.signal();
    }

    /// One thread receives: a header, and then its body by either of the others.
    Result<Header> receiveHeader();
    Result<Bytes> receiveBody(const Header& header);
    Status receiveBodyInto(std::span<std::uint8_t> body);

private:
    using Parts = std::span<iovec>;

    [[nodiscard]] Status moveAll(Parts parts, short direction) const;
    [[nodiscard]] std::int64_t moveSome(Parts parts, short direction) const;

    int m_input;
    int m_output;
    bool m_writesToSocket;
    std::chrono::milliseconds m_patience;
    std::atomic<bool> m_isInterrupted = false;
    Wake m_interrupt;
    std::mutex m_sending;
};

} // namespace framescope::remote
