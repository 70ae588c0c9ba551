#pragma once

// What a format's name means where it stands in a file's name, whose writer may have followed any project's habits.

#include "core/base/error.hpp"
#include "core/format/format.hpp"

#include <string>

namespace framescope {

/// A word of a file's name that names a format, and the word after it, which may change its meaning.
struct FormatWord {
    std::string text;
    std::string next;
};

/// Fails if the word names no format of ours, or is too often meant otherwise to be trusted in a file's name.
Result<const Format*> formatOfWord(const FormatWord& word);

/// What else the writer of a file may have meant by the word. Empty if nothing.
std::string noteOnWord(const FormatWord& word, const Format& taken);

} // namespace framescope
