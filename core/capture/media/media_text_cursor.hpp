#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace framescope::mediactl {

/// A place in a text. A line break is a blank like any other, since mail wraps lines and web pages join them.
/// Each `take` skips blanks first, and moves only if it succeeds.
class Cursor {
public:
    explicit Cursor(std::string_view text) : m_rest(text) {}

    [[nodiscard]] std::string_view rest() const { return m_rest; }
    void advance(std::size_t count) { m_rest.remove_prefix(count); }
    void skipBlanks();

    /// A space in the phrase stands for any blanks. Case does not count.
    bool take(std::string_view phrase);
    /// A decimal number of 32 bits, which is the most that media-ctl prints outside clock rates.
    std::optional<std::uint32_t> takeNumber();
    /// All up to the next blank, or to one of the stops.
    std::string_view takeWord(std::string_view stops = {});
    /// What stands between [ and ].
    std::optional<std::string_view> takeBrackets();

private:
    std::string_view m_rest;
};

} // namespace framescope::mediactl
