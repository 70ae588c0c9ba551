#include "core/base/file.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <thread>

namespace framescope {

namespace {

/// Short enough that a cancelled job stops soon, even on a slow disk.
constexpr std::int64_t longestSingleRead = 32 << 20;

/// The command line waits for a pipe's reader as long as it takes. Background work has nobody to interrupt it.
constexpr std::chrono::seconds longestStall{3};
constexpr std::chrono::milliseconds stallCheckInterval{20};

/// Fails once background work has been cancelled, or has waited too long for a reader.
Status mayWaitOn(std::chrono::steady_clock::time_point since, const Path& name) {
    if (currentStopToken().stop_requested()) {
        return fail(ErrorCode::Cancelled, "Cancelled.");
    }
    if (isInCancellationScope() && std::chrono::steady_clock::now() - since >= longestStall) {
        return fail(ErrorCode::Busy,
                    "Cannot write {}: no program has read from it for {} seconds. Start its reader, or choose a file.",
                    inQuotes(name.string()), longestStall.count());
    }
    return {};
}

} // namespace

Result<File> File::open(const Path& path) {
    // Without O_NONBLOCK, a file that was replaced by a FIFO would hang here.
    Descriptor descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status{};
    if (!descriptor || ::fstat(descriptor.get(), &status) != 0) {
        return fail(fileError("read", path, errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return fail(fileError("read", path, EISDIR));
    }
    return File(std::move(descriptor), path);
}

Result<File> File::inMemory(ByteSpan bytes, const Path& name) {
    Descriptor descriptor(::memfd_create("framescope", MFD_CLOEXEC));
    if (!descriptor) {
        return fail(fileError("buffer", name, errno));
    }
    FS_CHECK(writeAll(descriptor.get(), bytes, name));
    ::lseek(descriptor.get(), 0, SEEK_SET);
    return File(std::move(descriptor), name);
}

Result<File> File::temporary(const Path& name) {
    // /tmp is often in memory.
    const char* chosen = std::getenv("TMPDIR"); // NOLINT(concurrency-mt-unsafe): nothing sets it meanwhile.
    for (const char* folder : {chosen != nullptr ? chosen : "", "/var/tmp", "/tmp"}) {
        Descriptor descriptor(::open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR));
        if (descriptor) {
            return File(std::move(descriptor), name);
        }
    }
    return inMemory({}, name);
}

Result<File> File::duplicate() const {
    Descriptor copy(::fcntl(descriptor(), F_DUPFD_CLOEXEC, 0));
    if (!copy) {
        return fail(fileError("read", m_path, errno));
    }
    File twin(std::move(copy), m_path);
    twin.m_fetcher = m_fetcher;
    return twin;
}

Status File::append(ByteSpan bytes) {
    const Path name = "a temporary copy of " + m_path.string();
    const std::int64_t end = ::lseek(descriptor(), 0, SEEK_END);
    // A block of zeros only moves the end, so that the file stays sparse.
    if (bytes.empty() || !isAllZero(bytes)) {
        return writeAll(descriptor(), bytes, name);
    }
    if (::ftruncate(descriptor(), end + std::ssize(bytes)) != 0) {
        return fail(fileError("write", name, errno));
    }
    return {};
}

std::int64_t File::size() const {
    struct stat status{};
    if (::fstat(descriptor(), &status) != 0) {
        return 0;
    }
    if (S_ISBLK(status.st_mode)) {
        return ::lseek(descriptor(), 0, SEEK_END);
    }
    return status.st_size;
}

Result<Bytes> File::read(std::int64_t position, std::int64_t count) const {
    Bytes bytes(std::max<std::int64_t>(0, std::min(count, size() - position)));
    if (m_fetcher) {
        FS_CHECK(m_fetcher(position, std::ssize(bytes)));
    }
    std::int64_t filled = 0;
    while (filled < std::ssize(bytes)) {
        throwIfCancelled();
        const std::int64_t wanted = std::min(std::ssize(bytes) - filled, longestSingleRead);
        const ssize_t got = ::pread(descriptor(), bytes.data() + filled, wanted, position + filled);
        if (got == 0) {
            break;
        }
        if (got < 0 && errno != EINTR) {
            return fail(fileError("read", m_path, errno));
        }
        filled += std::max<ssize_t>(got, 0);
    }
    bytes.resize(filled);
    return bytes;
}

Result<std::optional<std::int64_t>> File::find(std::string_view text, std::int64_t from, std::int64_t end) const {
    // Windows grow, so that a near match costs little and a far one few reads.
    constexpr std::int64_t firstWindow = 4 << 10;
    constexpr std::int64_t widestWindow = 4 << 20;
    std::int64_t window = firstWindow;
    for (std::int64_t position = from; position < end;) {
        const std::int64_t starts = std::min(window, end - position);
        FS_TRY(bytes, read(position, starts + std::ssize(text) - 1));
        if (bytes.empty()) {
            break;
        }
        if (const std::size_t found = textOf(bytes).find(text); found != std::string_view::npos) {
            return position + static_cast<std::int64_t>(found);
        }
        position += starts;
        window = std::min(2 * window, widestWindow);
    }
    return std::nullopt;
}

Result<Descriptor> openStreamForWriting(const Path& path) {
    const int blocking = isInCancellationScope() ? O_NONBLOCK : 0;
    const auto start = std::chrono::steady_clock::now();
    while (true) {
        Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC | blocking));
        if (stream) {
            return stream;
        }
        const bool lacksReader = errno == ENXIO && blocking != 0;
        if (!lacksReader) {
            return fail(fileError("write", path, errno));
        }
        FS_CHECK(mayWaitOn(start, path));
        std::this_thread::sleep_for(stallCheckInterval);
    }
}

Status writeAll(int descriptor, ByteSpan bytes, const Path& nameForErrors) {
    auto lastProgress = std::chrono::steady_clock::now();
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes = bytes.subspan(written);
            lastProgress = std::chrono::steady_clock::now();
        } else if (errno == EAGAIN) {
            FS_CHECK(mayWaitOn(lastProgress, nameForErrors));
            waitFor(descriptor, POLLOUT, nullptr, static_cast<int>(stallCheckInterval.count()));
        } else if (errno != EINTR) {
            return fail(fileError("write", nameForErrors, errno));
        }
    }
    return {};
}

} // namespace framescope
