// Lists and unbroken hex. They have no addresses, so a loss shows only in the length of a line or of the whole.

#include "core/base/text.hpp"
#include "core/input/text/list_style.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

/// In words, or in digits where the hex is unbroken.
struct LineTally {
    std::int64_t all = 0;
    std::int64_t good = 0;
    std::int64_t goodAtStart = 0;
    std::string_view firstBad;
};

struct OddLine {
    std::int64_t number = 0;
    std::int64_t length = 0;
    std::int64_t unitsBefore = 0;
    bool endsRun = false; ///< Other text follows it, as at the end of a frame.
};

class ListReader {
public:
    ListReader(const ListStyle& style, const TextHints& hints) : m_style(style), m_hints(hints) {}

    Status add(const Line& line) {
        const std::int64_t before = units();
        const LineTally tally = isUnbroken() ? takeDigits(listIn(line)) : takeValues(listIn(line));
        // "width: 640" is no data, and neither is "dead" between lines of unbroken hex.
        const std::int64_t fewest = isUnbroken() ? 16 : 4;
        const bool continuesRun = m_lastLength == m_style.usualLength && m_skipped == 0;
        const bool isTooShort =
            tally.all < fewest &&
            (line.labels > m_style.usualLabels || (isUnbroken() && !continuesRun && tally.all != m_style.usualLength));
        if (tally.all != 0 && tally.good == tally.all && !isTooShort) {
            return accept(line, tally.all, before);
        }
        isUnbroken() ? m_digits.resize(before) : m_values.resize(before);
        return tally.all != 0 ? reject(line, tally) : Status();
    }

    Result<TextDump> finish() && {
        TextDump dump;
        FS_TRY(start, checkLengths(dump.warnings));
        if (isUnbroken()) {
            appendHex(dump.bytes, std::string_view(m_digits).substr(start));
            dump.style = "unbroken hex";
            return dump;
        }
        dump.isList = true;
        const int bytes = bytesForEach(units() - start);
        dump.bytes.reserve((units() - start) * bytes);
        for (const std::uint32_t value : std::span(m_values).subspan(start)) {
            appendLittleEndian(dump.bytes, value, bytes);
        }
        dump.style =
            fmt::format("a {} list of {}{}-bit values", m_style.kind == ListStyle::Kind::Decimal ? "decimal" : "hex",
                        bytes > 1 ? "little-endian " : "", 8 * bytes);
        return dump;
    }

private:
    [[nodiscard]] bool isUnbroken() const { return m_style.kind == ListStyle::Kind::Unbroken; }
    [[nodiscard]] std::int64_t units() const { return isUnbroken() ? std::ssize(m_digits) : std::ssize(m_values); }

    /// Small values that are not padded may be words, if only words fill the frame.
    [[nodiscard]] int bytesForEach(std::int64_t count) const {
        const bool mayWiden = !m_style.isPadded && m_hints.wordBytes > m_style.valueBytes && m_hints.frameBytes != 0;
        return mayWiden && count * m_style.valueBytes % m_hints.frameBytes != 0 &&
                       count * m_hints.wordBytes % m_hints.frameBytes == 0
                   ? m_hints.wordBytes
                   : m_style.valueBytes;
    }

    [[nodiscard]] bool fillsFrames(std::int64_t count) const {
        return m_hints.frameBytes != 0 && count != 0 &&
               (isUnbroken() ? count % (2 * m_hints.frameBytes) : count * bytesForEach(count) % m_hints.frameBytes) ==
                   0;
    }

    LineTally takeValues(std::string_view rest) {
        LineTally tally;
        for (std::string_view word = takeWord(rest, listSeparators); !word.empty();
             word = takeWord(rest, listSeparators)) {
            const std::optional<std::uint32_t> value = m_style.valueOf(word);
            m_values.push_back(value.value_or(0));
            note(tally, value.has_value(), word);
        }
        return tally;
    }

    LineTally takeDigits(std::string_view rest) {
        LineTally tally;
        for (std::string_view word = takeWord(rest, listSeparators); !word.empty();
             word = takeWord(rest, listSeparators)) {
            removeHexPrefix(word);
            m_digits += word;
            for (; !word.empty(); word.remove_prefix(1)) {
                note(tally, isHexDigit(word[0]), word.substr(0, 8));
            }
        }
        return tally;
    }

    static void note(LineTally& tally, bool isGood, std::string_view word) {
        tally.goodAtStart += isGood && tally.goodAtStart == tally.all ? 1 : 0;
        tally.good += isGood ? 1 : 0;
        ++tally.all;
        tally.firstBad = tally.firstBad.empty() && !isGood ? word : tally.firstBad;
    }

