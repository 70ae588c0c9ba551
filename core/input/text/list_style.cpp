// Works out how a list writes its numbers, before any of them is read. Nothing in a list says so, and it may have
// banners and damaged values, so every word is counted and the common kinds decide:
//
//     0x1f, 0x20, 0x3     prefixed hex, 1 byte a value
//     01f0 0020 0a03      bare hex, 2 bytes a value, padded with zeros
//     31, 32, 1023        decimal, 2 bytes a value
//     1f20031f20031f20    unbroken hex
//     10 20 30 40         hex or decimal: the user must say

#include "core/input/text/list_style.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace framescope::text {
namespace {

/// The digits of the largest 32-bit value in decimal. A longer word can only be unbroken hex.
constexpr std::size_t mostDigits = 10;
/// Fewer numbers than this turn up in any prose.
constexpr std::int64_t fewestListValues = 4;
/// A banner such as "640 480" may bring this many values that are unlike the data.
constexpr std::int64_t mostBannerValues = 2;

/// Removes 0x, or the x that is left of \x12 once the backslash has been taken for a separator.
bool removeAnyHexPrefix(std::string_view& word) {
    return removePrefix(word, 'x') || removeHexPrefix(word);
}

/// Spreadsheets and NumPy write whole numbers as 131.0 or 1.31e+02. This gives "131", which `storage` then holds.
/// Any other word stays as it is.
std::string_view withoutPoint(std::string_view word, std::string& storage) {
    constexpr double tooLarge = 1e10; // It has more than mostDigits.
    if (word.find('.') == std::string_view::npos) {
        return word;
    }
    const std::optional<double> value = parseReal(word);
    if (!value || std::abs(*value) >= tooLarge || *value != std::trunc(*value)) {
        return word;
    }
    storage = std::to_string(static_cast<std::int64_t>(*value));
    return storage;
}

/// The hex digits of a long word, or zero if it is not unbroken hex.
std::int64_t unbrokenDigitsIn(std::string_view word) {
    constexpr std::int64_t leastHexPercent = 90; // A damaged line must still count, so that it can be reported.
    constexpr std::size_t longestWholePart = 4;  // A point this early makes it a fraction, such as 0.123456789.
    const std::int64_t digits = std::ranges::count_if(word, isHexDigit);
    const bool isMostlyHex = 100 * digits >= leastHexPercent * std::ssize(word);
    const bool isFraction = holds(word.substr(0, longestWholePart), ".");
    return isMostlyHex && !isFraction ? digits : 0;
}

/// How many words there are of each kind.
struct WordCounts {
    std::int64_t numbers = 0;
    std::int64_t prefixed = 0;
    std::int64_t withLetters = 0;
    std::int64_t withLeadingZero = 0;
    std::int64_t negative = 0;
    std::int64_t decimalOverByte = 0;
    std::int64_t decimalOverWord = 0;
    std::array<std::int64_t, mostDigits + 1> byDigits{};
    std::int64_t unbrokenDigits = 0; ///< Counts digits, not words.

    void count(std::string_view word) {
        std::string storage;
        word = withoutPoint(word, storage);
        const bool isNegative = removePrefix(word, '-');
        const bool isPrefixed = removeAnyHexPrefix(word);
        if (word.size() > mostDigits) {
            unbrokenDigits += unbrokenDigitsIn(word);
            return;
        }
        if (!isHex(word)) {
            return;
        }
        ++numbers;
        ++byDigits[word.size()];
        if (isPrefixed) {
            ++prefixed;
        }
        if (isNegative) {
            ++negative;
        }
        if (word.size() > 1 && word[0] == '0') {
            ++withLeadingZero;
        }
        if (const std::optional<std::uint64_t> decimal = numberOf(word, 10)) {
            countDecimal(*decimal, isNegative);
        } else {
            ++withLetters;
        }
    }

    void countDecimal(std::uint64_t magnitude, bool isNegative) {
        if (!fitsInBytes(magnitude, isNegative, 1)) {
            ++decimalOverByte;
        }
        if (!fitsInBytes(magnitude, isNegative, 2)) {
            ++decimalOverWord;
        }
    }

    void add(const WordCounts& other) {
        numbers += other.numbers;
        prefixed += other.prefixed;
        withLetters += other.withLetters;
        withLeadingZero += other.withLeadingZero;
        negative += other.negative;
        decimalOverByte += other.decimalOverByte;
        decimalOverWord += other.decimalOverWord;
        unbrokenDigits += other.unbrokenDigits;
        std::ranges::transform(byDigits, other.byDigits, byDigits.begin(), std::plus<>());
    }

    /// Whether so many numbers of one kind belong to the data. Fewer are taken for damage or a banner.
    [[nodiscard]] bool isCommon(std::int64_t some) const {
        constexpr std::int64_t leastPercent = 2;
        constexpr std::int64_t shortestListWithBanner = 16; // A shorter list was typed, and every value counts.
        const bool mayBeBanner = some <= mostBannerValues && numbers >= shortestListWithBanner;
        return some > 0 && 100 * some >= leastPercent * numbers && !mayBeBanner;
    }

    [[nodiscard]] std::int64_t longerThan(int digits) const {
        return std::reduce(byDigits.begin() + digits + 1, byDigits.end());
    }
};

/// How much of the data stands on lines that have each value of some property, such as their length.
using LineHistogram = std::map<std::int64_t, std::int64_t>;

std::int64_t commonestIn(const LineHistogram& histogram) {
    return std::ranges::max_element(histogram, {}, &LineHistogram::value_type::second)->first;
}

/// Counts over the lines that look like data.
struct ListSurvey {
    WordCounts counts;
    LineHistogram byWords;
    LineHistogram byUnbrokenDigits;
    LineHistogram byLabels;
    bool hasCommas = false;

