#include "core/capture/remote/board/backlog.hpp"

#include <algorithm>

namespace framescope::remote {

bool Backlog::hasRoomFor(const Parcel& frame) const {
    const bool fitsBudget = !m_holding.mostBytes || m_frameBytes + std::ssize(frame.body) <= *m_holding.mostBytes;
    return m_frames == 0 || (m_frames < m_holding.mostFrames && fitsBudget);
}

void Backlog::addFrame(Parcel frame) {
    while (!m_holding.keepsOldest && !hasRoomFor(frame)) {
        skipOldestFrame();
    }
    if (hasRoomFor(frame)) {
        append(std::move(frame), /*isFrame=*/true);
    } else {
        ++m_skippedSinceLast;
    }
}

void Backlog::add(Parcel parcel) {
    append(std::move(parcel), /*isFrame=*/false);
}

Parcel Backlog::take() {
    return remove(m_waiting.begin());
}

void Backlog::skipOldestFrame() {
    const auto oldest = std::ranges::find(m_waiting, true, &Entry::isFrame);
    const auto next = std::next(oldest);
    std::uint32_t& count = next != m_waiting.end() ? next->parcel.skippedBefore : m_skippedSinceLast;
    count += oldest->parcel.skippedBefore + 1;
    remove(oldest);
}

void Backlog::append(Parcel parcel, bool isFrame) {
    parcel.skippedBefore = std::exchange(m_skippedSinceLast, 0);
    if (isFrame) {
        ++m_frames;
        m_frameBytes += std::ssize(parcel.body);
    }
    m_waiting.push_back({std::move(parcel), isFrame});
}

Parcel Backlog::remove(const std::deque<Entry>::iterator& entry) {
    Parcel parcel = std::move(entry->parcel);
    if (entry->isFrame) {
        --m_frames;
        m_frameBytes -= std::ssize(parcel.body);
    }
    m_waiting.erase(entry);
    return parcel;
}

} // namespace framescope::remote
