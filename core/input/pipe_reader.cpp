#include "core/input/pipe_reader.hpp"

#include "core/base/numbers.hpp"
#include "core/frame/jpeg.hpp"
#include "core/input/clip.hpp"
#include "core/input/jpeg_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace framescope {
namespace {

constexpr std::int64_t pipeChunk = 1 << 20;

} // namespace

Result<PipeReader> PipeReader::open(const Path& path) {
    const bool isStandardInput = path == "-";
    // O_NONBLOCK keeps a FIFO with no writer yet from hanging the open; poll() then waits for one.
    Descriptor descriptor(isStandardInput ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    const Path name = isStandardInput ? "standard input" : path;
    if (!descriptor) {
        return fail(fileError("read", name, errno));
    }
    ::fcntl(descriptor.get(), F_SETPIPE_SZ, static_cast<int>(pipeChunk));
    return PipeReader(std::move(descriptor), name);
}

Result<bool> PipeReader::readSome(std::int64_t most, const Wake* wake) {
    if (!m_ahead.empty()) {
        const ByteSpan rest = ByteSpan(m_ahead).subspan(m_aheadUsed);
        const std::int64_t count = std::min(most, std::ssize(rest));
        m_pending.insert(m_pending.end(), rest.begin(), rest.begin() + count);
        m_aheadUsed += count;
        if (m_aheadUsed == std::ssize(m_ahead)) {
            m_ahead = Bytes();
        }
        return true;
    }
    const bool isReadable = waitFor(m_descriptor.get(), POLLIN, wake, noTimeout) != 0;
    if (!isReadable) {
        return wake == nullptr;
    }
    // Grown as bytes come, so that a huge frame size costs nothing until the data is really there.
    const std::size_t before = m_pending.size();
    m_pending.resize(before + std::min(most, pipeChunk));
    const ssize_t got = ::read(m_descriptor.get(), m_pending.data() + before, m_pending.size() - before);
    const int problem = errno;
    m_pending.resize(before + std::max<ssize_t>(got, 0));
    m_hasEnded = got == 0;
    if (got < 0 && problem != EINTR && problem != EAGAIN) {
        return fail(fileError("read", m_name, problem));
    }
    return true;
}

Result<bool> PipeReader::fill(std::int64_t count, const Wake* wake) {
    while (std::ssize(m_pending) < count && !m_hasEnded) {
        FS_TRY(mayGoOn, readSome(count - std::ssize(m_pending), wake));
        if (!mayGoOn) {
            return false;
        }
    }
    return true;
}

Result<ByteSpan> PipeReader::peek(std::int64_t count) {
    FS_CHECK(fill(count, nullptr));
    return ByteSpan(m_pending).first(std::min(count, std::ssize(m_pending)));
}

void PipeReader::drop(std::int64_t count) {
    m_pending.erase(m_pending.begin(), m_pending.begin() + count);
    m_position += count;
}

Frame PipeReader::take(std::int64_t count) {
    Bytes bytes = std::exchange(m_pending, {});
    m_pending.reserve(count);
    m_pending.assign(bytes.begin() + count, bytes.end());
    bytes.resize(count);
    // Frames may be kept, so one that wastes over a quarter of its size is worth a copy.
    if (bytes.capacity() > bytes.size() + (bytes.size() / 4)) {
        bytes.shrink_to_fit();
    }
    m_hasGivenFrame = true;
    Frame frame = Frame::holding(std::move(bytes), m_position);
    m_position += count;
    return frame;
}

Result<std::optional<Frame>> PipeReader::endOfStream(std::int64_t offset) {
    if (!m_hasGivenFrame) {
        return fail(noFrameCame(offset));
    }
    m_isExhausted = true;
    return std::nullopt;
}

Error PipeReader::noFrameCame(std::int64_t offset) const {
    const std::string name = inQuotes(m_name.string());
    if (m_position == 0) {
        return {ErrorCode::Io,
                fmt::format("{} is empty: it ended before any data came. Check the program that feeds it.", name)};
    }
    if (offset >= m_position) {
        return {ErrorCode::BadLayout,
                fmt::format("The offset {} is past the end of {}, which had {}. Use a smaller offset.", offset, name,
                            counted(m_position, "byte"))};
    }
    return {ErrorCode::Corrupt, fmt::format("{} held no frame of this format. Read it as another format.", name)};
}

Result<std::optional<Frame>> PipeReader::nextOfSize(std::int64_t offset, std::int64_t frameBytes, const Wake* wake) {
    const std::int64_t start = offset + roundUp(std::max<std::int64_t>(0, m_position - offset), frameBytes);
    while (true) {
        drop(std::min(start - m_position, std::ssize(m_pending)));
        const std::int64_t lacking = start + frameBytes - m_position - std::ssize(m_pending);
        if (lacking <= 0 || (m_hasEnded && !m_pending.empty())) {
            return take(std::min(frameBytes, std::ssize(m_pending)));
        }
        if (m_hasEnded) {
            return endOfStream(offset);
        }
        FS_TRY(mayGoOn, readSome(lacking, wake));
        if (!mayGoOn) {
            return std::nullopt;
        }
    }
}

/// Drops what lies before the next JPEG. Returns the frame that it was, if it was one.
std::optional<Frame> PipeReader::takeJpegGap(std::int64_t length) {
    JpegGap gap = classifyJpegGap(ByteSpan(m_pending).first(length), m_position, m_hasGivenFrame);
    drop(length);
    if (gap.kind == JpegGap::Kind::LostFrame) {
        return Frame::unreadable(std::move(gap.message));
    }
    if (gap.kind == JpegGap::Kind::Other) {
        m_info.omissions.push_back(std::move(gap.message));
    }
    return std::nullopt;
}

Result<std::optional<Frame>> PipeReader::nextJpeg(std::int64_t offset, const Wake* wake) {
    // A gap is judged whole, unless it is longer than a camera's frame. Its last bytes may begin a marker.
    constexpr std::int64_t longestKeptGap = 16 << 20;
    constexpr std::int64_t partOfMarker = 2;
    while (true) {
        drop(std::clamp<std::int64_t>(offset - m_position, 0, std::ssize(m_pending)));
        const std::int64_t start = findJpegStart(m_pending);
        const bool found = start < std::ssize(m_pending);
        if (!found && m_hasEnded && !m_hasGivenFrame) {
            drop(start);
        } else if (start > 0 && (found || m_hasEnded || start > longestKeptGap)) {
            const bool isWholeGap = found || m_hasEnded;
            const std::int64_t gapLength = isWholeGap ? start : start - partOfMarker;
            if (std::optional<Frame> lost = takeJpegGap(gapLength)) {
                return lost;
            }
        }
        if (found) {
            const std::optional<std::int64_t> length = jpegLength(m_pending);
            if (length || m_hasEnded || std::ssize(m_pending) > longestJpeg) {
                return take(length.value_or(std::ssize(m_pending)));
            }
        }
        if (m_hasEnded) {
            return endOfStream(offset);
        }
        FS_TRY(mayGoOn, readSome(pipeChunk, wake));
        if (!mayGoOn) {
            return std::nullopt;
        }
    }
}

Result<std::optional<Frame>> PipeReader::next(const Layout& layout, const Wake* wake) {
    if (m_content == Content::Y4m || m_content == Content::StreamDump) {
        FS_TRY(frame, nextMarked(layout, wake));
        if (!frame) {
            return std::nullopt;
        }
        FS_TRY(rest, withinFrame(*frame, layout));
        return std::move(rest);
    }
    FS_TRY(geometry, measure(layout));
    if (geometry.frameBytes == 0) {
        return nextJpeg(layout.offset, wake);
    }
    return nextOfSize(layout.offset, geometry.frameBytes, wake);
}

} // namespace framescope
