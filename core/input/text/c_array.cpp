// Reads the longest array in C or C++ source. The declaration gives the width of an element, and perhaps their number:
//
//     static const uint16_t image[2 * 2] = {0x1f20, 010, -1, 7u};     20 1f  08 00  ff ff  07 00

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"
#include "core/input/text/readers.hpp"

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
        if (text[at] == '{') {
            ++depth;
        } else if (text[at] == '}') {
            --depth;
        }
        if (depth == 0) {
            return at;
        }
    }
    return text.size();
}

/// The statement that leads up to a brace, without the blanks at its end.
std::string_view statementBefore(std::string_view text, std::size_t brace) {
    constexpr std::size_t longestDeclaration = 300; // Room for attributes and qualifiers over several lines.
    const std::size_t length = std::min(brace, longestDeclaration);
    std::string_view before = text.substr(brace - length, length);
    before = before.substr(before.find_last_of(";{}") + 1);
    return before.substr(0, before.find_last_not_of(std::string(" \t\n") + labelMark) + 1);
}

struct LongestArrays {
    ArrayText first;
    ArrayText second;
};

LongestArrays longestArrays(std::string_view text) {
    LongestArrays longest;
    for (std::size_t open = text.find('{'); open != std::string_view::npos; open = text.find('{', open + 1)) {
        const std::string_view declaration = statementBefore(text, open);
        const bool declaresArray =
            declaration.ends_with('=') && (holds(declaration, "]") || holds(declaration, "array<"));
        if (!declaresArray) {
            continue;
        }
        const std::size_t close = closingBrace(text, open);
        const ArrayText found{.declaration = declaration,
                              .body = text.substr(open + 1, close - open - 1),
                              .isClosed = close < text.size()};
        if (found.body.size() > longest.first.body.size()) {
            longest.second = longest.first;
            longest.first = found;
        } else if (found.body.size() > longest.second.body.size()) {
            longest.second = found;
        }
        open = close;
    }
    return longest;
}

struct ElementType {
    std::string_view names; ///< In capitals, with blanks between them.
    int bytes = 0;
    bool isFloatingPoint = false;
};

std::optional<ElementType> elementTypeNamedIn(std::string_view upperCaseLine) {
    // The first match wins, so "unsigned char" is found as a char before it is found as an unsigned.
    static constexpr auto types = std::to_array<ElementType>({
        {.names = "FLOAT DOUBLE", .isFloatingPoint = true},
        {.names = "UINT8_T INT8_T UINT8 INT8 U8 S8 __U8 UINT8_C CHAR UCHAR BYTE GUINT8 PROG_UCHAR", .bytes = 1},
        {.names = "UINT16_T INT16_T UINT16 INT16 U16 S16 __U16 SHORT USHORT WORD GUINT16", .bytes = 2},
        {.names = "UINT64_T INT64_T UINT64 INT64 U64 S64 __U64", .bytes = 8},
        {.names = "UINT32_T INT32_T UINT32 INT32 U32 S32 __U32 DWORD GUINT32 INT UINT LONG UNSIGNED", .bytes = 4},
    });
    const std::vector<std::string_view> words = split(upperCaseLine, std::string(" \t\n<>,:*()") + labelMark);
    if (std::ranges::count(words, "LONG") == 2) {
        return ElementType{.bytes = 8};
    }
    for (const ElementType& type : types) {
        if (std::ranges::find_first_of(words, split(type.names, " ")) != words.end()) {
            return type;
        }
    }
    return std::nullopt;
}

/// Empty for a type whose name does not tell, such as a typedef of the user's.
std::optional<ElementType> elementTypeOf(std::string_view declaration) {
    // Banners may stand before the declaration, so only the line with the brackets and the one before it count.
    const std::string upper = upperCase(declaration.substr(0, declaration.rfind('[')));
    const std::string_view lines = upper;
    const std::size_t lastBreak = lines.rfind('\n');
    if (const std::optional<ElementType> type = elementTypeNamedIn(lines.substr(lastBreak + 1))) {
        return type;
    }
    const std::size_t breakBefore = lines.substr(0, lastBreak).rfind('\n');
    return elementTypeNamedIn(lines.substr(breakBefore + 1));
}

