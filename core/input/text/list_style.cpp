#include "core/input/text/list_style.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace framescope::text {
namespace {

constexpr std::size_t mostDigits = 10;

/// Also the x that is left of \x12.
bool removeAnyHexPrefix(std::string_view& word) {
    const bool isEscape = word.starts_with('x');
    word.remove_prefix(isEscape ? 1 : 0);
    return isEscape || removeHexPrefix(word);
}

/// Spreadsheets and NumPy write whole numbers as 131.0 or 1.31e+02. Any other word stays as it is.
std::string_view withoutPoint(std::string_view word, std::string& spare) {
    constexpr double largest = 1e10;
    const std::optional<double> value = word.find('.') != std::string_view::npos ? parseReal(word) : std::nullopt;
    if (!value || std::abs(*value) >= largest || *value != std::trunc(*value)) {
        return word;
    }
    return spare = std::to_string(static_cast<std::int64_t>(*value));
}

/// Counts over the lines that are mostly numbers.
struct Census {
    std::int64_t words = 0;
    std::int64_t prefixed = 0;
    std::int64_t withLetters = 0;
    std::int64_t zeroLed = 0;
    std::int64_t negative = 0;
    std::int64_t unbrokenDigits = 0;
    std::array<std::int64_t, mostDigits + 1> byDigits{};
    std::array<std::int64_t, 3> byDecimalSize{}; ///< Those that need 1, 2 and 4 bytes.

    void count(std::string_view word) {
        std::string spare;
        word = withoutPoint(word, spare);
        const bool isNegative = word.starts_with('-');
        word.remove_prefix(isNegative ? 1 : 0);
        const bool isPrefixed = removeAnyHexPrefix(word);
        if (word.size() > mostDigits) {
            const auto digits = std::ranges::count_if(word, &isHexDigit);
            unbrokenDigits +=
                10 * digits >= 9 * std::ssize(word) && word.substr(0, 4).find('.') == std::string_view::npos ? digits
                                                                                                             : 0;
        } else if (isHex(word)) {
            const std::optional<std::uint64_t> decimal = numberOf(word, 10);
            const std::uint64_t size =
                (decimal.value_or(0) * (isNegative ? 2 : 1)) - (isNegative && decimal != 0 ? 1 : 0);
            ++words;
            prefixed += isPrefixed ? 1 : 0;
            negative += isNegative ? 1 : 0;
            withLetters += decimal ? 0 : 1;
            zeroLed += word.size() > 1 && word[0] == '0' ? 1 : 0;
            ++byDigits[word.size()];
            ++byDecimalSize[static_cast<int>(size > 0xff) + static_cast<int>(size > 0xffff)];
        }
    }

    void add(const Census& other) {
        for (const auto member : {&Census::words, &Census::prefixed, &Census::withLetters, &Census::zeroLed,
                                  &Census::negative, &Census::unbrokenDigits}) {
            this->*member += other.*member;
        }
        std::ranges::transform(byDigits, other.byDigits, byDigits.begin(), std::plus<>());
        std::ranges::transform(byDecimalSize, other.byDecimalSize, byDecimalSize.begin(), std::plus<>());
    }

    /// Rarer values than this are taken for damage or banners.
    [[nodiscard]] bool isCommon(std::int64_t some) const {
        return some > 0 && 50 * some >= words && (some > 2 || words < 16);
    }
    [[nodiscard]] std::int64_t longerThan(int digits) const {
        return std::reduce(byDigits.begin() + digits + 1, byDigits.end());
    }
};

Result<bool> isBareHex(const Census& census, bool hasCommas, int radix) {
    if (radix != 0 || census.isCommon(census.withLetters) || census.isCommon(census.negative)) {
        return radix != 0 ? radix == 16 : census.withLetters > census.negative;
    }
    const bool isEven = std::ranges::any_of(
        std::array{2, 4, 8}, [&](int digits) { return !census.isCommon(census.words - census.byDigits[digits]); });
    if (isEven && census.zeroLed == 0 && !hasCommas) {
        return fail(ErrorCode::BadArgument,
                    "its numbers could be hex or decimal. Say which, with --radix 16 or --radix 10.");
    }
    return isEven && census.zeroLed != 0;
}

void settleWidth(ListStyle& style, const Census& census, int wordBytes) {
    const bool isDecimal = style.kind == ListStyle::Kind::Decimal;
    const std::int64_t overByte = isDecimal ? census.byDecimalSize[1] + census.byDecimalSize[2] : census.longerThan(2);
    const std::int64_t overWord = isDecimal ? census.byDecimalSize[2] : census.longerThan(4);
    style.valueBytes = census.isCommon(overByte) ? 2 : 1;
    style.valueBytes = census.isCommon(overWord) ? 4 : style.valueBytes;
    const std::int64_t full = census.byDigits[std::size_t{2} * style.valueBytes];
    style.isPadded = !isDecimal && census.zeroLed > census.words - full;
    // A dark picture in a deep format has few large values, and they are no damage.
    if (!style.isPadded && wordBytes == 2 && style.valueBytes == 1 && overByte > 2) {
        style.valueBytes = 2;
    }
}

} // namespace

