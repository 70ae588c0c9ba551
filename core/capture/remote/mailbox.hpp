#pragma once

#include "core/capture/remote/protocol.hpp"

#include <deque>
#include <mutex>

namespace framescope::remote {

/// What has come from the board for one thing that is open there. The link's thread fills it, and one other empties it.
class Mailbox {
public:
    struct News {
        std::optional<Parcel> parcel;
        short ready = 0;         ///< The events of every Ready so far. They are kept back while there is more.
        bool isOnItsWay = false; ///< A parcel has begun, and is not yet whole.
        bool hasMore = false;    ///< Other whole parcels wait.
        bool hasEnded = false;   ///< The link is lost, and every whole parcel has been taken.
    };

    /// Waits until there is news, the wake is signalled, or the time is up.
    News take(const Wake* wake, int timeoutMs);

    /// The rest are for the link's thread. They fail if the board breaks the protocol.
    Status begin(ParcelStart start);
    /// Where the next piece belongs. Call notePiece() once it is there.
    Result<std::span<std::uint8_t>> roomFor(std::size_t length);
    void notePiece(std::size_t length);
    void noteReady(short events);
    void end();

private:
    News takeWithoutWaiting();

    Wake m_arrival;
    std::mutex m_mutex;
    std::deque<Parcel> m_parcels;
    std::int64_t m_cost = 0;
    std::optional<Parcel> m_begun;
    std::size_t m_filled = 0;
    short m_ready = 0;
    bool m_hasEnded = false;
};

} // namespace framescope::remote
