#pragma once

#include "core/base/bytes.hpp"
#include "core/base/descriptor.hpp"
#include "core/base/error.hpp"
#include "core/base/file_error.hpp"

#include <functional>
#include <optional>

namespace framescope {

/// A seekable file. It is read with pread() and never mapped, so that truncation by another program is harmless.
class File {
public:
    /// Makes sure that a file holds these bytes. Any thread may call it.
    using Fetcher = std::function<Status(std::int64_t position, std::int64_t count)>;

    static Result<File> open(const Path& path);
    /// Bytes that were piped or decoded, under a name for messages.
    static Result<File> inMemory(ByteSpan bytes, const Path& name);
    /// An empty one on disk, which has no name there and goes when it is closed.
    static Result<File> temporary(const Path& name);

    /// The same file, open a second time.
    [[nodiscard]] Result<File> duplicate() const;

    /// Makes a temporary file the copy of one elsewhere, whose bytes are fetched when they are first read.
    void fetchWith(Fetcher fetcher) { m_fetcher = std::move(fetcher); }
    /// Needed before the descriptor of such a copy is read directly.
    [[nodiscard]] Status fetchAll() const { return m_fetcher ? m_fetcher(0, size()) : Status(); }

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
    Fetcher m_fetcher;
};

/// A FIFO or a device. In a cancellation scope, this and writeAll() give up on a reader that is absent or stalls.
Result<Descriptor> openStreamForWriting(const Path& path);
Status writeAll(int descriptor, ByteSpan bytes, const Path& nameForErrors);

} // namespace framescope
