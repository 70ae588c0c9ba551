#include "core/capture/remote/board/outbox.hpp"

namespace framescope::remote {

Outbox::Outbox(Channel& channel) : m_channel(&channel), m_thread([this](const std::stop_token& stop) { run(stop); }) {}

void Outbox::post(Kind kind, Id id, Bytes body) {
    const std::scoped_lock lock(m_mutex);
    m_urgent.push_back({kind, id, std::move(body)});
    m_changed.notify_one();
}

void Outbox::open(Id id, const Holding& holding) {
    const std::scoped_lock lock(m_mutex);
    m_lanes.try_emplace(id, Lane{Backlog(holding)});
}

void Outbox::close(Id id) {
    const std::scoped_lock lock(m_mutex);
    m_lanes.erase(id);
}

template <class Change>
void Outbox::changeLane(Id id, Change change) {
    const std::scoped_lock lock(m_mutex);
    if (const auto lane = m_lanes.find(id); lane != m_lanes.end()) {
        change(lane->second);
        m_changed.notify_one();
    }
}

void Outbox::addFrame(Id id, Parcel frame) {
    changeLane(id, [&](Lane& lane) { lane.backlog.addFrame(std::move(frame)); });
}

void Outbox::add(Id id, Parcel parcel) {
    changeLane(id, [&](Lane& lane) { lane.backlog.add(std::move(parcel)); });
}

void Outbox::noteTaken(Id id, std::int64_t cost) {
    changeLane(id, [&](Lane& lane) { lane.untakenBytes -= std::clamp<std::int64_t>(cost, 0, lane.untakenBytes); });
}

void Outbox::noteReceived() {
    const std::scoped_lock lock(m_mutex);
    m_window.received(LinkWindow::Clock::now());
    m_changed.notify_one();
}

/// Lanes take turns.
std::map<Id, Outbox::Lane>::iterator Outbox::nextLane() {
    const auto maySend = [](const auto& entry) {
        return !entry.second.backlog.isEmpty() && entry.second.untakenBytes < mostUntakenBytes;
    };
    const auto later = std::find_if(m_lanes.upper_bound(m_parcelId), m_lanes.end(), maySend);
    return later != m_lanes.end() ? later : std::ranges::find_if(m_lanes, maySend);
}

bool Outbox::hasWork() {
    if (!m_lanes.contains(m_parcelId)) {
        m_unsent = {};
    }
    if (m_unsent.empty()) {
        m_parcelBody = Bytes();
    }
    // A parcel is chosen only once there is room, so that it is the newest there can be.
    return !m_urgent.empty() || (m_window.hasRoom() && (!m_unsent.empty() || nextLane() != m_lanes.end()));
}

Outbox::Message Outbox::beginParcel() {
    auto& [id, lane] = *nextLane();
    Parcel parcel = lane.backlog.take();
    lane.untakenBytes += parcel.cost();
    m_parcelId = id;
    m_parcelBody = std::move(parcel.body);
    m_unsent = m_parcelBody;
    Bytes start = encoded(ParcelStart{.head = std::move(parcel.head),
                                      .bodyLength = static_cast<std::uint32_t>(m_unsent.size()),
                                      .skippedBefore = parcel.skippedBefore});
    m_window.sent(start.size(), LinkWindow::Clock::now());
    return {Kind::Begin, id, std::move(start)};
}

Status Outbox::sendNext(std::unique_lock<std::mutex>& lock) {
    if (m_urgent.empty() && !m_unsent.empty()) {
        const ByteSpan piece = m_unsent.first(std::min(m_unsent.size(), m_window.pieceBytes()));
        m_unsent = m_unsent.subspan(piece.size());
        m_window.sent(piece.size(), LinkWindow::Clock::now());
        lock.unlock();
        return m_channel->send(Kind::Piece, m_parcelId, piece);
    }
    if (m_urgent.empty()) {
        m_urgent.push_back(beginParcel());
    }
    const Message message = std::move(m_urgent.front());
    m_urgent.pop_front();
    lock.unlock();
    return m_channel->send(message.kind, message.id, message.body);
}

void Outbox::run(const std::stop_token& stop) {
    auto nextHeartbeat = LinkWindow::Clock::now() + heartbeatInterval;
    while (!stop.stop_requested()) {
        std::unique_lock lock(m_mutex);
        if (const auto now = LinkWindow::Clock::now(); now >= nextHeartbeat) {
            m_urgent.push_back({.kind = Kind::Heartbeat});
            nextHeartbeat = now + heartbeatInterval;
        }
        if (m_changed.wait_until(lock, stop, nextHeartbeat, [&] { return hasWork(); }) && !sendNext(lock)) {
            m_channel->interrupt();
            return;
        }
    }
}

} // namespace framescope::remote
