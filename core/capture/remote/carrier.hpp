#pragma once

#include <string>

namespace framescope::remote {

/// What carries a link's bytes: ssh, or in a test a bare socket.
class Carrier {
public:
    Carrier() = default;
    Carrier(const Carrier&) = delete;
    Carrier& operator=(const Carrier&) = delete;
    virtual ~Carrier() = default;

    /// For both directions.
    [[nodiscard]] virtual int socket() const = 0;
    /// Gives up on the other side. Returns what the carrier itself had to say, as printable text.
    virtual std::string hangUp() = 0;
};

} // namespace framescope::remote
