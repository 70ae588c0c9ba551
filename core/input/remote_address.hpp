#pragma once

#include "core/base/error.hpp"

#include <optional>

namespace framescope {

inline constexpr std::string_view remotePrefix = "ssh://";

/// ssh://[USER@]HOST[:PORT][/PATH]. No part of one that was parsed can pass for an option or for shell code.
struct RemoteAddress {
    std::string user; ///< Empty leaves it to ssh's configuration, as does no port.
    std::string host;
    std::optional<int> port;
    std::string path; ///< Empty if the machine itself is meant. One in the home folder starts with "~/".

    /// Without the path: "ssh://root@pi:2222".
    [[nodiscard]] std::string machineUrl() const;
    /// Of any path on the same machine.
    [[nodiscard]] std::string urlOf(std::string_view otherPath) const;

    bool operator==(const RemoteAddress&) const = default;
};

inline bool isRemote(std::string_view source) {
    return source.starts_with(remotePrefix);
}

Result<RemoteAddress> parseRemoteAddress(std::string_view url);

/// What a source is called on the machine that has it. A local one stays as it is.
std::string pathOnItsMachine(const std::string& source);
/// True for "ssh://HOST", which names a machine and nothing on it.
bool namesOnlyMachine(const std::string& source);

} // namespace framescope
