// Reads lists of numbers and unbroken hex, in the style that list_style.cpp has found. Each line is data, other text
// that is skipped, or damaged data, which is an error:
//
//     camera ready        skipped
//     1f 20 21 22 23 24   data
//     1f 20 2? 22 23 24   damaged: it is nearly all values
//     1f 20 21            damaged if more data follows, since it is shorter than the other lines
//
// A list has no addresses, so a loss shows only in the length of a line or of the whole. Lengths are counted in items:
// the values of a list, or the digits of unbroken hex.

#include "core/base/text.hpp"
#include "core/input/text/list_style.hpp"
#include "core/input/text/readers.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace framescope::text {
namespace {

/// What tells data from prose. Words such as "dead" and "face" are hex too, so unbroken hex needs more evidence.
struct DataThresholds {
    /// A line with fewer items may be a remark, such as "width: 640", and must resemble the other lines to be data.
    std::int64_t fewestSureItems = 0;
    /// A line with a bad item is damaged data if it has this many good ones, and they are this share of it.
    std::int64_t fewestGoodItems = 0;
    std::int64_t leastGoodPercent = 0;
};
constexpr DataThresholds listThresholds{.fewestSureItems = 4, .fewestGoodItems = 3, .leastGoodPercent = 50};
constexpr DataThresholds unbrokenThresholds{.fewestSureItems = 16, .fewestGoodItems = 12, .leastGoodPercent = 75};

/// The items of one line.
struct LineTally {
    std::int64_t all = 0;
    std::int64_t good = 0;
    std::int64_t goodAtStart = 0;
    std::string_view firstBad;

    void countGood() {
        if (good == all) {
            ++goodAtStart;
        }
        ++good;
        ++all;
    }

    void countBad(std::string_view item) {
        if (good == all) {
            firstBad = item;
        }
        ++all;
    }
};

/// A line of data, other than the last, whose length is not the usual one.
struct OddLine {
    std::int64_t number = 0;
    std::int64_t length = 0;
    std::int64_t itemsBefore = 0;
    bool isFollowedByText = false; ///< As the last line of a frame is, in a log of several.

    [[nodiscard]] std::int64_t end() const { return itemsBefore + length; }
};

/// What programs write where they have no whole number: 1.5, NaN, R's NA, or a Verilog simulator's xx.
bool isUnreadableValue(std::string_view word) {
    if (word.find_first_of(".eE") != std::string_view::npos && !isHex(word) && parseReal(word)) {
        return true;
    }
    removePrefix(word, '-');
    const std::string upper = upperCase(word);
    return upper == "NAN" || upper == "NA" || upper == "INF" || (upper.size() >= 2 && holdsOnly(upper, "XZ"));
}

/// Whether every step-th value counts up from 0 or 1, as the numbers of rows or columns do.
bool countsUp(std::span<const std::uint32_t> values, std::size_t step) {
    constexpr std::size_t fewestCounted = 4; // Fewer pixels may count up by chance.
    if (values.size() < fewestCounted * step || values[0] > 1) {
        return false;
    }
    for (std::size_t at = step; at < values.size(); at += step) {
        if (values[at] != values[at - step] + 1) {
            return false;
        }
    }
    return true;
}

class ListReader {
public:
    ListReader(const ListStyle& style, const TextHints& hints)
        : m_style(style), m_hints(hints), m_thresholds(isUnbroken() ? unbrokenThresholds : listThresholds) {}

    Status add(const Line& line) {
        const std::int64_t itemsBefore = itemCount();
        const LineTally tally = isUnbroken() ? takeDigits(listIn(line)) : takeValues(listIn(line));
        if (tally.all == 0) {
            const bool isRowOfEmptyCells = std::ranges::count(line.text, ',') + 1 == m_style.usualLength;
            if (isRowOfEmptyCells && holdsOnly(line.text, ",")) {
                noteDroppedRow(line);
            }
            return {};
        }
        if (tally.good == tally.all && !isRemark(line, tally.all)) {
            return accept(line, tally.all, itemsBefore);
        }
        dropItemsFrom(itemsBefore);
        return reject(line, tally);
    }

