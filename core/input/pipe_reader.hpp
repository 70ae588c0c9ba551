#pragma once

#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"
#include "core/input/file_types.hpp"
#include "core/input/loaders/signatures.hpp"
#include "core/input/source_request.hpp"

#include <chrono>
#include <utility>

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
        WholeFile, ///< Text, gzip data, a NumPy array or a picture, which cannot be read as they come.
    };

    /// Tells the content by its start, and takes a Y4M header off it. Empty if woken first. Without this, it is raw.
    Result<std::optional<Content>> recognise(const SourceRequest& request, const Wake* wake);
    /// What its start has shown, as a file's would.
    [[nodiscard]] const ClipInfo& info() const { return m_info; }
    /// Those that have come up since the last call. See ClipInfo.
    std::vector<std::string> takeOmissions() { return std::exchange(m_info.omissions, {}); }
    /// Gives the request the whole stream as its content. Empty if woken first; it then goes on at the next call.
    Result<std::optional<SourceRequest>> keepAll(SourceRequest request, const Wake* wake);
    /// The same with the stream's start, which stays to be read: `most` bytes, or what follows the first within `time`.
    Result<std::optional<SourceRequest>> keepStart(SourceRequest request, std::int64_t most,
                                                   std::chrono::milliseconds time, const Wake* wake);

    /// The next frame that starts at or after the bytes already read; the layout may differ from call to call.
    /// Empty if woken first, or after the last frame, which may be short. A stream with no frame at all is an error.
    Result<std::optional<Frame>> next(const Layout& layout, const Wake* wake);

    /// True once next() has found that there are no more frames.
    [[nodiscard]] bool isExhausted() const { return m_isExhausted; }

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
    Result<Content> contentOfRawLookingStart(const SourceRequest& request);

    /// A frame's mark and lengths, as they stand at the start of the pending bytes.
    struct MarkedFrame {
        std::int64_t head = 0; ///< Zero if there is no mark.
        FrameRecord record;
    };
    /// These are empty if woken.
    Result<std::optional<MarkedFrame>> readY4mMark(const Wake* wake);
    Result<std::optional<MarkedFrame>> readStreamDumpMark(int planeCount, const Wake* wake);
    Result<std::optional<Frame>> nextMarked(const Layout& layout, const Wake* wake);
    Result<std::optional<Frame>> takeMarked(MarkedFrame marked, const Wake* wake);
    std::optional<Frame> accountForSkipped();
    [[nodiscard]] std::string_view frameMark() const;
    Result<std::optional<Frame>> nextOfSize(std::int64_t offset, std::int64_t frameBytes, const Wake* wake);
    Result<std::optional<Frame>> nextJpeg(std::int64_t offset, const Wake* wake);
    std::optional<Frame> takeJpegGap(std::int64_t length);
    void drop(std::int64_t count);
    Frame take(std::int64_t count);
    Result<std::optional<Frame>> endOfStream(std::int64_t offset);
    [[nodiscard]] Error noFrameCame(std::int64_t offset) const;

    Descriptor m_descriptor;
    Path m_name;
    Content m_content = Content::Raw;
    ClipInfo m_info;
    loaders::Y4mHeader m_y4m;
    std::int64_t m_skipped = 0; ///< Bytes dropped in search of the next mark.
    std::int64_t m_lastFrameLength = 0;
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
    bool m_isExhausted = false;
};

} // namespace framescope
