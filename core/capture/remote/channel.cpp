#include "core/capture/remote/channel.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <array>

namespace framescope::remote {
namespace {

/// No text has these bytes.
constexpr std::uint32_t headerMark = 0xF5C0'9E00;
constexpr std::uint32_t sealMark = 0x9EF5'81C0;
constexpr std::uint32_t kindMask = 0xFF;

/// The mark with the kind in its low byte, the id, and the length.
using HeaderWords = std::array<std::uint32_t, 3>;

bool isSocket(int descriptor) {
    struct stat status{};
    return ::fstat(descriptor, &status) == 0 && S_ISSOCK(status.st_mode);
}

tl::unexpected<Error> noise() {
    return fail(ErrorCode::Corrupt, "something else has written into it, as a program that the login starts in the "
                                    "background may");
}

std::span<iovec> withoutFirstBytes(std::span<iovec> parts, std::size_t count) {
    while (!parts.empty() && count >= parts.front().iov_len) {
        count -= parts.front().iov_len;
        parts = parts.subspan(1);
    }
    if (!parts.empty()) {
        parts.front() = {static_cast<char*>(parts.front().iov_base) + count, parts.front().iov_len - count};
    }
    return parts;
}

} // namespace

tl::unexpected<Error> breach(std::string_view what) {
    return fail(ErrorCode::Corrupt, "the other side broke the protocol ({})", what);
}

Channel::Channel(int input, int output, std::chrono::milliseconds patience)
    : m_input(input), m_output(output), m_writesToSocket(isSocket(output)), m_patience(patience) {
    for (const int descriptor : {input, output}) {
        ::fcntl(descriptor, F_SETFL, ::fcntl(descriptor, F_GETFL) | O_NONBLOCK);
    }
}

std::int64_t Channel::moveSome(Parts parts, short direction) const {
    const auto count = static_cast<int>(parts.size());
    if (direction == POLLIN) {
        return ::readv(m_input, parts.data(), count);
    }
    // Only a socket can be written to without the risk of SIGPIPE. The helper, which may have pipes, ignores it.
    const msghdr message{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
    return m_writesToSocket ? ::sendmsg(m_output, &message, MSG_NOSIGNAL) : ::writev(m_output, parts.data(), count);
}

Status Channel::moveAll(Parts parts, short direction) const {
    using Clock = std::chrono::steady_clock;
    auto lastProgress = Clock::now();
    while (!parts.empty()) {
        const std::int64_t moved = moveSome(parts, direction);
        if (moved > 0) {
            parts = withoutFirstBytes(parts, static_cast<std::size_t>(moved));
            lastProgress = Clock::now();
            continue;
        }
        if (moved == 0 || (errno != EAGAIN && errno != EINTR) || m_isInterrupted) {
            return fail(ErrorCode::Disconnected, "it was closed");
        }
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(lastProgress + m_patience - Clock::now());
        if (left.count() <= 0) {
            return fail(ErrorCode::NoSignal, "nothing has crossed it for {} seconds",
                        std::chrono::ceil<std::chrono::seconds>(m_patience).count());
        }
        waitFor(direction == POLLIN ? m_input : m_output, direction, &m_interrupt, static_cast<int>(left.count()));
    }
    return {};
}

Status Channel::send(Kind kind, Id id, ByteSpan body) {
    const auto length = static_cast<std::uint32_t>(body.size());
    HeaderWords words = {headerMark | static_cast<std::uint32_t>(kind), id, length};
    std::uint32_t seal = sealMark ^ length;
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): an iovec serves for reading too.
    auto* bytes = const_cast<std::uint8_t*>(body.data());
    std::array parts = {iovec{words.data(), sizeof(words)}, iovec{bytes, body.size()}, iovec{&seal, sizeof(seal)}};
    const std::scoped_lock lock(m_sending);
    return moveAll(parts, POLLOUT);
}

Result<Header> Channel::receiveHeader() {
    HeaderWords words{};
    std::array parts = {iovec{words.data(), sizeof(words)}};
    FS_CHECK(moveAll(parts, POLLIN));
    const auto [markAndKind, id, length] = words;
    if ((markAndKind & ~kindMask) != headerMark) {
        return noise();
    }
    if (length > longestMessage) {
        return breach("a message is too long");
    }
    return Header{.kind = static_cast<Kind>(markAndKind & kindMask), .id = id, .length = length};
}

Status Channel::receiveBodyInto(std::span<std::uint8_t> body) {
    std::uint32_t seal = 0;
    std::array parts = {iovec{body.data(), body.size()}, iovec{&seal, sizeof(seal)}};
    FS_CHECK(moveAll(parts, POLLIN));
    return seal == (sealMark ^ body.size()) ? Status() : noise();
}

Result<Bytes> Channel::receiveBody(const Header& header) {
    Bytes body(header.length);
    FS_CHECK(receiveBodyInto(body));
    return body;
}

} // namespace framescope::remote
