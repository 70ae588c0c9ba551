#pragma once

// One reader for each style of text dump. parseTextDump() tries them in turn.

#include "core/input/text/text_dump.hpp"

#include <string_view>

namespace framescope::text {

// Each gives nothing if the text is in another style, and an error if it is in this style but damaged.

Result<std::optional<TextDump>> readIntelHex(std::string_view text);
Result<std::optional<TextDump>> readMemoryDump(std::string_view text);
/// The text's comments must have been blanked.
Result<std::optional<TextDump>> readCArray(std::string_view text, const TextHints& hints);
/// The text's comments must have been blanked.
Result<std::optional<TextDump>> readNumberList(std::string_view text, const TextHints& hints);

} // namespace framescope::text