    Result<TextDump> finish() && {
        TextDump dump;
        std::int64_t start = 0;
        // Data that comes to whole frames has lost nothing, whatever its lines look like.
        if (!fillsFrames(itemCount())) {
            if (const OddLine* heading = lastLineOfHeading()) {
                start = heading->end();
                dump.omissions.push_back(
                    fmt::format("The numbers up to line {} are taken for a heading, and left out.", heading->number));
            } else {
                FS_CHECK(checkNothingIsLost(dump));
                warnOfTableHeadings(dump);
            }
        }
        if (isUnbroken()) {
            appendHex(dump.bytes, std::string_view(m_digits).substr(start));
            dump.style = "unbroken hex";
            return dump;
        }
        const std::span<const std::uint32_t> values = std::span(m_values).subspan(start);
        const int bytes = bytesForEach(std::ssize(values));
        dump.bytes.reserve(values.size() * bytes);
        for (const std::uint32_t value : values) {
            appendLittleEndian(dump.bytes, value, bytes);
        }
        dump.style = fmt::format("a {} list of {}", isDecimal() ? "decimal" : "hex", valuesOfWidth(bytes));
        dump.isList = true;
        return dump;
    }

private:
    [[nodiscard]] bool isUnbroken() const { return m_style.kind == ListStyle::Kind::Unbroken; }
    [[nodiscard]] bool isDecimal() const { return m_style.kind == ListStyle::Kind::Decimal; }
    [[nodiscard]] bool knowsFrameSize() const { return m_hints.frameBytes != 0; }
    [[nodiscard]] std::int64_t itemCount() const { return isUnbroken() ? std::ssize(m_digits) : std::ssize(m_values); }

    /// Small values that are not padded are taken for the format's words, if only words come to whole frames.
    [[nodiscard]] int bytesForEach(std::int64_t count) const {
        const bool mayWiden = knowsFrameSize() && !m_style.isPadded && m_hints.wordBytes > m_style.valueBytes;
        const auto fillsFramesAt = [&](int bytes) { return count * bytes % m_hints.frameBytes == 0; };
        if (mayWiden && !fillsFramesAt(m_style.valueBytes) && fillsFramesAt(m_hints.wordBytes)) {
            return m_hints.wordBytes;
        }
        return m_style.valueBytes;
    }

    [[nodiscard]] bool fillsFrames(std::int64_t items) const {
        if (!knowsFrameSize() || items == 0) {
            return false;
        }
        if (isUnbroken()) {
            return items % (2 * m_hints.frameBytes) == 0;
        }
        return items * bytesForEach(items) % m_hints.frameBytes == 0;
    }

    LineTally takeValues(std::string_view list) {
        LineTally tally;
        forEachWord(list, listSeparators, [&](std::string_view word) {
            if (const std::optional<std::uint32_t> value = m_style.valueOf(word)) {
                m_values.push_back(*value);
                tally.countGood();
            } else {
                tally.countBad(word);
            }
        });
        return tally;
    }

    LineTally takeDigits(std::string_view list) {
        constexpr std::size_t quotedDigits = 8; // Enough to find the place in a long line.
        LineTally tally;
        forEachWord(list, listSeparators, [&](std::string_view word) {
            removeHexPrefix(word);
            m_digits += word;
            for (std::size_t at = 0; at < word.size(); ++at) {
                if (isHexDigit(word[at])) {
                    tally.countGood();
                } else {
                    tally.countBad(word.substr(at, quotedDigits));
                }
            }
        });
        return tally;
    }

    void dropItemsFrom(std::int64_t first) {
        if (isUnbroken()) {
            m_digits.resize(first);
        } else {
            m_values.resize(first);
        }
    }

    /// Whether a line of good items is no data all the same: "width: 640", or "dead" between lines of unbroken hex.
    [[nodiscard]] bool isRemark(const Line& line, std::int64_t length) const {
        if (length >= m_thresholds.fewestSureItems) {
            return false;
        }
        if (line.labels > m_style.usualLabels) {
            return true;
        }
        const bool followsFullLine = m_lastLength == m_style.usualLength && m_skippedLine == 0;
        return isUnbroken() && !followsFullLine && length != m_style.usualLength;
    }

