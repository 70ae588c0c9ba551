#pragma once

#include "core/base/bytes.hpp"
#include "core/base/descriptor.hpp"
#include "core/base/error.hpp"

#include <filesystem>
#include <optional>

namespace framescope {

using Path = std::filesystem::path;

/// "Cannot read 'x': ...", with the cure for that errno.
Error fileError(std::string_view verb, const Path& path, int errorNumber);

/// A seekable file. It is read with pread() and never mapped, so that truncation by another program is harmless.
class File {
public:
    static Result<File> open(const Path& path);
    /// Bytes that were piped or decoded, under a name for messages.
    static Result<File> inMemory(ByteSpan bytes, const Path& name);
    /// An empty one on disk, which has no name there and goes when it is closed.
    static Result<File> temporary(const Path& name);

    /// The same file, open a second time.
    [[nodiscard]] Result<File> duplicate() const;

    /// To a temporary file. Zeros take no space.
    Status append(ByteSpan bytes);

    [[nodiscard]] const Path& path() const { return m_path; }
    [[nodiscard]] int descriptor() const { return m_descriptor.get(); }
    /// As it is now.
    [[nodiscard]] std::int64_t size() const;
    /// Fewer bytes if the file ends sooner. No more than that is allocated.
    [[nodiscard]] Result<Bytes> read(std::int64_t position, std::int64_t count) const;

    /// The first place from `from` on, and before `end`, at which these bytes start.
    [[nodiscard]] Result<std::optional<std::int64_t>> find(std::string_view text, std::int64_t from,
                                                           std::int64_t end) const;

private:
    File(Descriptor descriptor, Path path) : m_descriptor(std::move(descriptor)), m_path(std::move(path)) {}

    Descriptor m_descriptor;
    Path m_path;
};

/// A FIFO or a device. In a cancellation scope, this and writeAll() give up on a reader that is absent or stalls.
Result<Descriptor> openStreamForWriting(const Path& path);
Status writeAll(int descriptor, ByteSpan bytes, const Path& nameForErrors);

inline ByteSpan bytesOf(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view textOf(ByteSpan bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

} // namespace framescope
