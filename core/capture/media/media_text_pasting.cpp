#include "core/capture/media/media_text_pasting.hpp"

#include "core/base/text.hpp"
#include "core/input/text/text_encoding.hpp"

#include <algorithm>
#include <array>

namespace framescope::mediactl {
namespace {

struct Respelling {
    std::string_view pasted;
    std::string_view printed;
};

// The first that fits is taken.
constexpr auto respellings = std::to_array<Respelling>({
    // Line ends. A log of a serial console may have two returns.
    {"\r\r\n", "\n"},
    {"\r\n", "\n"},
    {"\r", "\n"},
    // Spaces, and marks of no width.
    {"\t", " "},
    {"\u00a0", " "},
    {"\u2002", " "},
    {"\u2003", " "},
    {"\u2009", " "},
    {"\u202f", " "},
    {"\u3000", " "},
    {"\u200b", ""},
    {"\ufeff", ""},
    // Typography. A blog makes primes of quotes after digits, and a times sign of the x in a size.
    {"\u2018", "'"},
    {"\u2019", "'"},
    {"\u2032", "'"},
    {"\u201c", "\""},
    {"\u201d", "\""},
    {"\u201e", "\""},
    {"\u2033", "\""},
    {"\u2010", "-"},
    {"\u2011", "-"},
    {"\u2013", "-"},
    {"\u2014", "-"},
    {"\u2212", "-"},
    {"\u2022", "-"},
    {"\u00d7", "x"},
    {"\u2026", "..."},
    {"\u2190", "<-"},
    {"\u2192", "->"},
    // HTML.
    {"&gt;", ">"},
    {"&lt;", "<"},
    {"&quot;", "\""},
    {"&#34;", "\""},
    {"&#39;", "'"},
    {"&#x27;", "'"},
    {"&apos;", "'"},
    {"&nbsp;", " "},
    {"&amp;", "&"},
    {"<br>", " "},
    {"<br/>", " "},
    {"<br />", " "},
});

const Respelling* respellingAt(std::string_view text) {
    const auto first = static_cast<unsigned char>(text.front());
    const bool isPlain = first >= ' ' && first <= '~' && first != '&' && first != '<';
    if (isPlain) {
        return nullptr;
    }
    const auto fits = [&](const Respelling& respelling) { return text.starts_with(respelling.pasted); };
    const auto* found = std::ranges::find_if(respellings, fits);
    return found != respellings.end() ? found : nullptr;
}

/// The length of the terminal's code for colour or erasing that starts the text, as grep writes them, or 0.
std::size_t colourCodeLength(std::string_view text) {
    constexpr std::string_view opening = "\x1b[";
    if (!text.starts_with(opening)) {
        return 0;
    }
    const std::size_t last = text.find_first_not_of("0123456789;", opening.size());
    const bool isKnown = last != std::string_view::npos && (text[last] == 'm' || text[last] == 'K');
    return isKnown ? last + 1 : 0;
}

std::string respelled(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        if (const std::size_t length = colourCodeLength(text); length > 0) {
            text.remove_prefix(length);
        } else if (const Respelling* respelling = respellingAt(text)) {
            result += respelling->printed;
            text.remove_prefix(respelling->pasted.size());
        } else {
            result += text.front();
            text.remove_prefix(1);
        }
    }
    return result;
}

/// Replies, patches, comments, lists, tables and code fences all put marks beside a line.
std::string_view withoutMargins(std::string_view line) {
    constexpr std::string_view leftMarks = " >+*#|`";
    constexpr std::string_view rightMarks = " |`";
    while (!line.empty() && (leftMarks.find(line.front()) != std::string_view::npos || line.starts_with("- "))) {
        line.remove_prefix(1);
    }
    return line.substr(0, line.find_last_not_of(rightMarks) + 1);
}

} // namespace

std::string withoutPastingDamage(std::string_view text) {
    const ByteSpan bytes(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
    const std::string plain = respelled(decodeText(bytes));
    std::string result;
    for (const std::string_view line : split(plain, "\n")) {
        result += withoutMargins(line);
        result += '\n';
    }
    return result;
}

} // namespace framescope::mediactl