    Status accept(const Line& line, std::int64_t length, std::int64_t itemsBefore) {
        if (m_errorIfDataFollows) {
            return fail(*m_errorIfDataFollows);
        }
        if (m_lastLength != 0 && m_lastLength != m_style.usualLength) {
            m_oddLines.push_back({.number = m_lastLine,
                                  .length = m_lastLength,
                                  .itemsBefore = itemsBefore - m_lastLength,
                                  .isFollowedByText = m_skippedLine != 0});
        }
        if (m_interruptingLine == 0) {
            m_interruptingLine = m_skippedLine;
            m_itemsBeforeInterruption = itemsBefore;
        }
        m_skippedLine = 0;
        m_lastLength = length;
        m_lastLine = line.number;
        ++m_dataLines;
        return {};
    }

    [[nodiscard]] bool isMostlyData(const LineTally& tally) const {
        const bool hasEnough = tally.good >= std::max(m_thresholds.fewestGoodItems, m_style.usualLength / 2);
        return hasEnough && 100 * tally.good >= m_thresholds.leastGoodPercent * tally.all;
    }

    /// In a list with a value or two to a line, damage leaves no good values to know the line by.
    [[nodiscard]] bool isLoneBadNumber(const Line& line, const LineTally& tally) const {
        constexpr std::int64_t mostValues = 2;
        constexpr std::size_t mostCharacters = 8; // A longer line is more likely a message.
        const bool isShort =
            m_style.usualLength <= mostValues && tally.all <= mostValues && line.text.size() <= mostCharacters;
        return isShort && line.labels == m_style.usualLabels && std::ranges::any_of(tally.firstBad, isDigit);
    }

    [[nodiscard]] Error badItemError(const Line& line, const LineTally& tally) const {
        const std::string_view expected = isUnbroken() ? "hex" : "a value like the others";
        return damaged(line.number, fmt::format("{} is not {}", quotedStart(tally.firstBad), expected)).value();
    }

    void noteDroppedRow(const Line& line) {
        if (m_droppedRow == 0) {
            m_droppedRow = line.number;
        }
    }

    /// A row of numbers that are not values would pass for a banner, if it stood before or after the data.
    Status checkIsNoRowOfOtherNumbers(const Line& line, const LineTally& tally) {
        const bool isAboutAsLong = tally.all <= m_style.usualLength && 2 * tally.all > m_style.usualLength;
        if (isUnbroken() || !isAboutAsLong || line.labels != m_style.usualLabels) {
            return {};
        }
        std::string_view unreadable;
        bool hasProse = false;
        forEachWord(listIn(line), listSeparators, [&](std::string_view word) {
            if (m_style.valueOf(word) || parseInteger(word)) {
                return;
            }
            if (!isUnreadableValue(word)) {
                hasProse = true;
            } else if (unreadable.empty()) {
                unreadable = word;
            }
        });
        if (hasProse) {
            return {};
        }
        if (!unreadable.empty()) {
            return damaged(line.number, fmt::format("{} is not a whole number", quotedStart(unreadable)));
        }
        // Whole numbers that are too large may be a heading, such as the count of the values.
        noteDroppedRow(line);
        return {};
    }

    Status reject(const Line& line, const LineTally& tally) {
        const bool hasBadItem = tally.good < tally.all;
        if (hasBadItem && isMostlyData(tally)) {
            return fail(badItemError(line, tally));
        }
        if (hasBadItem) {
            FS_CHECK(checkIsNoRowOfOtherNumbers(line, tally));
        }
        if (m_dataLines == 0) {
            return {};
        }
        // A line that only starts like data could be a closing message, so it is damage only if more data follows.
        const bool startsLikeData = tally.goodAtStart >= m_thresholds.fewestGoodItems - 1;
        if (hasBadItem && !m_errorIfDataFollows && (startsLikeData || isLoneBadNumber(line, tally))) {
            m_errorIfDataFollows = badItemError(line, tally);
        }
        if (m_skippedLine == 0) {
            m_skippedLine = line.number;
        }
        return {};
    }

    /// Short lines at the start, such as "640 480", are a heading if the rest comes to whole frames. Null if not.
    [[nodiscard]] const OddLine* lastLineOfHeading() const {
        std::int64_t headingItems = 0;
        for (const OddLine& odd : m_oddLines) {
            if (odd.itemsBefore != headingItems) {
                break;
            }
            headingItems = odd.end();
            const bool isUnderHalfLength = 2 * odd.length < m_style.usualLength;
            if (isUnderHalfLength && fillsFrames(itemCount() - headingItems)) {
                return &odd;
            }
        }
        return nullptr;
    }

