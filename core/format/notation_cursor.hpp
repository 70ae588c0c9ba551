#pragma once

#include "core/base/text.hpp"

#include <algorithm>
#include <stdexcept>

namespace framescope::notation {

/// Thrown within the parser, and never out of it.
struct Mistake : std::runtime_error {
    Mistake(std::size_t where, const std::string& rule) : std::runtime_error(rule), place(where) {}

    std::size_t place;
};

class Cursor {
public:
    explicit Cursor(std::string_view text) : m_text(text) {}

    [[nodiscard]] std::size_t place() const { return m_place; }
    [[nodiscard]] bool isAtEnd() const { return m_place == m_text.size(); }
    [[nodiscard]] bool isAt(char wanted) const { return rest().starts_with(wanted); }

    void require(bool holds, std::string_view rule) const { requireAt(m_place, holds, rule); }
    static void requireAt(std::size_t place, bool holds, std::string_view rule) {
        if (!holds) {
            throw Mistake(place, std::string(rule));
        }
    }

    bool take(char wanted) {
        const bool isThere = isAt(wanted);
        m_place += isThere ? 1 : 0;
        return isThere;
    }
    void expect(char wanted, std::string_view rule) { require(take(wanted), rule); }

    void skipSpace() { takeAnyOf(" \t\r\n,"); }
    std::string_view takeLetters() { return takeAnyOf("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"); }
    std::string_view takeUpTo(char end) { return advance(rest().find(end)); }

    /// The rule is broken if no number stands here, or if it is out of range.
    int takeNumber(int least, int most, std::string_view rule) {
        const std::size_t start = m_place;
        const std::int64_t number = parseInteger(takeAnyOf("0123456789")).value_or(-1);
        requireAt(start, number >= least && number <= most, rule);
        return static_cast<int>(number);
    }

private:
    [[nodiscard]] std::string_view rest() const { return m_text.substr(m_place); }
    std::string_view takeAnyOf(std::string_view characters) { return advance(rest().find_first_not_of(characters)); }
    std::string_view advance(std::size_t length) {
        const std::string_view taken = rest().substr(0, length);
        m_place += taken.size();
        return taken;
    }

    std::string_view m_text;
    std::size_t m_place = 0;
};

} // namespace framescope::notation
