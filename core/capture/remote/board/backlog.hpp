#pragma once

#include "core/capture/remote/protocol.hpp"

#include <deque>

namespace framescope::remote {

/// The parcels of one stream or file that wait on the board for the link.
class Backlog {
public:
    /// Its `mostBytes`, if unset, is no limit.
    explicit Backlog(const Holding& holding) : m_holding(holding) {}

    /// It may be skipped, now or later. One frame is always kept, whatever its length.
    void addFrame(Parcel frame);
    /// For anything else, which is never skipped.
    void add(Parcel parcel);

    [[nodiscard]] bool isEmpty() const { return m_waiting.empty(); }
    /// The oldest, with the count of the frames that were skipped before it.
    Parcel take();

private:
    struct Entry {
        Parcel parcel;
        bool isFrame = false;
    };

    [[nodiscard]] bool hasRoomFor(const Parcel& frame) const;
    void skipOldestFrame();
    void append(Parcel parcel, bool isFrame);
    Parcel remove(const std::deque<Entry>::iterator& entry);

    Holding m_holding;
    std::deque<Entry> m_waiting;
    std::int64_t m_frames = 0;
    std::int64_t m_frameBytes = 0;
    std::uint32_t m_skippedSinceLast = 0;
};

} // namespace framescope::remote
