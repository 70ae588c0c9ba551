#pragma once

// Frames written out as text, by microcontrollers, debuggers and hex dumpers.

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"

#include <optional>

namespace framescope {

/// What settles a list that could be read in more than one way. Zero where unknown.
struct TextHints {
    std::int64_t frameBytes = 0;
    int wordBytes = 0;
    int radix = 0;
};

struct TextDump {
    Bytes bytes;
    std::string style; ///< Such as "a C array of 16-bit values".
    std::vector<std::string> warnings;
    std::vector<std::string> omissions; ///< As in ClipInfo.
    bool isList = false;                ///< As in ClipInfo.
};

/// Whether the start of a file is text, in UTF-16 or one byte a character.
bool looksLikeText(ByteSpan start);

/// Whether the bytes keep to one run of characters, as those of a flat grey picture can. Hex mixes digits and letters.
bool looksFlat(ByteSpan start);

/// Empty if the text holds no dump. An error's message starts in lower case, to follow the file's name.
Result<std::optional<TextDump>> parseTextDump(std::string text, const TextHints& hints);

} // namespace framescope
