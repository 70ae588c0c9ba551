#pragma once

#include "core/store/output_file.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {

/// Appends frames to a raw file and their records to its sidecar. Both are valid after every frame, so there is
/// nothing to finish, and whatever stops the program, every frame that was appended opens.
class Recorder {
public:
    /// Files of the same names are replaced only when the first frame comes. A stream gets no sidecar.
    static Result<Recorder> create(const Path& path, const Sidecar& description);

    /// After a failure both files end with the frame before.
    Status append(const Frame& frame);

    [[nodiscard]] const Path& path() const { return m_data.path(); }
    [[nodiscard]] bool hasSidecar() const { return m_sidecar.has_value(); }
    [[nodiscard]] std::int64_t frameCount() const { return m_frameCount; }
    [[nodiscard]] std::int64_t byteCount() const { return m_dataLength; }

private:
    explicit Recorder(OutputFile data) : m_data(std::move(data)) {}
    Status appendRecord(OutputFile& sidecar, const Frame& frame);

    OutputFile m_data;
    std::optional<OutputFile> m_sidecar;
    std::int64_t m_frameCount = 0;
    std::int64_t m_dataLength = 0;
    std::int64_t m_tailPosition = 0;
};

} // namespace framescope
