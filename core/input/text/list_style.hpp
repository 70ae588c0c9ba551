#pragma once

#include "core/input/text/lines.hpp"
#include "core/input/text/text_dump.hpp"

namespace framescope::text {

inline constexpr std::string_view listSeparators = " \t,;[]{}()\"'\\";

/// A line's list, without a name that it is assigned to.
std::string_view listIn(const Line& line);

/// How the numbers of a list are written, as most of them are.
struct ListStyle {
    enum class Kind : std::uint8_t { Unbroken, PrefixedHex, BareHex, Decimal };

    Kind kind = Kind::Decimal;
    int valueBytes = 1;
    bool isPadded = false; ///< Every hex value has all of its digits, so a shorter one has lost some.
    /// Words on most lines; digits, if the hex is unbroken.
    std::int64_t usualLength = 0;
    std::int64_t usualLabels = 0; ///< Labels before most lines.

    /// Empty unless the word is a value in this style.
    [[nodiscard]] std::optional<std::uint32_t> valueOf(std::string_view word) const;
};

/// Empty if the text has too few numbers to be a list.
Result<std::optional<ListStyle>> listStyleOf(std::string_view text, const TextHints& hints);

} // namespace framescope::text