std::string_view listIn(const Line& line) {
    const std::size_t equals = line.text.substr(0, 100).find('=');
    const std::size_t start = equals != std::string_view::npos ? line.text.find_first_not_of(" b", equals + 1) : equals;
    return start != std::string_view::npos &&
                   std::string_view("[{(\"'").find(line.text[start]) != std::string_view::npos
               ? line.text.substr(start)
               : line.text;
}

std::optional<std::uint32_t> ListStyle::valueOf(std::string_view word) const {
    std::string spare;
    word = kind == Kind::Decimal ? withoutPoint(word, spare) : word;
    const std::uint64_t largest = (std::uint64_t{1} << (8 * valueBytes)) - 1;
    const bool isNegative = kind == Kind::Decimal && word.starts_with('-');
    word.remove_prefix(isNegative ? 1 : 0);
    const bool isPrefixed = kind == Kind::PrefixedHex && removeAnyHexPrefix(word);
    // printf's %#x writes zero without its prefix.
    if (kind == Kind::PrefixedHex && !isPrefixed) {
        return !word.empty() && word.find_first_not_of('0') == std::string_view::npos ? std::optional(0U)
                                                                                      : std::nullopt;
    }
    const std::optional<std::uint64_t> value = numberOf(word, kind == Kind::Decimal ? 10 : 16);
    if (!value || *value > (isNegative ? (largest / 2) + 1 : largest) ||
        (isPadded && std::ssize(word) != std::ptrdiff_t{2} * valueBytes)) {
        return std::nullopt;
    }
    return static_cast<std::uint32_t>((isNegative ? 0 - *value : *value) & largest);
}

Result<std::optional<ListStyle>> listStyleOf(std::string_view text, const TextHints& hints) {
    Census census;
    // How much of the data stands on lines of each length.
    std::map<std::int64_t, std::int64_t> byWords;
    std::map<std::int64_t, std::int64_t> byDigits;
    std::map<std::int64_t, std::int64_t> byLabels;
    bool hasCommas = false;
    for (Lines lines(text); const std::optional<Line> line = lines.next();) {
        Census own;
        std::int64_t words = 0;
        std::string_view rest = listIn(*line);
        for (std::string_view word = takeWord(rest, listSeparators); !word.empty();
             word = takeWord(rest, listSeparators), ++words) {
            own.count(word);
        }
        if (own.unbrokenDigits != 0 || (own.words != 0 && 4 * own.words > 3 * words)) {
            census.add(own);
            byLabels[line->labels] += own.words + own.unbrokenDigits;
            byWords[words] += words;
            byDigits[own.unbrokenDigits] += own.unbrokenDigits;
            hasCommas = hasCommas || line->text.find(',') != std::string_view::npos;
        }
    }
    const auto commonest = [](const auto& counts) {
        return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
    };
    constexpr int fewestValues = 4;
    if (census.unbrokenDigits > 2 * census.words) {
        return ListStyle{
            .kind = ListStyle::Kind::Unbroken, .usualLength = commonest(byDigits), .usualLabels = commonest(byLabels)};
    }
    if (census.words < fewestValues) {
        return std::nullopt;
    }
    ListStyle style{
        .kind = ListStyle::Kind::PrefixedHex, .usualLength = commonest(byWords), .usualLabels = commonest(byLabels)};
    if (!census.isCommon(census.prefixed)) {
        FS_TRY(isHexList, isBareHex(census, hasCommas, hints.radix));
        style.kind = isHexList ? ListStyle::Kind::BareHex : ListStyle::Kind::Decimal;
    }
    settleWidth(style, census, hints.wordBytes);
    return style;
}

} // namespace framescope::text
