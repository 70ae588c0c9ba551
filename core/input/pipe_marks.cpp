// The part of PipeReader that follows the marks of Y4M and of v4l2-ctl's dumps, and finds them again after damage.
#include "core/input/limits.hpp"
#include "core/input/marked_frames.hpp"
#include "core/input/pipe_reader.hpp"

#include <algorithm>

namespace framescope {

using namespace loaders;

Result<bool> PipeReader::fillLine(const Wake* wake) {
    while (textOf(m_pending).find('\n') == std::string_view::npos && std::ssize(m_pending) < longestY4mLine &&
           !m_hasEnded) {
        FS_TRY(mayGoOn, readSome(longestY4mLine, wake));
        if (!mayGoOn) {
            return false;
        }
    }
    return true;
}

std::string_view PipeReader::frameMark() const {
    return m_content == Content::Y4m ? y4mFrameMark : streamDumpMark;
}

Result<std::optional<PipeReader::MarkedFrame>> PipeReader::readY4mMark(const Wake* wake) {
    FS_TRY(hasLine, fillLine(wake));
    if (!hasLine) {
        return std::nullopt;
    }
    // A repeated header has the frame's own line after it.
    if (textOf(m_pending).starts_with(y4mSignature)) {
        FS_TRY(hasBothLines, fill(longestY4mLine, wake));
        if (!hasBothLines) {
            return std::nullopt;
        }
    }
    if (const Status alike = checkNoOtherY4m(m_pending, m_y4m, m_position); !alike) {
        return fail(alike.error().code, "{} is Y4M, but {}", inQuotes(m_name.string()), alike.error().message);
    }
    const Y4mFrameLine line = parseY4mFrameLine(m_pending, m_y4m).value_or(Y4mFrameLine{});
    return MarkedFrame{.head = line.length, .record = {.length = m_y4m.frameBytes, .ownLayout = line.ownLayout}};
}

Result<std::optional<PipeReader::MarkedFrame>> PipeReader::readStreamDumpMark(int planeCount, const Wake* wake) {
    constexpr std::int64_t head = streamDumpMark.size() + streamDumpLengthBytes;
    FS_TRY(hasHead, fill(head, wake));
    if (!hasHead) {
        return std::nullopt;
    }
    if (std::ssize(m_pending) < head || !textOf(m_pending).starts_with(streamDumpMark)) {
        return MarkedFrame{};
    }
    FrameRecord record{.length = streamDumpLength(ByteSpan(m_pending).subspan(streamDumpMark.size()))};
    if (record.length > mostUnpackedBytes) {
        return MarkedFrame{};
    }
    record.bufferSizes = {record.length};
    while (std::ssize(record.bufferSizes) < planeCount) {
        FS_TRY(hasLength, fill(head + record.length + streamDumpLengthBytes, wake));
        if (!hasLength) {
            return std::nullopt;
        }
        const ByteSpan next = ByteSpan(m_pending).subspan(std::min(head + record.length, std::ssize(m_pending)));
        if (!addLaterPlane(record, next)) {
            break;
        }
    }
    if (record.bufferSizes.size() == 1) {
        record.bufferSizes.clear();
    }
    return MarkedFrame{.head = head, .record = std::move(record)};
}

std::optional<Frame> PipeReader::accountForSkipped() {
    const std::int64_t skipped = std::exchange(m_skipped, 0);
    if (areStrayBytes(skipped, m_lastFrameLength)) {
        m_info.omissions.push_back(strayBytesMessage(skipped, m_position - skipped));
        return std::nullopt;
    }
    return Frame::unreadable(missingMarkMessage(m_position - skipped));
}

Result<std::optional<Frame>> PipeReader::takeMarked(MarkedFrame marked, const Wake* wake) {
    const std::string_view mark = frameMark();
    const std::int64_t end = marked.head + marked.record.length;
    FS_TRY(hasFrame, fill(end, wake));
    if (!hasFrame) {
        return std::nullopt;
    }
    // A mark within the frame is either chance, or the next frame's after bytes were lost. Only what follows the frame
    // tells which, and only in this case is it worth waiting for.
    const std::size_t inner = textOf(m_pending).substr(0, end).find(mark, marked.head);
    if (inner != std::string_view::npos) {
        FS_TRY(hasNextMark, fill(end + std::ssize(mark), wake));
        if (!hasNextMark) {
            return std::nullopt;
        }
    }
    std::int64_t length = std::min(end, std::ssize(m_pending)) - marked.head;
    const bool endsRightly =
        std::ssize(m_pending) == end || textOf(m_pending).substr(marked.head + length).starts_with(mark);
    std::string damage;
    if (inner != std::string_view::npos && !endsRightly) {
        length = static_cast<std::int64_t>(inner) - marked.head;
        damage = lostBytesMessage(marked.record.length - length);
    }
    drop(marked.head);
    Frame frame = take(length);
    frame.bufferSizes = std::move(marked.record.bufferSizes);
    frame.bufferTrailer = m_content == Content::StreamDump ? streamDumpLengthBytes : 0;
    frame.ownLayout = std::move(marked.record.ownLayout);
    frame.damage = std::move(damage);
    m_lastFrameLength = end;
    return frame;
}

Result<std::optional<Frame>> PipeReader::nextMarked(const Layout& layout, const Wake* wake) {
    const std::string_view mark = frameMark();
    while (true) {
        FS_TRY(marked,
               m_content == Content::Y4m ? readY4mMark(wake) : readStreamDumpMark(layout.format->planeCount, wake));
        if (!marked) {
            return std::nullopt;
        }
        const bool isAtEnd = m_pending.empty();
        if (m_skipped != 0 && (marked->head != 0 || (isAtEnd && m_hasGivenFrame))) {
            if (std::optional<Frame> lost = accountForSkipped()) {
                return lost;
            }
        }
        if (marked->head != 0) {
            return takeMarked(std::move(*marked), wake);
        }
        if (isAtEnd) {
            return endOfStream(-1);
        }
        // The last bytes may begin a mark.
        const std::int64_t searched =
            m_hasEnded ? std::ssize(m_pending) : std::max<std::int64_t>(1, std::ssize(m_pending) - std::ssize(mark));
        const auto skipped =
            static_cast<std::int64_t>(std::min<std::size_t>(textOf(m_pending).find(mark, 1), searched));
        drop(skipped);
        m_skipped += skipped;
        if (!textOf(m_pending).starts_with(mark) && !m_hasEnded) {
            constexpr std::int64_t searchStep = 1 << 16;
            FS_TRY(mayGoOn, readSome(searchStep, wake));
            if (!mayGoOn) {
                return std::nullopt;
            }
        }
    }
}

} // namespace framescope