/// Takes 0x or 0b off an integer literal, and returns its radix.
int takeRadix(std::string_view& literal) {
    if (removeHexPrefix(literal)) {
        return 16;
    }
    if (literal.starts_with("0b") || literal.starts_with("0B")) {
        literal.remove_prefix(2);
        return 2;
    }
    return literal.starts_with('0') ? 8 : 10;
}

std::optional<std::uint64_t> literalValue(std::string_view word, int bytes) {
    const bool isNegative = removePrefix(word, '-');
    word = word.substr(0, word.find_last_not_of("uUlL") + 1);
    const int radix = takeRadix(word);
    const std::optional<std::uint64_t> magnitude = numberOf(word, radix);
    if (!magnitude || !fitsInBytes(*magnitude, isNegative, bytes)) {
        return std::nullopt;
    }
    return twosComplement(*magnitude, isNegative, bytes);
}

/// The product of the dimensions, if all are plain numbers.
std::optional<std::int64_t> declaredCount(std::string_view declaration) {
    constexpr std::int64_t tooMany = std::int64_t{1} << 31; // The product of two smaller numbers cannot overflow.
    const std::size_t open = declaration.find('[', declaration.rfind('\n') + 1);
    if (open == std::string_view::npos || holds(declaration.substr(open), "[]")) {
        return std::nullopt;
    }
    const std::string_view dimensions = declaration.substr(open);
    std::int64_t count = 1;
    for (const std::string_view factor : split(dimensions.substr(0, dimensions.rfind(']')), "[]*")) {
        if (trimmed(factor).empty()) {
            continue;
        }
        const std::int64_t value = parseInteger(factor).value_or(0);
        if (value <= 0 || value >= tooMany || count >= tooMany) {
            return std::nullopt;
        }
        count *= value;
    }
    return count > 1 ? std::optional(count) : std::nullopt;
}

Result<Bytes> elementsOf(std::string_view body, int bytes, std::int64_t linesBefore) {
    Bytes result;
    for (const Line& line : Lines(body)) {
        if (line.text.starts_with("#if")) {
            return fail(
                ErrorCode::Unsupported,
                "line {} has an #if, so the array holds more than one picture. Keep only the part that you want.",
                linesBefore + line.number);
        }
        for (std::string_view rest = line.text; !rest.empty();) {
            const std::string_view word = trimmed(takeWord(rest, ",{}"));
            if (const std::optional<std::uint64_t> value = literalValue(word, bytes)) {
                appendLittleEndian(result, *value, bytes);
            } else if (!word.empty()) {
                return damaged(linesBefore + line.number,
                               fmt::format("{} is not a number of {} bits", quotedStart(word), 8 * bytes));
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
    const std::optional<ElementType> type = elementTypeOf(array.declaration);
    if (!type) {
        // The values must show their own width. The empty lines keep the line numbers in messages true.
        const std::string list = std::string(linesBefore, '\n').append(array.body);
        return readNumberList(list, {.frameBytes = hints.frameBytes, .wordBytes = hints.wordBytes, .radix = 10});
    }
    if (type->isFloatingPoint) {
        return fail(ErrorCode::Unsupported,
                    "line {} declares floating-point values, which no pixel format has. Write them as integers.",
                    linesBefore + 1);
    }
    FS_TRY(elements, elementsOf(array.body, type->bytes, linesBefore));
    TextDump dump{.bytes = std::move(elements), .style = "a C array of " + valuesOfWidth(type->bytes)};
    const std::int64_t count = std::ssize(dump.bytes) / type->bytes;
    const std::int64_t declared = declaredCount(array.declaration).value_or(count);
    if (declared != count) {
        dump.warnings.push_back(fmt::format("The array is declared with {} elements, and has {}.", declared, count));
    } else if (!array.isClosed) {
        dump.warnings.emplace_back("The array has no closing brace, so it may have been cut short.");
    }
    // A much shorter array is a palette or a header, and not another picture.
    constexpr std::size_t leastPicturePercent = 25;
    if (100 * second.body.size() > leastPicturePercent * array.body.size()) {
        dump.omissions.push_back(
            fmt::format("There are several arrays. The longest is read, from line {}.", linesBefore + 1));
    }
    return dump;
}

} // namespace framescope::text
