#pragma once

#include "core/capture/remote/board/backlog.hpp"
#include "core/capture/remote/board/link_window.hpp"
#include "core/capture/remote/channel.hpp"

#include <condition_variable>
#include <map>
#include <thread>

namespace framescope::remote {

/// All that the helper sends, on a thread of its own. Answers go at once, and parcels as the link has room. Any thread
/// may call it.
class Outbox {
public:
    /// The channel must outlive it.
    explicit Outbox(Channel& channel);

    void post(Kind kind, Id id, Bytes body = {});

    /// Parcels are taken only for a thing that is open. Closing it drops those that wait.
    void open(Id id, const Holding& holding);
    void close(Id id);
    void addFrame(Id id, Parcel frame);
    void add(Id id, Parcel parcel);

    /// What the program has said with Received and Taken.
    void noteReceived();
    void noteTaken(Id id, std::int64_t cost);

private:
    struct Message {
        Kind kind = Kind::Heartbeat;
        Id id = 0;
        Bytes body;
    };

    struct Lane {
        Backlog backlog;
        std::int64_t untakenBytes = 0;
    };

    template <class Change>
    void changeLane(Id id, Change change);
    void run(const std::stop_token& stop);
    /// These are called with the lock held.
    std::map<Id, Lane>::iterator nextLane();
    bool hasWork();
    Status sendNext(std::unique_lock<std::mutex>& lock);
    Message beginParcel();

    Channel* m_channel;
    std::mutex m_mutex;
    std::condition_variable_any m_changed;
    std::deque<Message> m_urgent;
    std::map<Id, Lane> m_lanes;
    LinkWindow m_window;

    // The sending thread owns these: the parcel that is crossing, or else the one that crossed last.
    Id m_parcelId = 0;
    Bytes m_parcelBody;
    ByteSpan m_unsent;

    std::jthread m_thread;
};

} // namespace framescope::remote
