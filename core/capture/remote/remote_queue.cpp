#include "core/capture/remote/remote_queue.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

namespace framescope::remote {
namespace {

/// As many as a stream has buffers.
constexpr int soundFramesThatEndDoubt = 4;

/// A node gives this errno too once the link is lost, and then says why.
QueueFailure lostLink() {
    return {.step = "the link", .errorNumber = ENODEV};
}

QueueFailure madePrintable(QueueFailure failure) {
    constexpr std::size_t longestStep = 40;
    failure.step = printable(failure.step.substr(0, longestStep));
    return failure;
}

bool payloadsFill(const FilledBuffer& buffer) {
    std::uint64_t total = 0;
    for (const Payload& payload : buffer.payloads) {
        total += payload.length;
    }
    return buffer.payloads.size() <= VIDEO_MAX_PLANES && total == buffer.bytes.size();
}

std::optional<QueueItem> itemIn(Parcel parcel) {
    std::optional<QueueItem> item = decoded<QueueItem>(parcel.head);
    if (!item) {
        return std::nullopt;
    }
    item->skipped = parcel.skippedBefore;
    if (item->failure) {
        item->failure = madePrintable(*item->failure);
    }
    if (item->buffer) {
        item->buffer->bytes = std::move(parcel.body);
        if (!payloadsFill(*item->buffer)) {
            return std::nullopt;
        }
    }
    return item;
}

class RemoteQueue final : public BufferQueue {
public:
    RemoteQueue(std::shared_ptr<Link> link, const StreamRequest& request)
        : m_stream(std::move(link)), m_request(request) {}

    std::optional<QueueFailure> start() override {
        const auto failure = m_stream.open<std::optional<QueueFailure>>(Kind::StartStream, m_request);
        if (!failure) {
            return lostLink();
        }
        const std::optional<QueueFailure>& ofDriver = *failure;
        return ofDriver ? std::optional(madePrintable(*ofDriver)) : std::nullopt;
    }

    QueueItem next(const Wake* wake, int timeoutMs) override {
        Mailbox::News news = m_stream.take(wake, timeoutMs);
        std::optional<QueueItem> item = news.parcel ? itemIn(std::move(*news.parcel)) : QueueItem();
        if (!item) {
            m_stream.link()->abandon("a frame's description does not fit it");
        }
        if (!item || news.hasEnded) {
            return {.failure = lostLink()};
        }
        m_wasMarked = item->buffer && item->buffer->wasMarked;
        item->events.controlsChanged = news.ready != 0;
        item->isOnItsWay = news.isOnItsWay;
        item->hasMore = news.hasMore;
        return std::move(*item);
    }

    /// The board queued the buffer again long ago. What is found here decides whether it marks later ones.
    void giveBack(bool isInDoubt) override {
        const bool wasInDoubt = m_soundFrames < soundFramesThatEndDoubt;
        if (isInDoubt) {
            m_soundFrames = 0;
        } else if (m_wasMarked && wasInDoubt) {
            ++m_soundFrames;
        }
        const bool staysInDoubt = m_soundFrames < soundFramesThatEndDoubt;
        if (staysInDoubt != wasInDoubt) {
            m_stream.tell(Kind::SetDoubt, encoded(staysInDoubt));
        }
    }

private:
    RemoteThing m_stream;
    StreamRequest m_request;
    bool m_wasMarked = false;
    int m_soundFrames = 0; ///< Marked ones in a row.
};

} // namespace

std::unique_ptr<BufferQueue> remoteQueueOf(std::shared_ptr<Link> link, Id node, const QueueSetUp& setUp) {
    return std::make_unique<RemoteQueue>(std::move(link), StreamRequest{node, setUp});
}

} // namespace framescope::remote
