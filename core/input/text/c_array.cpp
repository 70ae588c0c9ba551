#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>
#include <array>

namespace framescope::text {
namespace {

struct ArrayText {
    std::string_view declaration; ///< Up to the equals sign.
    std::string_view body;        ///< Within the outer braces.
    bool isClosed = false;
};

std::size_t closingBrace(std::string_view text, std::size_t open) {
    int depth = 0;
    for (std::size_t at = open; at < text.size(); ++at) {
        depth += static_cast<int>(text[at] == '{') - static_cast<int>(text[at] == '}');
        if (depth == 0) {
            return at;
        }
    }
    return text.size();
}

/// The two longest, the longest first.
std::array<ArrayText, 2> longestArrays(std::string_view text) {
    constexpr std::size_t longestDeclaration = 300;
    std::array<ArrayText, 2> arrays;
    for (std::size_t open = text.find('{'); open != std::string_view::npos; open = text.find('{', open + 1)) {
        std::string_view before =
            text.substr(open - std::min(open, longestDeclaration), std::min(open, longestDeclaration));
        before = before.substr(before.find_last_of(";{}") + 1);
        before = before.substr(0, before.find_last_not_of(std::string(" \t\n") + labelMark) + 1);
        if (before.ends_with('=') &&
            (before.find(']') != std::string_view::npos || before.find("array<") != std::string_view::npos)) {
            const std::size_t close = closingBrace(text, open);
            const ArrayText found{before, text.substr(open + 1, close - open - 1), close < text.size()};
            arrays[1] = found.body.size() > arrays[1].body.size() ? found : arrays[1];
            std::ranges::stable_sort(arrays, std::greater<>(),
                                     [](const ArrayText& array) { return array.body.size(); });
            open = close;
        }
    }
    return arrays;
}

/// Zero for a type whose name does not tell, and -1 for one that is no integer.
int elementBytesOf(std::string_view declaration) {
    static constexpr auto types = std::to_array<std::pair<std::string_view, int>>(
        {{"FLOAT DOUBLE", -1},
         {"UINT8_T INT8_T UINT8 INT8 U8 S8 __U8 UINT8_C CHAR UCHAR BYTE GUINT8 PROG_UCHAR", 1},
         {"UINT16_T INT16_T UINT16 INT16 U16 S16 __U16 SHORT USHORT WORD GUINT16", 2},
         {"UINT64_T INT64_T UINT64 INT64 U64 S64 __U64", 8},
         {"UINT32_T INT32_T UINT32 INT32 U32 S32 __U32 DWORD GUINT32 INT UINT LONG UNSIGNED", 4}});
    // Banners may stand before it, so only the line with the brackets and the one before count.
    const std::string upper = upperCase(declaration.substr(0, declaration.rfind('[')));
    const std::size_t lastLine = upper.rfind('\n');
    for (const std::size_t start : {lastLine, lastLine == 0 ? lastLine : upper.rfind('\n', lastLine - 1)}) {
        const std::vector<std::string_view> words =
            split(std::string_view(upper).substr(start + 1), std::string(" \t\n<>,:*()") + labelMark);
        for (const auto& [names, bytes] : types) {
            if (std::ranges::find_first_of(words, split(names, " ")) != words.end()) {
                return std::ranges::count(words, "LONG") == 2 ? 8 : bytes;
            }
        }
    }
    return 0;
}

std::optional<std::uint64_t> literalValue(std::string_view word, int bytes) {
    const bool isNegative = word.starts_with('-');
    word = word.substr(isNegative ? 1 : 0, word.find_last_not_of("uUlL") + (isNegative ? 0 : 1));
    int radix = word.size() > 1 && word[0] == '0' ? 8 : 10;
    if (removeHexPrefix(word)) {
        radix = 16;
    } else if (word.starts_with("0b") || word.starts_with("0B")) {
        radix = 2;
        word.remove_prefix(2);
    }
    const std::optional<std::uint64_t> value = numberOf(word, radix);
    const std::uint64_t largest = ~std::uint64_t{0} >> (64 - (8 * bytes));
    if (!value || *value > (isNegative ? (largest / 2) + 1 : largest)) {
        return std::nullopt;
    }
    return isNegative ? 0 - *value : *value;
}

/// The product of the dimensions, if all are plain numbers.
std::optional<std::int64_t> declaredCount(std::string_view declaration) {
    const std::string_view dimensions =
        declaration.substr(std::min(declaration.find('[', declaration.rfind('\n') + 1), declaration.size()));
    std::int64_t count = 1;
    for (const std::string_view factor : split(dimensions.substr(0, dimensions.rfind(']')), "[]*")) {
        constexpr std::int64_t mostCounted = std::int64_t{1} << 31;
        const std::int64_t value = trimmed(factor).empty() ? 1 : parseInteger(trimmed(factor)).value_or(0);
        count *= value > 0 && value < mostCounted && count < mostCounted ? value : 0;
    }
    return count > 1 && dimensions.find("[]") == std::string_view::npos ? std::optional(count) : std::nullopt;
}

Result<Bytes> elementsOf(std::string_view body, int bytes, std::int64_t linesBefore) {
    Bytes result;
    for (Lines lines(body); const std::optional<Line> line = lines.next();) {
        if (line->text.starts_with("#if")) {
            return fail(
                ErrorCode::Unsupported,
                "line {} has an #if, so the array holds more than one picture. Keep only the part that you want.",
                linesBefore + line->number);
        }
        for (std::string_view rest = line->text; !rest.empty();) {
            const std::string_view word = trimmed(takeWord(rest, ",{}"));
            if (const std::optional<std::uint64_t> value = literalValue(word, bytes)) {
                appendLittleEndian(result, *value, bytes);
            } else if (!word.empty()) {
                return damaged(linesBefore + line->number,
                               fmt::format("{} is not a number of {} bits", inQuotes(word.substr(0, 24)), 8 * bytes));
            }
        }
    }
    return result;
}

} // namespace

Result<std::optional<TextDump>> readCArray(std::string_view text, const TextHints& hints) {
    const auto [array, second] = longestArrays(text);
    if (array.body.empty()) {
        return std::nullopt;
    }
    const std::int64_t linesBefore = std::count(text.begin(), array.body.begin(), '\n');
    const int bytes = elementBytesOf(array.declaration);
    if (bytes < 0) {
        return fail(ErrorCode::Unsupported,
                    "line {} declares floating-point values, which no pixel format has. Write them as integers.",
                    linesBefore + 1);
    }
    if (bytes == 0) {
        return readNumberList(std::string(linesBefore, '\n').append(array.body),
                              {hints.frameBytes, hints.wordBytes, 10});
    }
    FS_TRY(elements, elementsOf(array.body, bytes, linesBefore));
    TextDump dump{std::move(elements),
                  fmt::format("a C array of {}{}-bit values", bytes > 1 ? "little-endian " : "", 8 * bytes)};
    const std::int64_t count = std::ssize(dump.bytes) / bytes;
    if (const std::optional<std::int64_t> declared = declaredCount(array.declaration);
        declared.value_or(count) != count) {
        dump.warnings.push_back(
            fmt::format("The array is declared with {} elements, and has {}.", declared.value_or(0), count));
    } else if (!array.isClosed) {
        dump.warnings.emplace_back("The array has no closing brace, so it may have been cut short.");
    }
    if (4 * second.body.size() > array.body.size()) {
        dump.omissions.push_back(
            fmt::format("There are several arrays. The longest is read, from line {}.", linesBefore + 1));
    }
    return dump;
}

} // namespace framescope::text
