#pragma once

#include "core/frame/frame_view.hpp"

namespace framescope {

/// Another reading of the same bytes.
struct Fix {
    std::string label;
    Reading reading;

    bool operator==(const Fix&) const = default;
};

struct Finding {
    /// A note is something that healthy frames show too, or that the data cannot decide.
    enum class Severity : std::uint8_t { Fault, Note };

    std::string_view kind; ///< Such as "crossed-lines". docs/diagnosis.md lists them.
    Severity severity = Severity::Fault;
    std::string message;
    std::vector<Fix> fixes; ///< The likeliest first.

    bool operator==(const Finding&) const = default;
};

} // namespace framescope
