#include "core/capture/remote/remote_file.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/numbers.hpp"
#include "core/base/text.hpp"

#include <unistd.h>

#include <set>

namespace framescope::remote {
namespace {

constexpr std::int64_t fetchedBlock = 128 << 10;
/// Several reads are asked for at once, so that the link does not stand idle between them.
constexpr std::int64_t blocksInRead = 8;
constexpr std::size_t readsAhead = 8;
constexpr std::int64_t mostBlocksAhead = blocksInRead * readsAhead;
static_assert(fetchedBlock * blocksInRead <= longestFileRead);

class FileCopy {
public:
    FileCopy(std::shared_ptr<Link> link, File copy) : m_file(std::move(link)), m_copy(std::move(copy)) {}

    Status open(const std::string& path) {
        FS_TRY(opening, m_file.open<FileOpening>(Kind::OpenFile, path));
        if (opening.problem == ESPIPE) {
            return fail(ErrorCode::Unsupported,
                        "{} is a pipe or a device, and not a file. Use `ssh HOST cat PATH | framescope -`.",
                        inQuotes(m_copy.path().string()));
        }
        if (opening.problem != 0) {
            return fail(fileError("read", m_copy.path(), opening.problem));
        }
        m_size = opening.size;
        return ::ftruncate(m_copy.descriptor(), m_size) == 0 ? Status() : fail(errorOfCopy());
    }

    Status fetch(std::int64_t position, std::int64_t count) {
        const std::scoped_lock lock(m_mutex);
        const std::int64_t first = std::max<std::int64_t>(position, 0) / fetchedBlock;
        const std::int64_t end = count > 0 ? divideUp(position + count, fetchedBlock) : first;
        // Whoever reads on from the last read is likely to go on, so the link need not wait for the next.
        const bool readsOn = std::exchange(m_endOfLastRead, position + count) == position;
        const std::int64_t endAhead =
            readsOn ? std::min(end + std::min(end - first, mostBlocksAhead), divideUp(m_size, fetchedBlock)) : end;
        std::int64_t next = first;
        for (std::int64_t block = first; block < end;) {
            if (next < endAhead && m_asked.size() < readsAhead) {
                next = askFrom(next, endAhead);
            } else if (m_fetched.contains(block)) {
                ++block;
            } else {
                FS_CHECK(storeNext());
            }
        }
        return {};
    }

private:
    [[nodiscard]] Error errorOfCopy() const {
        return fileError("write", "a temporary copy of " + m_copy.path().string(), errno);
    }

    [[nodiscard]] bool isAskedFor(std::int64_t block) const {
        const std::int64_t position = block * fetchedBlock;
        return std::ranges::any_of(m_asked, [&](const FileRange& range) {
            return position >= range.position && position < range.position + range.count;
        });
    }

    /// Asks for the missing blocks in a row from this one on. Returns the next block to look at.
    std::int64_t askFrom(std::int64_t first, std::int64_t endBlock) {
        std::int64_t end = first;
        while (end < std::min(endBlock, first + blocksInRead) && !m_fetched.contains(end) && !isAskedFor(end)) {
            ++end;
        }
        if (end == first) {
            return first + 1;
        }
        const std::int64_t position = first * fetchedBlock;
        m_asked.push_back({position, std::min((end - first) * fetchedBlock, m_size - position)});
        m_file.tell(Kind::ReadFile, encoded(m_asked.back()));
        return end;
    }

    Result<Parcel> awaitParcel() {
        constexpr int cancellationCheckMs = 50;
        while (true) {
            throwIfCancelled();
            Mailbox::News news = m_file.take(nullptr, cancellationCheckMs);
            if (news.parcel) {
                return std::move(*news.parcel);
            }
            if (news.hasEnded) {
                return fail(m_file.link()->check().error());
            }
        }
    }

    Status storeNext() {
        FS_TRY(parcel, awaitParcel());
        const FileRange range = m_asked.front();
        m_asked.pop_front();
        if (const std::int32_t problem = decoded<std::int32_t>(parcel.head).value_or(EPROTO)) {
            return fail(fileError("read", m_copy.path(), problem));
        }
        if (std::ssize(parcel.body) != range.count) {
            return fail(ErrorCode::Io, "{} has changed its length since it was opened. Open it again.",
                        inQuotes(m_copy.path().string()));
        }
        errno = ENOSPC; // What a short write means.
        if (::pwrite(m_copy.descriptor(), parcel.body.data(), parcel.body.size(), range.position) != range.count) {
            return fail(errorOfCopy());
        }
        for (std::int64_t at = 0; at < range.count; at += fetchedBlock) {
            m_fetched.insert((range.position + at) / fetchedBlock);
        }
        return {};
    }

    RemoteThing m_file;
    File m_copy;
    std::int64_t m_size = 0;
    std::int64_t m_endOfLastRead = -1;
    std::mutex m_mutex;
    std::set<std::int64_t> m_fetched;
    std::deque<FileRange> m_asked;
};

} // namespace

Result<File> openRemoteFile(std::shared_ptr<Link> link, const std::string& path, const std::string& name) {
    FS_TRY(file, File::temporary(name));
    FS_TRY(twin, file.duplicate());
    const auto copy = std::make_shared<FileCopy>(std::move(link), std::move(twin));
    FS_CHECK(copy->open(path));
    file.fetchWith([copy](std::int64_t position, std::int64_t count) { return copy->fetch(position, count); });
    return std::move(file);
}

} // namespace framescope::remote