    /// The first line whose length only damage explains, or null.
    [[nodiscard]] const OddLine* firstLineOfWrongLength() const {
        // With fewer lines than this no length is usual. Where more lines differ, the text was wrapped by width.
        constexpr std::int64_t fewestLines = 3;
        constexpr std::int64_t linesForEachOddOne = 10;
        if (m_dataLines < fewestLines || std::ssize(m_oddLines) > 1 + (m_dataLines / linesForEachOddOne)) {
            return nullptr;
        }
        std::int64_t partStart = 0;
        for (const OddLine& odd : m_oddLines) {
            // The data may be in equal parts, such as rows or frames, that each end in a short line as the last does.
            bool endsPart = false;
            if (odd.length == m_lastLength) {
                endsPart = itemCount() % (odd.end() - partStart) == 0;
                partStart = odd.end();
            }
            const bool mayEndFrame = odd.isFollowedByText && !knowsFrameSize();
            if (!endsPart && !mayEndFrame) {
                return &odd;
            }
        }
        return nullptr;
    }

    /// Fails on a sure sign of lost data, and warns of a possible one.
    Status checkNothingIsLost(TextDump& dump) const {
        if (const OddLine* odd = firstLineOfWrongLength()) {
            const std::string length = counted(odd->length, isUnbroken() ? "digit" : "value");
            return damaged(odd->number, fmt::format("it has {}, and most lines have {}", length, m_style.usualLength));
        }
        if (isUnbroken() && itemCount() % 2 != 0) {
            return damaged(m_lastLine, "it ends in half a byte, so a digit is lost on it or before it");
        }
        if (m_droppedRow != 0 && m_droppedRow != m_interruptingLine) {
            dump.omissions.push_back(fmt::format("Line {} looks like a row of the data, but its values are missing or "
                                                 "unlike the others, so it is left out.",
                                                 m_droppedRow));
        }
        if (m_interruptingLine == 0) {
            return {};
        }
        if (knowsFrameSize() && !fillsFrames(m_itemsBeforeInterruption)) {
            return damaged(m_interruptingLine, "it is not data, and the frame that it interrupts is too short");
        }
        dump.omissions.push_back(
            fmt::format("Line {} stands among the data and is not data, so it is left out.", m_interruptingLine));
        return {};
    }

    /// A ramp counts up too, so such values are kept.
    void warnOfTableHeadings(TextDump& dump) const {
        const std::size_t rowLength = m_style.usualLength;
        if (!isDecimal() || rowLength < 2 || m_values.size() < 2 * rowLength) {
            return;
        }
        if (countsUp(std::span(m_values).first(rowLength), 1)) {
            dump.warnings.emplace_back("The first row counts up, and is read as pixels. If it numbers the columns, "
                                       "save the table without it (header=False in pandas).");
        }
        if (countsUp(m_values, rowLength)) {
            dump.warnings.emplace_back("The first column counts up, and is read as pixels. If it numbers the rows, "
                                       "save the table without it (index=False in pandas).");
        }
    }

    ListStyle m_style;
    TextHints m_hints;
    DataThresholds m_thresholds;
    std::vector<std::uint32_t> m_values;
    std::string m_digits;
    std::vector<OddLine> m_oddLines;
    std::optional<Error> m_errorIfDataFollows;
    std::int64_t m_dataLines = 0;
    std::int64_t m_lastLine = 0; ///< The number of the latest line of data.
    std::int64_t m_lastLength = 0;
    std::int64_t m_skippedLine = 0;      ///< The first line of other text since then, or zero.
    std::int64_t m_interruptingLine = 0; ///< The first line of other text with data on both sides, or zero.
    std::int64_t m_itemsBeforeInterruption = 0;
    std::int64_t m_droppedRow = 0; ///< The first skipped line that has the shape of a row of data, or zero.
};

} // namespace

Result<std::optional<TextDump>> readNumberList(std::string_view text, const TextHints& hints) {
    FS_TRY(style, listStyleOf(text, hints));
    if (!style) {
        return std::nullopt;
    }
    ListReader reader(*style, hints);
    for (const Line& line : Lines(text)) {
        FS_CHECK(reader.add(line));
    }
    FS_TRY(dump, std::move(reader).finish());
    if (dump.bytes.empty()) {
        return std::nullopt;
    }
    return std::move(dump);
}

} // namespace framescope::text