    void add(const Line& line) {
        constexpr std::int64_t mostNumbersInProsePercent = 75; // "size 640 480 8" is still prose.
        WordCounts own;
        std::int64_t words = 0;
        forEachWord(listIn(line), listSeparators, [&](std::string_view word) {
            own.count(word);
            ++words;
        });
        const bool isMostlyNumbers = 100 * own.numbers > mostNumbersInProsePercent * words;
        if (!isMostlyNumbers && own.unbrokenDigits == 0) {
            return;
        }
        counts.add(own);
        byLabels[line.labels] += own.numbers + own.unbrokenDigits;
        byWords[words] += words;
        byUnbrokenDigits[own.unbrokenDigits] += own.unbrokenDigits;
        hasCommas = hasCommas || holds(line.text, ",");
    }
};

Result<ListStyle::Kind> kindOfNumbers(const ListSurvey& survey, int givenRadix) {
    using enum ListStyle::Kind;
    const WordCounts& counts = survey.counts;
    if (counts.isCommon(counts.prefixed)) {
        return PrefixedHex;
    }
    if (givenRadix != 0) {
        return givenRadix == 16 ? BareHex : Decimal;
    }
    if (counts.isCommon(counts.withLetters) || counts.isCommon(counts.negative)) {
        return counts.withLetters > counts.negative ? BareHex : Decimal;
    }
    // With no letters to go by, it is hex only if it looks like the output of %02x, %04x or %08x.
    const auto nearlyAllHave = [&](int digits) { return !counts.isCommon(counts.numbers - counts.byDigits[digits]); };
    if (!std::ranges::any_of(std::array{2, 4, 8}, nearlyAllHave)) {
        return Decimal;
    }
    if (counts.withLeadingZero != 0) {
        return BareHex;
    }
    if (survey.hasCommas) {
        return Decimal;
    }
    return fail(ErrorCode::BadArgument,
                "its numbers could be hex or decimal. Say which, with --radix 16 or --radix 10.");
}

void settleWidth(ListStyle& style, const WordCounts& counts, int formatWordBytes) {
    const bool isDecimal = style.kind == ListStyle::Kind::Decimal;
    const std::int64_t overByte = isDecimal ? counts.decimalOverByte : counts.longerThan(2);
    const std::int64_t overWord = isDecimal ? counts.decimalOverWord : counts.longerThan(4);
    if (counts.isCommon(overWord)) {
        style.valueBytes = 4;
    } else if (counts.isCommon(overByte)) {
        style.valueBytes = 2;
    }
    const std::int64_t ofOtherLength = counts.numbers - counts.byDigits[std::size_t{2} * style.valueBytes];
    style.isPadded = !isDecimal && counts.withLeadingZero > ofOtherLength;
    // A dark picture in a deep format has few large values, and they are no damage.
    if (!style.isPadded && formatWordBytes == 2 && style.valueBytes == 1 && overByte > mostBannerValues) {
        style.valueBytes = 2;
    }
}

} // namespace

std::string_view listIn(const Line& line) {
    constexpr std::size_t longestName = 100; // Spares a search through a long line of data.
    const std::size_t equals = line.text.substr(0, longestName).find('=');
    if (equals == std::string_view::npos) {
        return line.text;
    }
    // The b is that of Python's b'\x1f\x20'.
    const std::size_t start = line.text.find_first_not_of(" b", equals + 1);
    const bool opensList = start != std::string_view::npos && holds("[{(\"'", line.text.substr(start, 1));
    return opensList ? line.text.substr(start) : line.text;
}

std::optional<std::uint32_t> ListStyle::valueOf(std::string_view word) const {
    std::string storage;
    bool isNegative = false;
    if (kind == Kind::Decimal) {
        word = withoutPoint(word, storage);
        isNegative = removePrefix(word, '-');
    } else if (kind == Kind::PrefixedHex) {
        const bool isPrefixed = removeAnyHexPrefix(word);
        if (!isPrefixed) {
            // printf's %#x writes zero without its prefix.
            const bool isZero = !word.empty() && holdsOnly(word, "0");
            return isZero ? std::optional(0U) : std::nullopt;
        }
    }
    const std::optional<std::uint64_t> magnitude = numberOf(word, kind == Kind::Decimal ? 10 : 16);
    const bool hasWrongLength = isPadded && std::ssize(word) != std::ptrdiff_t{2} * valueBytes;
    if (!magnitude || !fitsInBytes(*magnitude, isNegative, valueBytes) || hasWrongLength) {
        return std::nullopt;
    }
    return static_cast<std::uint32_t>(twosComplement(*magnitude, isNegative, valueBytes));
}

Result<std::optional<ListStyle>> listStyleOf(std::string_view text, const TextHints& hints) {
    ListSurvey survey;
    for (const Line& line : Lines(text)) {
        survey.add(line);
    }
    // Two digits make a byte, so this asks whether most of the data is unbroken hex.
    if (survey.counts.unbrokenDigits > 2 * survey.counts.numbers) {
        return ListStyle{.kind = ListStyle::Kind::Unbroken,
                         .usualLength = commonestIn(survey.byUnbrokenDigits),
                         .usualLabels = commonestIn(survey.byLabels)};
    }
    if (survey.counts.numbers < fewestListValues) {
        return std::nullopt;
    }
    FS_TRY(kind, kindOfNumbers(survey, hints.radix));
    ListStyle style{
        .kind = kind, .usualLength = commonestIn(survey.byWords), .usualLabels = commonestIn(survey.byLabels)};
    settleWidth(style, survey.counts, hints.wordBytes);
    return style;
}

} // namespace framescope::text