    Status accept(const Line& line, std::int64_t length, std::int64_t unitsBefore) {
        if (m_suspect) {
            return fail(*m_suspect);
        }
        if (m_lastLength != 0 && m_lastLength != m_style.usualLength) {
            m_oddLines.push_back({m_lastLine, m_lastLength, unitsBefore - m_lastLength, m_skipped != 0});
        }
        if (m_firstSkipped == 0) {
            m_firstSkipped = m_skipped;
            m_unitsBeforeSkip = unitsBefore;
        }
        m_skipped = 0;
        m_lastLength = length;
        m_lastLine = line.number;
        ++m_lines;
        return {};
    }

    Status reject(const Line& line, const LineTally& tally) {
        const auto problem = [&] {
            return damaged(line.number, fmt::format("{} is not {}", inQuotes(tally.firstBad.substr(0, 24)),
                                                    isUnbroken() ? "hex" : "a value like the others"));
        };
        const std::int64_t fewest = isUnbroken() ? 12 : 3;
        if (tally.good < tally.all && tally.good >= std::max(fewest, m_style.usualLength / 2) &&
            4 * tally.good >= (isUnbroken() ? 3 : 2) * tally.all) {
            return problem();
        }
        // One that only starts like data could be a closing message, so it counts if more data follows.
        const bool isOneBadNumber = m_style.usualLength <= 2 && tally.all <= 2 && line.labels == m_style.usualLabels &&
                                    line.text.size() <= 8 && std::ranges::any_of(tally.firstBad, &isDigit);
        if (m_lines != 0 && !m_suspect && tally.good < tally.all &&
            (tally.goodAtStart >= fewest - 1 || isOneBadNumber)) {
            m_suspect = problem().value();
        }
        m_skipped = m_skipped == 0 && m_lines != 0 ? line.number : m_skipped;
        return {};
    }

    /// Returns how many units at the start are a banner's.
    Result<std::int64_t> checkLengths(std::vector<std::string>& warnings) const {
        if (fillsFrames(units())) {
            return 0;
        }
        std::int64_t banner = 0;
        for (const OddLine& odd : m_oddLines) {
            banner += odd.unitsBefore == banner ? odd.length : 0;
            if (odd.unitsBefore + odd.length == banner && 2 * odd.length < m_style.usualLength &&
                fillsFrames(units() - banner)) {
                warnings.push_back(
                    fmt::format("The numbers up to line {} are taken for a heading, and left out.", odd.number));
                return banner;
            }
        }
        // Where many lines differ, the text was wrapped by width and their lengths say nothing.
        const bool isRegular = std::ssize(m_oddLines) <= 1 + (m_lines / 10) && m_lines > 2;
        std::int64_t partStart = 0;
        const auto lossy = std::ranges::find_if(m_oddLines, [&](const OddLine& odd) {
            // Each row or frame may end in a short line, as the last does.
            const std::int64_t partEnd = odd.unitsBefore + odd.length;
            const bool endsPart =
                odd.length == m_lastLength && units() % (partEnd - std::exchange(partStart, partEnd)) == 0;
            return !endsPart && (!odd.endsRun || m_hints.frameBytes != 0);
        });
        const char* unit = isUnbroken() ? "digit" : "value";
        if (isRegular && lossy != m_oddLines.end()) {
            return damaged(lossy->number, fmt::format("it has {}, and most lines have {}", counted(lossy->length, unit),
                                                      m_style.usualLength));
        }
        if (isUnbroken() && units() % 2 != 0) {
            return damaged(m_lastLine, "it ends in half a byte, so a digit is lost on it or before it");
        }
        if (m_firstSkipped != 0 && m_hints.frameBytes != 0 && !fillsFrames(m_unitsBeforeSkip)) {
            return damaged(m_firstSkipped, "it stands within a frame that lacks data, and is no data itself");
        }
        if (m_firstSkipped != 0) {
            warnings.push_back(
                fmt::format("Line {} stands among the data and is not data, so it is left out.", m_firstSkipped));
        }
        return 0;
    }

    ListStyle m_style;
    TextHints m_hints;
    std::vector<std::uint32_t> m_values;
    std::string m_digits;
    std::vector<OddLine> m_oddLines;
    std::optional<Error> m_suspect;
    std::int64_t m_lines = 0;
    std::int64_t m_lastLine = 0;
    std::int64_t m_lastLength = 0;
    std::int64_t m_skipped = 0;      ///< The first line of other text since the last of data.
    std::int64_t m_firstSkipped = 0; ///< The first such line that data followed.
    std::int64_t m_unitsBeforeSkip = 0;
};

} // namespace

Result<std::optional<TextDump>> readNumberList(std::string_view text, const TextHints& hints) {
    FS_TRY(style, listStyleOf(text, hints));
    if (!style) {
        return std::nullopt;
    }
    ListReader reader(*style, hints);
    for (Lines lines(text); const std::optional<Line> line = lines.next();) {
        FS_CHECK(reader.add(*line));
    }
    FS_TRY(dump, std::move(reader).finish());
    return dump.bytes.empty() ? std::nullopt : std::optional(std::move(dump));
}

} // namespace framescope::text
