#include "core/capture/remote/board/served_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace framescope::remote {

ServedFile::ServedFile(const std::string& path) {
    const char* home = std::getenv("HOME"); // NOLINT(concurrency-mt-unsafe): nothing sets it.
    const std::string whole = path.starts_with("~/") && home != nullptr ? home + path.substr(1) : path;
    // Without O_NONBLOCK, a FIFO would hang here.
    m_descriptor = Descriptor(::open(whole.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
    struct stat status{};
    if (!m_descriptor || ::fstat(m_descriptor.get(), &status) != 0) {
        m_opening.problem = errno;
    } else if (!S_ISREG(status.st_mode)) {
        m_opening.problem = S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
    }
    m_opening.size = status.st_size;
}

Parcel ServedFile::read(FileRange range) const {
    Bytes bytes(static_cast<std::size_t>(std::clamp<std::int64_t>(range.count, 0, longestFileRead)));
    std::size_t filled = 0;
    std::int32_t problem = 0;
    while (filled < bytes.size() && problem == 0) {
        const ssize_t count = ::pread(m_descriptor.get(), bytes.data() + filled, bytes.size() - filled,
                                      range.position + static_cast<std::int64_t>(filled));
        if (count == 0) {
            break;
        }
        problem = count < 0 && errno != EINTR ? errno : 0;
        filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    bytes.resize(filled);
    return {.head = encoded(problem), .body = std::move(bytes)};
}

} // namespace framescope::remote
