#include "core/base/file.hpp"

#include "core/base/text.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <system_error>

namespace framescope {

Error fileError(std::string_view verb, const Path& path, int errorNumber) {
    const auto error = [&](ErrorCode code, std::string_view causeAndCure) {
        return Error{code, fmt::format("Cannot {} {}: {}", verb, inQuotes(path.string()), causeAndCure)};
    };
    switch (errorNumber) {
    case ENOENT:
    case ENOTDIR: return error(ErrorCode::NotFound, "no such file or directory. Check the path.");
    case EACCES:
    case EPERM:
        return error(ErrorCode::Forbidden, "permission denied. Check its owner and mode, and those of its folder.");
    case EROFS: return error(ErrorCode::Forbidden, "the file system is read-only. Choose another folder.");
    case EISDIR: return error(ErrorCode::BadArgument, "it is a directory. Name a file in it.");
    case ENOSPC:
    case EDQUOT:
        return error(ErrorCode::DiskFull, "the disk is full (no space left). Free some space or choose another disk.");
    case EFBIG:
        return error(ErrorCode::DiskFull, "the file is too large for this file system or limit. Choose another disk.");
    case EPIPE: return error(ErrorCode::Cancelled, "the program reading it has stopped.");
    default: return error(ErrorCode::Io, std::generic_category().message(errorNumber) + ".");
    }
}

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
        if (Descriptor descriptor{::open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR)}) {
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
    return File(std::move(copy), m_path);
}

Status File::append(ByteSpan bytes) {
    const Path name = "a temporary copy of " + m_path.string();
    const std::int64_t end = ::lseek(descriptor(), 0, SEEK_END);
    // Each byte equals the next.
    if (bytes.empty() || bytes[0] != 0 || std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) != 0) {
        return writeAll(descriptor(), bytes, name);
    }
    return ::ftruncate(descriptor(), end + std::ssize(bytes)) == 0 ? Status() : fail(fileError("write", name, errno));
}

std::int64_t File::size() const {
    struct stat status{};
    if (::fstat(descriptor(), &status) != 0) {
        return 0;
    }
    return S_ISBLK(status.st_mode) ? ::lseek(descriptor(), 0, SEEK_END) : status.st_size;
}

Result<Bytes> File::read(std::int64_t position, std::int64_t count) const {
    Bytes bytes(std::max<std::int64_t>(0, std::min(count, size() - position)));
    std::int64_t filled = 0;
    while (filled < std::ssize(bytes)) {
        const ssize_t got = ::pread(descriptor(), bytes.data() + filled, bytes.size() - filled, position + filled);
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

Status writeAll(int descriptor, ByteSpan bytes, const Path& nameForErrors) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes = bytes.subspan(written);
        } else if (errno == EAGAIN) {
            waitFor(descriptor, POLLOUT, nullptr, noTimeout);
        } else if (errno != EINTR) {
            return fail(fileError("write", nameForErrors, errno));
        }
    }
    return {};
}

} // namespace framescope
