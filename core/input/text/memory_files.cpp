#include "core/input/text/memory_files.hpp"

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

/// In characters. Settings come first in these files, after at most a licence.
constexpr std::size_t longestHeading = 1 << 16;

} // namespace

Status checkIsNoUnreadableMemoryFile(std::string_view text) {
    std::string heading = upperCase(text.substr(0, longestHeading));
    std::erase_if(heading, [](char c) { return c <= ' '; });
    if (holds(heading, "CONTENTBEGIN") && holds(heading, "DEPTH=")) {
        return fail(
            ErrorCode::Unsupported,
            "it is a Quartus memory initialisation file (MIF), which framescope cannot read. Save it as Intel HEX.");
    }
    if (holds(heading, "MEMORY_INITIALIZATION_RADIX=2;")) {
        return fail(ErrorCode::Unsupported,
                    "it is a COE file of binary numbers, which framescope cannot read. Save it with radix 16.");
    }
    return {};
}

} // namespace framescope::text
