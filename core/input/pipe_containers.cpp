// The part of PipeReader that tells what a pipe holds, and keeps it as a file where it cannot be read as it comes.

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
    if (start.size() < shortestText || !looksLikeText(start)) {
        return false;
    }
    const std::string_view characters = textOf(start);
    if (characters.find_first_of("\r\n") != std::string_view::npos) {
        return true;
    }
    const bool isAllHex = characters.find_first_not_of("0123456789abcdefABCDEFx, ") == std::string_view::npos;
    // The hex of a dark picture, such as 00010100, is as flat as a grey picture's own bytes.
    return isAllHex && (!looksFlat(start) || characters.starts_with('0'));
}

} // namespace

Result<std::optional<PipeReader::Content>> PipeReader::recognise(const SourceRequest& request, const Wake* wake) {
    if (request.forceRaw) {
        return Content::Raw;
    }
    const auto startsWith = [&](std::string_view signature) { return textOf(m_pending).starts_with(signature); };
    // It waits only while more bytes could change the answer, since a live source's frames may be tiny.
    const auto isUndecided = [&] {
        const bool mayBeSigned = beginsSignature(m_pending);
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
        m_y4m = *header;
        m_info = {.kind = ClipInfo::Kind::Container, .stated = header->options, .marksFrames = true};
        m_content = Content::Y4m;
        return m_content;
    }
    if (startsWith(streamDumpMark)) {
        m_info.marksFrames = true;
        m_content = Content::StreamDump;
        return m_content;
    }
    if (startsWith(gzipSignature) || startsWith(npySignature) || isSurelyText(m_pending)) {
        return Content::WholeFile;
    }
    FS_TRY(content, contentOfRawLookingStart(request));
    return content;
}

/// A stream that has been given a format may never end, so it is not kept whole to be decoded.
Result<PipeReader::Content> PipeReader::contentOfRawLookingStart(const SourceRequest& request) {
    const std::optional<FileType> type = fileTypeOf(m_pending);
    const Format* format = request.options.format;
    if (!type) {
        return Content::Raw;
    }
    if (format == nullptr && type->isPicture()) {
        return Content::WholeFile;
    }
    if (format == nullptr) {
        return fail(ErrorCode::Unsupported, "{}", cannotReadType(*type, m_name.string()));
    }
    if (!type->isReadAs(*format)) {
        m_info.warnings.push_back(rawDespiteSignature(*type, m_name.string()));
    }
    return Content::Raw;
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
        constexpr std::int64_t copyStep = 1 << 20;
        FS_TRY(mayGoOn, fill(copyStep, wake));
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
    if (!m_firstByteTime) {
        m_firstByteTime = Clock::now();
    }
    const auto msLeft = [&] {
        return static_cast<int>(
            std::chrono::ceil<std::chrono::milliseconds>(*m_firstByteTime + time - Clock::now()).count());
    };
    while (std::ssize(m_pending) < most && !m_hasEnded && msLeft() > 0) {
        const bool isReadable = waitFor(m_descriptor.get(), POLLIN, wake, std::max(0, msLeft())) != 0;
        if (isReadable) {
            FS_CHECK(readSome(most - std::ssize(m_pending), nullptr));
        } else if (wake != nullptr && msLeft() > 0) {
            return std::nullopt;
        }
    }
    if (m_pending.empty()) {
        return fail(noFrameCame(0));
    }
    FS_TRY(file, File::inMemory(m_pending, m_name));
    request.content = std::make_shared<const File>(std::move(file));
    request.isCutOff = !m_hasEnded;
    if (request.isCutOff && m_content == Content::Raw) {
        request.forceRaw = true;
    }
    if (!m_hasEnded) {
        m_ahead = std::exchange(m_pending, {});
    }
    return request;
}

} // namespace framescope
