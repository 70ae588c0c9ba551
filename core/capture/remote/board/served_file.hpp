#pragma once

#include "core/capture/remote/protocol.hpp"

namespace framescope::remote {

/// A file that the program reads on the board.
class ServedFile {
public:
    /// A path that starts with "~/" is in the home folder.
    explicit ServedFile(const std::string& path);

    /// Its problem is ESPIPE for a pipe, a device or a socket.
    [[nodiscard]] const FileOpening& opening() const { return m_opening; }
    [[nodiscard]] Parcel read(FileRange range) const;

private:
    Descriptor m_descriptor;
    FileOpening m_opening;
};

} // namespace framescope::remote
