#include "core/store/output_file.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

namespace framescope {
namespace {

constexpr mode_t newFileMode = 0666;

Path temporaryBeside(const Path& target) {
    return target.parent_path() / fmt::format(".framescope-{:08x}.part", std::random_device()());
}

bool statOrStream(const Path& path, int standardStream, struct stat& status) {
    if (path == "-") {
        return ::fstat(standardStream, &status) == 0;
    }
    return ::stat(path.c_str(), &status) == 0;
}

/// Waiting for the disk would double the time that a long clip takes to convert, so only small files are synced.
bool replacesSmallFile(const Descriptor& descriptor, const Path& target) {
    constexpr std::int64_t largestSynced = 16 << 20;
    struct stat status{};
    return ::access(target.c_str(), F_OK) == 0 && ::fstat(descriptor.get(), &status) == 0 &&
           status.st_size <= largestSynced;
}

Path linkToOpenFile(const Descriptor& descriptor) {
    return fmt::format("/proc/self/fd/{}", descriptor.get());
}

} // namespace

OutputFile::OutputFile(Descriptor descriptor, Path path, Path target, Path temporary)
    : m_descriptor(std::move(descriptor)), m_path(std::move(path)), m_target(std::move(target)),
      m_temporary(std::move(temporary)) {}

OutputFile::OutputFile(OutputFile&& other) noexcept
    : m_descriptor(std::move(other.m_descriptor)), m_path(std::move(other.m_path)), m_target(std::move(other.m_target)),
      m_temporary(std::exchange(other.m_temporary, {})) {}

OutputFile::~OutputFile() {
    if (!m_temporary.empty()) {
        ::unlink(m_temporary.c_str());
    }
}

Result<OutputFile> OutputFile::create(const Path& path) {
    if (isRemote(path.string())) {
        return fail(ErrorCode::Unsupported, "{} cannot be written: outputs go to this machine. Give a local path.",
                    inQuotes(path.string()));
    }
    // Background work opens a piped standard output anew, so that it can write without blocking.
    const bool mustNotBlock = isInCancellationScope() && std::filesystem::is_fifo("/dev/stdout");
    if (path == "-" || (path == "/dev/stdout" && !mustNotBlock)) {
        // A pipe of the usual 64 KiB wakes its reader five hundred times for one 4K frame.
        constexpr int pipeBytes = 1 << 20;
        ::fcntl(STDOUT_FILENO, F_SETPIPE_SZ, pipeBytes);
        return OutputFile(Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)), "standard output", {}, {});
    }
    struct stat existing{};
    const bool exists = ::stat(path.c_str(), &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
        FS_TRY(stream, openStreamForWriting(path));
        return OutputFile(std::move(stream), path, {}, {});
    }
    if (exists && ::access(path.c_str(), W_OK) != 0) {
        return fail(fileError("write", path, errno));
    }
    std::error_code error;
    const Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    if (error || !target.has_filename()) {
        return fail(fileError("write", path, error ? error.value() : ENOENT));
    }
    // A file with no name leaves nothing behind even if we are killed, but not every file system has them.
    Descriptor descriptor(::open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, newFileMode));
    Path temporary;
    if (!descriptor || ::access(linkToOpenFile(descriptor).c_str(), F_OK) != 0) {
        temporary = temporaryBeside(target);
        descriptor = Descriptor(::open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, newFileMode));
    }
    if (!descriptor) {
        return fail(fileError("write", path, errno));
    }
    if (exists) {
        ::fchmod(descriptor.get(), existing.st_mode & ACCESSPERMS);
    }
    return OutputFile(std::move(descriptor), path, target, temporary);
}

Status OutputFile::write(ByteSpan bytes) {
    return writeAll(m_descriptor.get(), bytes, m_path);
}

Status OutputFile::commit() {
    if (!isRegular()) {
        return {};
    }
    // Otherwise a power cut could leave an empty file in place of the old one.
    if (replacesSmallFile(m_descriptor, m_target)) {
        const int synced = ::fdatasync(m_descriptor.get());
        // EINVAL comes from a file system that cannot sync.
        if (synced != 0 && errno != EINVAL) {
            return fail(fileError("write", m_path, errno));
        }
    }
    if (m_temporary.empty()) {
        const Path temporary = temporaryBeside(m_target);
        const Path unnamed = linkToOpenFile(m_descriptor);
        if (::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, temporary.c_str(), AT_SYMLINK_FOLLOW) != 0) {
            return fail(fileError("write", m_path, errno));
        }
        m_temporary = temporary;
    }
    if (::rename(m_temporary.c_str(), m_target.c_str()) != 0) {
        return fail(fileError("write", m_path, errno));
    }
    m_temporary.clear();
    return {};
}

void OutputFile::seek(std::int64_t position) {
    ::lseek(m_descriptor.get(), position, SEEK_SET);
}

void OutputFile::truncate(std::int64_t length) {
    if (!isRegular()) {
        return;
    }
    if (::ftruncate(m_descriptor.get(), length) == 0) {
        seek(length);
    }
}

Error cancelledWriting(const Path& path) {
    return {ErrorCode::Cancelled,
            path == "-" ? "Cancelled." : fmt::format("Cancelled. {} is as it was.", inQuotes(path.string()))};
}

Status writeWholeFile(const Path& path, ByteSpan bytes) {
    FS_TRY(file, OutputFile::create(path));
    FS_CHECK(file.write(bytes));
    return file.commit();
}

Status checkNotSameFile(const Path& input, const Path& output) {
    struct stat from{};
    struct stat to{};
    if (!statOrStream(input, STDIN_FILENO, from) || !statOrStream(output, STDOUT_FILENO, to)) {
        return {};
    }
    const bool isSame = from.st_dev == to.st_dev && from.st_ino == to.st_ino;
    // Standard input and output may well be one terminal or socket.
    const bool isSharedStream = !S_ISREG(to.st_mode) && (input == "-" || output == "-");
    if (isSame && !isSharedStream) {
        return fail(ErrorCode::BadArgument,
                    "{} is the same file as the input, which is never replaced. Choose another name.",
                    inQuotes(output.string()));
    }
    return {};
}

} // namespace framescope
