#include "core/capture/remote/board/link_window.hpp"

#include <algorithm>

namespace framescope::remote {
namespace {

constexpr std::int64_t widestWindow = 4 << 20;
constexpr std::int64_t longestPiece = 256 << 10;
constexpr std::int64_t shortestPiece = 4 << 10;
/// With fewer, a piece's own crossing would pass for a queue, and keep the window too narrow for a long link.
constexpr std::int64_t piecesInWindow = 16;
/// What pieces may spend waiting in buffers. Less could not be told from a busy processor.
constexpr std::chrono::milliseconds toleratedDelay{20};

} // namespace

std::size_t LinkWindow::pieceBytes() const {
    return static_cast<std::size_t>(std::clamp(m_window / piecesInWindow, shortestPiece, longestPiece));
}

void LinkWindow::sent(std::size_t bytes, Clock::time_point now) {
    m_pieces.push_back({static_cast<std::int64_t>(bytes), now});
    m_onTheirWay += m_pieces.back().bytes;
}

void LinkWindow::received(Clock::time_point now) {
    if (m_pieces.empty()) {
        return;
    }
    const Piece piece = m_pieces.front();
    m_pieces.pop_front();
    const bool wasInUse = m_onTheirWay >= m_window / 2;
    m_onTheirWay -= piece.bytes;

    const Clock::duration trip = now - piece.sentAt;
    const Clock::duration shortest = std::min(trip, m_shortestTrip.value_or(trip));
    m_shortestTrip = shortest;
    // Over one round trip, the window grows or shrinks by a quarter.
    const std::int64_t step = piece.bytes / 4;
    if (trip - shortest > toleratedDelay) {
        m_window = std::max(m_window - step, narrowest);
    } else if (wasInUse) {
        m_window = std::min(m_window + step, widestWindow);
    }
}

} // namespace framescope::remote
