// The part of PipeReader that knows containers.

#include "core/input/limits.hpp"
#include "core/input/loaders/signatures.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/input/text/text_dump.hpp"

#include <poll.h>

namespace framescope {
namespace {

using namespace loaders;

constexpr std::int64_t textProbeBytes = 4096;

/// A dim picture's bytes are characters too, but have no line ends and are not all hex digits.
bool isSurelyText(ByteSpan start) {
    constexpr std::size_t shortestText = 16;
    return start.size() >= shortestText && looksLikeText(start) &&
           (textOf(start).find_first_of("\r\n") != std::string_view::npos ||
            (textOf(start).find_first_not_of("0123456789abcdefABCDEFx, ") == std::string_view::npos &&
             (!looksFlat(start) || start[0] == '0')));
}

} // namespace

Result<std::optional<PipeReader::Content>> PipeReader::recognise(const Wake* wake) {
    const auto startsWith = [&](std::string_view signature) { return textOf(m_pending).starts_with(signature); };
    // It waits only while more bytes could change the answer, since a live source's frames may be tiny.
    const auto isUndecided = [&] {
        const bool mayBeSigned = std::ranges::any_of(
            std::array{gzipSignature, npySignature, y4mSignature, streamDumpMark}, [&](std::string_view signature) {
                return signature.size() > m_pending.size() && signature.starts_with(textOf(m_pending));
            });
        const bool mayBeText = std::ssize(m_pending) < textProbeBytes && !startsWith(y4mSignature) &&
                               !startsWith(streamDumpMark) && isSurelyText(m_pending);
        return !m_hasEnded && (mayBeSigned || mayBeText);
    };
    while (isUndecided()) {
        FS_TRY(mayGoOn, readSome(textProbeBytes, wake));
        if (!mayGoOn) {
            return std::nullopt;
        }
    }
    if (startsWith(y4mSignature)) {
        FS_TRY(hasLine, fillLine(wake));
        if (!hasLine) {
            return std::nullopt;
        }
        const Result<Y4mHeader> header = parseY4mHeader(m_pending);
        if (!header) {
            return fail(header.error().code, "{} is Y4M, but {}", inQuotes(m_name.string()), header.error().message);
        }
        drop(header->length);
        m_stated = header->options;
        m_y4mFrameBytes = header->frameBytes;
        return m_content = Content::Y4m;
    }
    if (startsWith(streamDumpMark)) {
        return m_content = Content::StreamDump;
    }
    return startsWith(gzipSignature) || startsWith(npySignature) || isSurelyText(m_pending) ? Content::WholeFile
                                                                                            : Content::Raw;
}

Result<std::optional<SourceRequest>> PipeReader::keepAll(SourceRequest request, const Wake* wake) {
    if (!m_kept) {
        FS_TRY(file, File::temporary(m_name));
        m_kept = std::move(file);
        m_mostKept = isSurelyText(m_pending) ? longestText : mostUnpackedBytes;
    }
    while (!m_pending.empty() || !m_hasEnded) {
        FS_CHECK(m_kept->append(m_pending));
        drop(std::ssize(m_pending));
        if (m_position > m_mostKept) {
            return fail(
                ErrorCode::Unsupported,
                "{} starts like text or a container, and is over the limit of {} MiB. If it is raw frames, add --raw.",
                inQuotes(m_name.string()), m_mostKept >> 20);
        }
        FS_TRY(mayGoOn, fill(1 << 20, wake));
        if (!mayGoOn) {
            return std::nullopt;
        }
    }
    request.content = std::make_shared<const File>(std::move(*m_kept));
    return request;
}

Result<std::optional<SourceRequest>> PipeReader::keepStart(SourceRequest request, std::int64_t most,
                                                           std::chrono::milliseconds time, const Wake* wake) {
    using Clock = std::chrono::steady_clock;
    FS_TRY(hasBegun, fill(1, wake));
    if (!hasBegun) {
        return std::nullopt;
    }
    m_firstByteTime = m_firstByteTime.value_or(Clock::now());
    const auto msLeft = [&] {
        return static_cast<int>(
            std::chrono::ceil<std::chrono::milliseconds>(*m_firstByteTime + time - Clock::now()).count());
    };
    while (std::ssize(m_pending) < most && !m_hasEnded && msLeft() > 0) {
        if (waitFor(m_descriptor.get(), POLLIN, wake, std::max(0, msLeft())) != 0) {
            FS_CHECK(readSome(most - std::ssize(m_pending), nullptr));
        } else if (wake != nullptr && msLeft() > 0) {
            return std::nullopt;
        }
    }
    if (m_pending.empty()) {
        return fail(endOfStream(0));
    }
    FS_TRY(file, File::inMemory(m_pending, m_name));
    request.content = std::make_shared<const File>(std::move(file));
    request.isCutOff = !m_hasEnded;
    request.forceRaw = request.forceRaw || (request.isCutOff && m_content == Content::Raw);
    if (!m_hasEnded) {
        m_ahead = std::exchange(m_pending, {});
    }
    return request;
}

Result<bool> PipeReader::fillLine(const Wake* wake) {
    while (textOf(m_pending).find('\n') == std::string_view::npos && std::ssize(m_pending) < longestY4mLine &&
           !m_hasEnded) {
        if (Result<bool> mayGoOn = readSome(longestY4mLine, wake); !mayGoOn || !*mayGoOn) {
            return mayGoOn;
        }
    }
    return true;
}

Error PipeReader::missingMark() const {
    // A stream that is stopped may end within a mark.
    if (m_hasEnded && std::ssize(m_pending) < std::ssize(streamDumpMark) + streamDumpLengthBytes) {
        return endOfStream(-1);
    }
    return {ErrorCode::Corrupt, fmt::format("A frame should start at byte {} of {}, but its mark is not there. Check "
                                            "the format and what feeds it, or add --raw.",
                                            m_position, inQuotes(m_name.string()))};
}

Result<std::optional<Frame>> PipeReader::nextOfY4m(const Wake* wake) {
    FS_TRY(hasLine, fillLine(wake));
    const std::optional<std::int64_t> line = y4mFrameLineLength(m_pending);
    if (hasLine && !line) {
        return fail(missingMark());
    }
    FS_TRY(hasFrame, hasLine ? fill(*line + m_y4mFrameBytes, wake) : false);
    if (!hasFrame) {
        return std::nullopt;
    }
    drop(*line);
    return take(std::min(m_y4mFrameBytes, std::ssize(m_pending)));
}

Result<std::optional<Frame>> PipeReader::nextOfStreamDump(int planeCount, const Wake* wake) {
    constexpr std::int64_t head = streamDumpMark.size() + streamDumpLengthBytes;
    std::vector<std::int64_t> sizes;
    std::int64_t end = head;
    for (int plane = 0; plane <= planeCount; ++plane) {
        FS_TRY(hasBytes, fill(end, wake));
        if (!hasBytes) {
            return std::nullopt;
        }
        if (std::ssize(m_pending) < head || !textOf(m_pending).starts_with(streamDumpMark)) {
            return fail(missingMark());
        }
        if (plane < planeCount && std::ssize(m_pending) >= end) {
            // As in a file, each plane but the last takes in the next one's length.
            sizes.push_back(streamDumpLength(ByteSpan(m_pending).subspan(end - streamDumpLengthBytes)) +
                            (plane + 1 < planeCount ? streamDumpLengthBytes : 0));
            end += sizes.back();
        }
        if (end > mostUnpackedBytes) {
            return fail(ErrorCode::Corrupt,
                        "A frame at byte {} of {} claims over {} GiB. Check what feeds it, or add --raw.", m_position,
                        inQuotes(m_name.string()), mostUnpackedBytes >> 30);
        }
    }
    drop(head);
    Frame frame = take(std::min(end - head, std::ssize(m_pending)));
    frame.bufferSizes = planeCount > 1 ? sizes : std::vector<std::int64_t>();
    return frame;
}

} // namespace framescope
