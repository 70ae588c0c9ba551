// What the program and its helper on a board say to each other. The helper only makes system calls: all that decides
// which ones is the program's, and is the same as for a local camera.
#pragma once

#include "core/capture/buffer_queue.hpp"
#include "core/capture/machine.hpp"
#include "core/capture/remote/fields.hpp"

namespace framescope::remote {

/// Raise it with any change here, or to the table of ioctls.
inline constexpr std::uint32_t protocolVersion = 1;

inline constexpr std::uint32_t longestMessage = 8 << 20;
inline constexpr std::uint32_t longestParcel = 1 << 30;
/// The helper begins no parcel while the program has this many bytes of the same thing that it has not taken.
inline constexpr std::int64_t mostUntakenBytes = 64 << 20;
inline constexpr std::size_t mostIoctlsInRequest = 100;
inline constexpr std::int64_t longestFileRead = 8 << 20;

inline constexpr std::chrono::milliseconds heartbeatInterval{1000};
/// After so long a silence, each side takes the other for gone. The helper is first, so that the camera is free again
/// by the time the user is told.
inline constexpr std::chrono::milliseconds helperPatience{7000};
inline constexpr std::chrono::milliseconds programPatience{8000};

/// A request has a new one, which its answer repeats. A thing that a request opened is known by that request's.
using Id = std::uint32_t;

/// Beside each is its body, and after an arrow that of its answer.
enum class Kind : std::uint8_t {
    // From the helper.
    Hello = 1, ///< Hello. It is the first message.
    Answer,
    Refusal, ///< Error. It stands in for an answer.
    Ready,   ///< The poll() events of a node that was watched, or POLLPRI for a stream whose controls changed.
    Begin,   ///< ParcelStart. Pieces follow until the parcel's body is whole.
    Piece,   ///< Plain bytes.
    // From either side. The program answers each with one of its own.
    Heartbeat,
    // The program's requests.
    ListNodes,   ///< Nothing -> DeviceNode list
    NumberOf,    ///< A path -> optional DeviceNumber
    KernelLog,   ///< Nothing -> KernelLine list
    OpenNode,    ///< A path -> Nothing
    Ioctls,      ///< IoctlRequest -> IoctlCall list, of those that were made
    StartStream, ///< StreamRequest -> optional QueueFailure. Each parcel's head is a QueueItem.
    OpenFile,    ///< A path -> FileOpening
    // From the program, about a thing that is open. These have no answer.
    Watch,    ///< Nothing. One Ready comes once the node has an event, or is gone.
    SetDoubt, ///< Whether a stream's buffers are in doubt, and so are to be marked.
    ReadFile, ///< FileRange. One parcel comes, whose head is 0 or the errno.
    Received, ///< Nothing. A Begin or a Piece has crossed the link.
    Taken,    ///< A parcel's cost. It no longer waits in the program's memory.
    Close,    ///< Nothing
};

struct Nothing {};

struct Hello {
    std::uint32_t version = protocolVersion; ///< It stays first in every version.
    std::string system;
};

struct IoctlCall {
    std::uint8_t number = 0; ///< From numberOfIoctl().
    Bytes argument;
    std::int32_t problem = 0;
};

struct IoctlRequest {
    Id node = 0;
    Batch batch = Batch::Independent;
    std::vector<IoctlCall> calls;
};

struct StreamRequest {
    Id node = 0;
    QueueSetUp setUp;
};

struct FileOpening {
    std::int32_t problem = 0;
    std::int64_t size = 0;
};

struct FileRange {
    std::int64_t position = 0;
    std::int64_t count = 0;
};

/// Something that may be long: a frame, or a part of a file. It crosses in pieces, so that answers can overtake it.
struct Parcel {
    Bytes head;
    Bytes body;
    std::uint32_t skippedBefore = 0;

    /// What it counts for against mostUntakenBytes. Even an empty one takes memory.
    [[nodiscard]] std::int64_t cost() const {
        constexpr std::int64_t overhead = 256;
        return overhead + std::ssize(head) + std::ssize(body);
    }
};

struct ParcelStart {
    Bytes head;
    std::uint32_t bodyLength = 0;
    std::uint32_t skippedBefore = 0;
};

template <>
struct Members<Nothing> {
    static auto of(const Nothing& /*value*/) { return std::tie(); }
};

template <>
struct Members<Hello> {
    static auto of(auto& value) { return std::tie(value.version, value.system); }
};

template <>
struct Members<Error> {
    static auto of(auto& value) { return std::tie(value.code, value.message); }
};

template <>
struct Members<DeviceNumber> {
    static auto of(auto& value) { return std::tie(value.major, value.minor); }
};

template <>
struct Members<DeviceNode> {
    static auto of(auto& value) { return std::tie(value.path, value.number, value.stamp); }
};

template <>
struct Members<KernelLine> {
    static auto of(auto& value) { return std::tie(value.sequence, value.time, value.text); }
};

template <>
struct Members<IoctlCall> {
    static auto of(auto& value) { return std::tie(value.number, value.argument, value.problem); }
};

template <>
struct Members<IoctlRequest> {
    static auto of(auto& value) { return std::tie(value.node, value.batch, value.calls); }
};

template <>
struct Members<Holding> {
    static auto of(auto& value) { return std::tie(value.mostFrames, value.mostBytes, value.keepsOldest); }
};

template <>
struct Members<QueueSetUp> {
    static auto of(auto& value) { return std::tie(value.bufferType, value.readBytes, value.marking, value.holding); }
};

template <>
struct Members<StreamRequest> {
    static auto of(auto& value) { return std::tie(value.node, value.setUp); }
};

template <>
struct Members<QueueFailure> {
    static auto of(auto& value) { return std::tie(value.step, value.errorNumber, value.hasDriverStopped); }
};

template <>
struct Members<DeviceEvents> {
    static auto of(auto& value) { return std::tie(value.sourceChanged, value.controlsChanged); }
};

template <>
struct Members<CaptureInfo> {
    static auto of(auto& value) { return std::tie(value.sequence, value.timestampNs, value.flags, value.field); }
};

template <>
struct Members<Payload> {
    static auto of(auto& value) { return std::tie(value.offset, value.length); }
};

/// Its bytes are the parcel's body.
template <>
struct Members<FilledBuffer> {
    static auto of(auto& value) { return std::tie(value.payloads, value.capture, value.wasMarked); }
};

template <>
struct Members<QueueItem> {
    static auto of(auto& value) { return std::tie(value.buffer, value.events, value.failure); }
};

template <>
struct Members<FileOpening> {
    static auto of(auto& value) { return std::tie(value.problem, value.size); }
};

template <>
struct Members<FileRange> {
    static auto of(auto& value) { return std::tie(value.position, value.count); }
};

template <>
struct Members<ParcelStart> {
    static auto of(auto& value) { return std::tie(value.head, value.bodyLength, value.skippedBefore); }
};

} // namespace framescope::remote
