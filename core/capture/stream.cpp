#include "core/capture/stream.hpp"

#include "core/capture/buffer_marker.hpp"
#include "core/capture/health.hpp"
#include "core/capture/unwritten.hpp"

namespace framescope {
namespace {

std::vector<std::int64_t> bufferSizesOf(const FilledBuffer& buffer) {
    std::vector<std::int64_t> sizes;
    if (buffer.payloads.size() > 1) {
        std::ranges::transform(buffer.payloads, std::back_inserter(sizes), &Payload::length);
    }
    return sizes;
}

/// What the buffer would hold if nothing had been written to it.
Bytes markerLike(const FilledBuffer& buffer) {
    Bytes marked(buffer.bytes.size());
    std::span<std::uint8_t> rest = marked;
    for (const Payload& payload : buffer.payloads) {
        fillWithMarker(rest.first(payload.length), payload.offset);
        rest = rest.subspan(payload.length);
    }
    return marked;
}

} // namespace

bool canMarkBuffers(const Device& device) {
    // A loopback's buffers already hold its writer's frames.
    return device.info().canStream && !device.habits().isLoopback;
}

Stream::Stream(const Device& device, const DeviceFormat& format)
    : m_device(&device), m_reading(readingWithRows(format.options())) {}

Result<std::unique_ptr<Stream>> Stream::start(const Device& device, const DeviceFormat& format, Marking marking,
                                              const Holding& holding) {
    std::unique_ptr<Stream> stream(new Stream(device, format));
    // Without rows, padding cannot be told from picture, so such a format is marked only on request.
    const bool mayMark = canMarkBuffers(device) && (marking == Marking::Always || stream->m_reading);
    QueueSetUp setUp{
        .bufferType = device.bufferType(), .marking = mayMark ? marking : Marking::Never, .holding = holding};
    if (!device.info().canStream) {
        setUp.readBytes = format.frameBytes;
    }
    stream->m_queue = bufferQueueOf(device.io(), setUp);
    if (const std::optional<QueueFailure> failure = stream->m_queue->start()) {
        return fail(stream->errorOf(*failure));
    }
    return stream;
}

Error Stream::errorOf(const QueueFailure& failure) const {
    if (!failure.hasDriverStopped) {
        return m_device->error(failure.step, failure.errorNumber);
    }
    return {ErrorCode::Io, fmt::format("The driver of {} reported a fatal streaming error and stopped. Start again; "
                                       "the kernel log (`dmesg`) may say why.",
                                       inQuotes(m_device->info().path))};
}

Delivery Stream::deliver(FilledBuffer buffer) {
    const std::vector<std::int64_t> sizes = bufferSizesOf(buffer);
    const Unwritten unwritten =
        buffer.wasMarked ? findUnwritten(buffer.bytes, markerLike(buffer), sizes, m_reading) : Unwritten();
    const bool isFlagged = buffer.capture && buffer.capture->hasError();
    m_queue->giveBack(isFlagged || unwritten.bytes > 0);
    if (isFlagged && (unwritten.isWhole || buffer.bytes.empty())) {
        return {.hadEmptyBuffer = true};
    }
    const std::uint32_t skipped = std::exchange(m_skippedSinceFrame, 0);
    Frame frame = Frame::holding(std::move(buffer.bytes));
    frame.bufferSizes = sizes;
    frame.capture = buffer.capture;
    if (frame.capture) {
        frame.capture->skippedBefore = skipped;
    }
    frame.damage = unwritten.description;
    frame.unwrittenBytes = unwritten.bytes;
    return {.frame = std::move(frame), .skipped = skipped};
}

Result<Delivery> Stream::next(const Wake* wake, int timeoutMs) {
    QueueItem item = m_queue->next(wake, timeoutMs);
    if (item.failure) {
        return fail(errorOf(*item.failure));
    }
    m_skippedSinceFrame += item.skipped;
    Delivery delivery = item.buffer ? deliver(std::move(*item.buffer)) : Delivery();
    delivery.events = item.events;
    delivery.isOnItsWay = item.isOnItsWay;
    delivery.hasMore = item.hasMore;
    return delivery;
}

} // namespace framescope
