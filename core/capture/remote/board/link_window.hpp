#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <optional>

namespace framescope::remote {

/// How many bytes of frames may be on their way. ssh and TCP would buffer megabytes, behind which a control's answer
/// and the next frame would wait for seconds. So the window grows only while that adds no delay, as in LEDBAT (RFC
/// 6817).
class LinkWindow {
public:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] bool hasRoom() const { return m_onTheirWay < m_window; }
    [[nodiscard]] std::size_t pieceBytes() const;

    void sent(std::size_t bytes, Clock::time_point now);
    /// The oldest piece on its way has arrived.
    void received(Clock::time_point now);

private:
    static constexpr std::int64_t narrowest = 16 << 10;

    struct Piece {
        std::int64_t bytes = 0;
        Clock::time_point sentAt;
    };

    std::deque<Piece> m_pieces;
    std::int64_t m_onTheirWay = 0;
    std::int64_t m_window = narrowest;
    std::optional<Clock::duration> m_shortestTrip;
};

} // namespace framescope::remote
