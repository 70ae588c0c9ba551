#pragma once

#include "core/base/file.hpp"

namespace framescope {

/// A file that appears whole at commit(), or not at all. "-", pipes and devices are written as they go.
class OutputFile {
public:
    static Result<OutputFile> create(const Path& path);

    OutputFile(OutputFile&& other) noexcept;
    OutputFile& operator=(OutputFile&&) = delete;
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    [[nodiscard]] const Path& path() const { return m_path; }
    [[nodiscard]] bool isRegular() const { return !m_target.empty(); }

    Status write(ByteSpan bytes);
    /// Gives the file its name. Writing may go on afterwards.
    Status commit();
    /// For regular files: the next write goes to `position`.
    void seek(std::int64_t position);
    /// For regular files: drops everything from `length` on.
    void truncate(std::int64_t length);

private:
    OutputFile(Descriptor descriptor, Path path, Path target, Path temporary);

    Descriptor m_descriptor;
    Path m_path;
    Path m_target;    ///< Behind any symbolic link. Empty for streams.
    Path m_temporary; ///< Empty while the file has no name at all.
};

Error cancelledWriting(const Path& path);

Status writeWholeFile(const Path& path, ByteSpan bytes);

/// Refuses an output that is the input under any name. "-" is standard input or output.
Status checkNotSameFile(const Path& input, const Path& output);

} // namespace framescope
