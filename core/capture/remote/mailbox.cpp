#include "core/capture/remote/mailbox.hpp"

#include "core/capture/remote/channel.hpp"

#include <poll.h>

namespace framescope::remote {

Mailbox::News Mailbox::takeWithoutWaiting() {
    const std::scoped_lock lock(m_mutex);
    m_arrival.clear();
    News news{.isOnItsWay = m_begun.has_value(), .hasMore = m_parcels.size() > 1};
    // Acting on an event takes round trips, and whoever did that after each frame would never catch up.
    if (!news.hasMore) {
        news.ready = std::exchange(m_ready, 0);
    }
    if (m_parcels.empty()) {
        news.hasEnded = m_hasEnded;
        return news;
    }
    m_cost -= m_parcels.front().cost();
    news.parcel = std::move(m_parcels.front());
    m_parcels.pop_front();
    return news;
}

Mailbox::News Mailbox::take(const Wake* wake, int timeoutMs) {
    News news = takeWithoutWaiting();
    if (news.parcel || news.ready != 0 || news.hasEnded) {
        return news;
    }
    waitFor(m_arrival.descriptor(), POLLIN, wake, timeoutMs);
    return takeWithoutWaiting();
}

Status Mailbox::begin(ParcelStart start) {
    {
        const std::scoped_lock lock(m_mutex);
        if (m_begun || start.bodyLength > longestParcel || m_cost >= mostUntakenBytes) {
            return breach("a frame is too long, or comes out of turn");
        }
        m_begun = {
            .head = std::move(start.head), .body = Bytes(start.bodyLength), .skippedBefore = start.skippedBefore};
        m_filled = 0;
    }
    // One with no body is whole already.
    notePiece(0);
    return {};
}

Result<std::span<std::uint8_t>> Mailbox::roomFor(std::size_t length) {
    const std::scoped_lock lock(m_mutex);
    if (!m_begun || length == 0 || length > m_begun->body.size() - m_filled) {
        return breach("a piece does not fit its frame");
    }
    return std::span(m_begun->body).subspan(m_filled, length);
}

void Mailbox::notePiece(std::size_t length) {
    const std::scoped_lock lock(m_mutex);
    m_filled += length;
    if (m_begun && m_filled == m_begun->body.size()) {
        m_cost += m_begun->cost();
        m_parcels.push_back(std::move(*m_begun));
        m_begun.reset();
        m_arrival.signal();
    }
}

void Mailbox::noteReady(short events) {
    const std::scoped_lock lock(m_mutex);
    m_ready = static_cast<short>(m_ready | events);
    m_arrival.signal();
}

void Mailbox::end() {
    const std::scoped_lock lock(m_mutex);
    m_hasEnded = true;
    m_arrival.signal();
}

} // namespace framescope::remote
