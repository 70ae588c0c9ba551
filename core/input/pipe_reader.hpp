#pragma once

#include "core/input/source_request.hpp"

#include <chrono>

namespace framescope {

/// Cuts a stream that cannot seek into frames, where a file of the same bytes would be cut.
class PipeReader {
public:
    /// "-" is standard input.
    static Result<PipeReader> open(const Path& path);

    enum class Content : std::uint8_t {
        Raw,
        Y4m,
        StreamDump,
        WholeFile, ///< Text, gzip data or a NumPy array, which cannot be read as they come.
    };

    /// Tells the content by its start, and takes a Y4M header off it. Empty if woken first. Without this, it is raw.
    Result<std::optional<Content>> recognise(const Wake* wake);
    /// What a header has said.
    [[nodiscard]] const ReadOptions& stated() const { return m_stated; }
    /// Gives the request the whole stream as its content. Empty if woken first; it then goes on at the next call.
    Result<std::optional<SourceRequest>> keepAll(SourceRequest request, const Wake* wake);
    /// The same with the stream's start, which stays to be read: `most` bytes, or what follows the first within `time`.
    Result<std::optional<SourceRequest>> keepStart(SourceRequest request, std::int64_t most,
                                                   std::chrono::milliseconds time, const Wake* wake);

    /// The next frame that starts at or after the bytes already read; the layout may differ from call to call.
    /// Empty if woken first. The last frame may be short, and after it comes the error PastEnd.
    Result<std::optional<Frame>> next(const Layout& layout, const Wake* wake);

    /// The next bytes, which stay to be read. Fewer only if the stream ends.
    Result<ByteSpan> peek(std::int64_t count);

    [[nodiscard]] const Path& name() const { return m_name; }

private:
    PipeReader(Descriptor descriptor, Path name) : m_descriptor(std::move(descriptor)), m_name(std::move(name)) {}

    /// Reads once, up to `most` bytes. False if woken.
    Result<bool> readSome(std::int64_t most, const Wake* wake);
    /// Until that many are pending, or the stream ends. False if woken.
    Result<bool> fill(std::int64_t count, const Wake* wake);
    Result<bool> fillLine(const Wake* wake);
    Result<std::optional<Frame>> nextOfY4m(const Wake* wake);
    Result<std::optional<Frame>> nextOfStreamDump(int planeCount, const Wake* wake);
    [[nodiscard]] Error missingMark() const;
    Result<std::optional<Frame>> nextOfSize(std::int64_t offset, std::int64_t frameBytes, const Wake* wake);
    Result<std::optional<Frame>> nextJpeg(const Wake* wake);
    void drop(std::int64_t count);
    Frame take(std::int64_t count);
    [[nodiscard]] Error endOfStream(std::int64_t offset) const;

    Descriptor m_descriptor;
    Path m_name;
    Content m_content = Content::Raw;
    ReadOptions m_stated;
    std::int64_t m_y4mFrameBytes = 0;
    Bytes m_pending;
    std::int64_t m_position = 0; ///< Of the first pending byte.
    std::optional<File> m_kept;
    std::int64_t m_mostKept = 0;
    std::optional<std::chrono::steady_clock::time_point> m_firstByteTime;
    /// Read ahead, and still to come before the descriptor's. Apart, since cutting a frame moves all pending bytes.
    Bytes m_ahead;
    std::int64_t m_aheadUsed = 0;
    bool m_hasEnded = false;
    bool m_hasGivenFrame = false;
};

} // namespace framescope
