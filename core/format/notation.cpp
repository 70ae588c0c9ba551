#include "core/format/notation.hpp"

#include "core/format/corrections.hpp"
#include "core/format/notation_fields.hpp"

#include <bit>
#include <climits>

namespace framescope {
namespace notation {
namespace {

constexpr int mostSubsampling = 4;
constexpr int longestTileSide = 4096;

constexpr auto codingWords = std::to_array<std::pair<std::string_view, Coding>>({{"inverted", Coding::Inverted},
                                                                                 {"alaw", Coding::ALaw},
                                                                                 {"dpcm", Coding::Dpcm},
                                                                                 {"indexed", Coding::PaletteIndex},
                                                                                 {"confidence", Coding::Confidence}});

bool isSubsampling(int factor) {
    return factor <= mostSubsampling && std::has_single_bit(static_cast<unsigned>(factor));
}

/// Empty if the components make no picture.
std::optional<Family> familyOf(const Format& format) {
    using enum Component;
    std::vector<Component> components = format.storedComponents();
    std::erase(components, A);
    if (components == std::vector{Y, Cb, Cr}) {
        if (format.shapeOf(Cb).plane != format.shapeOf(Cr).plane) {
            return Family::PlanarYuv;
        }
        return format.shapeOf(Y).plane == format.shapeOf(Cb).plane ? Family::PackedYuv : Family::SemiPlanarYuv;
    }
    static const std::vector<std::pair<std::vector<Component>, Family>> others = {
        {{Y}, Family::Luma},           {{R, G, B}, Family::Rgb},       {{H, S, V}, Family::Hsv},
        {{Z}, Family::DepthStereo},    {{Y, Z}, Family::DepthStereo},  {{Y, Yr}, Family::DepthStereo},
        {{R, G}, Family::TwoChannels}, {{Cb, Cr}, Family::TwoChannels}};
    const auto found = std::ranges::find(others, components, [](const auto& entry) { return entry.first; });
    return found != others.end() ? std::optional(found->second) : std::nullopt;
}

class FormatReader {
public:
    explicit FormatReader(std::string_view text) : m_cursor(text) {}

    Format read() {
        do {
            m_cursor.skipSpace();
            readPlane();
            for (m_cursor.skipSpace(); !m_cursor.isAtEnd() && !m_cursor.isAt('+'); m_cursor.skipSpace()) {
                readClause();
            }
        } while (m_cursor.take('+'));
        checkWhole();
        return m_format;
    }

private:
    Plane& lastPlane() { return m_format.planes().back(); }
    void requireOfClause(bool holds, std::string_view rule) const { Cursor::requireAt(m_clauseStart, holds, rule); }

    Words readWords() {
        constexpr std::string_view rule =
            "a plane starts with bytes(, or with le, be or lsb and the bits of a word, as in le16(";
        const std::string kind = upperCase(m_cursor.takeLetters());
        requireOfClause(kind == "BYTES" || kind == "LE" || kind == "BE" || kind == "LSB", rule);
        const int bits = kind == "BYTES" ? 8 : m_cursor.takeNumber(0, INT_MAX, rule);
        requireOfClause(bits % 8 == 0 && bits > 0 && bits <= 8 * maxGroupBytes,
                        "a word has 8, 16, 24 or up to 256 bits");
        m_cursor.skipSpace();
        m_cursor.expect('(', rule);
        return {.bytes = bits / 8, .isBigEndian = kind == "BE", .startsAtLowestBit = kind == "LSB"};
    }

    void readPlane() {
        m_clauseStart = m_cursor.place();
        requireOfClause(m_format.planeCount < maxPlanes, "a format has at most 4 planes");
        const Plane plane = readFields(m_cursor, readWords());
        for (const Sample& sample : plane.samples()) {
            requireOfClause(!m_format.has(sample.component), "each component lies in one plane");
        }
        m_format.planeSlots[m_format.planeCount++] = plane;
        std::erase_if(m_clauses, [](const auto& clause) { return clause.isOfPlane; });
    }

    void readClause() {
        m_clauseStart = m_cursor.place();
        const std::string word(m_cursor.takeLetters());
        requireOfClause(std::ranges::count(m_clauses, word, &Clause::word) == 0, "no clause is given twice");
        const bool isOfPlane = readClauseOfPlane(word);
        requireOfClause(isOfPlane || readClauseOfFormat(word),
                        "after a plane comes + and the next, or a clause such as subsampled(2x2), tiles(16x32) or "
                        "mosaic(RGGB)");
        m_clauses.push_back({word, m_clauseStart, isOfPlane});
    }

    std::pair<int, int> readSides(int most, std::string_view rule) {
        m_cursor.expect('(', rule);
        const int across = m_cursor.takeNumber(1, most, rule);
        m_cursor.expect('x', rule);
        const int down = m_cursor.takeNumber(1, most, rule);
        m_cursor.expect(')', rule);
        return {across, down};
    }

    int readByteCount() {
        constexpr std::string_view rule = "up to 4096 bytes follow in brackets, as in (128)";
        m_cursor.expect('(', rule);
        const int bytes = m_cursor.takeNumber(1, longestTileSide, rule);
        m_cursor.expect(')', rule);
        return bytes;
    }

    bool readClauseOfPlane(std::string_view word) {
        if (word == "subsampled") {
            readSubsampling();
        } else if (word == "aligned") {
            lastPlane().strideAlignment = readByteCount();
        } else if (word == "columns") {
            setTiling({.bytes = readByteCount(), .order = Tiling::Order::Columns});
        } else if (word == "tiles" || word == "zigzag") {
            const auto [bytes, rows] =
                readSides(longestTileSide, "a tile is up to 4096 bytes by 4096 rows, as in (16x32)");
            setTiling({bytes, rows, word == "tiles" ? Tiling::Order::Rows : Tiling::Order::Zigzag});
        } else {
            return false;
        }
        return true;
    }

    void setTiling(Tiling tiling) {
        requireOfClause(!lastPlane().tiling.exists(), "a plane is tiled in one way");
        lastPlane().tiling = tiling;
    }

    void readSubsampling() {
        constexpr std::string_view rule = "a sample serves 1, 2 or 4 pixels across and down, as in subsampled(2x1)";
        const auto [across, down] = readSides(mostSubsampling, rule);
        requireOfClause(isSubsampling(across) && isSubsampling(down), rule);
        Plane& plane = lastPlane();
        requireOfClause(m_format.planeCount > 1 && std::ranges::all_of(plane.samples(), &isChroma, &Sample::component),
                        "only a plane of Cb or Cr is subsampled, and not the first");
        plane.groupPixels *= across;
        plane.rowsServed = down;
        for (Sample& sample : plane.samples()) {
            sample.firstPixel = static_cast<std::uint8_t>(sample.firstPixel * across);
            sample.pixels = static_cast<std::uint8_t>(sample.pixels * across);
        }
    }

    /// The text between brackets.
    std::string_view readArgument(std::string_view rule) {
        m_cursor.expect('(', rule);
        const std::string_view argument = m_cursor.takeUpTo(')');
        m_cursor.expect(')', rule);
        return argument;
    }

    bool readClauseOfFormat(std::string_view word) {
        const auto* coding = std::ranges::find(codingWords, word, [](const auto& entry) { return entry.first; });
        if (coding != codingWords.end()) {
            requireOfClause(m_format.coding == Coding::Plain, "values are coded in one way");
            m_format.coding = coding->second;
        } else if (word == "buffers" || word == "interleaved") {
            requireOfClause(m_format.storage == PlaneStorage::Consecutive,
                            "planes are in buffers or interleaved, not both");
            m_format.storage = word == "buffers" ? PlaneStorage::SeparateBuffers : PlaneStorage::InterleavedRows;
        } else if (word == "mosaic") {
            constexpr std::string_view rule =
                "a mosaic is up to 8 rows of up to 8 of R, G, B, I and C, as in mosaic(RG/GB)";
            const Result<FilterPattern> filter = parseMosaic(readArgument(rule));
            requireOfClause(filter.has_value(), rule);
            m_filter = *filter;
        } else if (word == "alpha") {
            constexpr std::string_view rule = "this is alpha(undefined) or alpha(or padding)";
            const std::string_view meaning = readArgument(rule);
            requireOfClause(meaning == "undefined" || meaning == "or padding", rule);
            m_format.alphaMeaning = meaning == "undefined" ? AlphaMeaning::Undefined : AlphaMeaning::AlphaOrPadding;
        } else if (word == "signed") {
            m_format.topBitFlipped = true;
        } else if (word == "fullrange") {
            m_format.isFullRange = true;
        } else {
            return false;
        }
        return true;
    }

    /// A clause that cannot apply is a mistake, at its own place.
    void requireIfGiven(std::string_view word, bool holds, std::string_view rule) const {
        const auto given = std::ranges::find(m_clauses, word, &Clause::word);
        if (given != m_clauses.end()) {
            Cursor::requireAt(given->place, holds, rule);
        }
    }

    void checkWhole() {
        const std::optional<Family> family = familyOf(m_format);
        Cursor::requireAt(0, family.has_value(),
                          "beside alpha, a format holds Y; Y, Cb and Cr; R, G and B; H, S and V; or one of Z, Y and Z, "
                          "Y and Yr, R and G, and Cb and Cr");
        m_format.family = family.value_or(Family::Luma);
        const ComponentShape cb = m_format.shapeOf(Component::Cb);
        const ComponentShape cr = m_format.shapeOf(Component::Cr);
        Cursor::requireAt(
            0, cb.pixelsServed == cr.pixelsServed && cb.rowsServed == cr.rowsServed && isSubsampling(cb.pixelsServed),
            "Cb and Cr serve the same 1, 2 or 4 pixels");
        Cursor::requireAt(0, m_format.model() == ColourModel::Yuv || cb.pixelsServed * cb.rowsServed == 1,
                          "only chroma beside Y is subsampled");
        const Tiling& first = m_format.planeSlots[0].tiling;
        const auto isTiledAlike = [&](const Plane& plane) {
            return plane.tiling.exists() == first.exists() && plane.tiling.order == first.order;
        };
        Cursor::requireAt(0, std::ranges::all_of(m_format.planes(), isTiledAlike),
                          "all planes are tiled in one order, or none is");
        const bool sharesColumns = first.order == Tiling::Order::Columns && first == m_format.planeSlots[1].tiling;
        requireIfGiven("interleaved", m_format.planeCount == 2 && (!first.exists() || sharesColumns),
                       "only two planes are interleaved, by rows or in columns of one width");
        requireIfGiven("buffers", m_format.planeCount > 1, "only several planes have a buffer each");
        requireIfGiven("alpha", m_format.has(Component::A), "this is said of a format that has A");
        requireIfGiven("fullrange", m_format.model() == ColourModel::Yuv, "this is said of Y, Cb and Cr");
        if (m_filter) {
            const Result<Format> mosaic = corrected(m_format, {.mosaic = m_filter});
            requireIfGiven("mosaic", mosaic.has_value(),
                           "a mosaic's samples are written as Y, with no other component");
            m_format = *mosaic;
        }
    }

    struct Clause {
        std::string word;
        std::size_t place = 0;
        bool isOfPlane = false;
    };

    Cursor m_cursor;
    Format m_format;
    std::optional<FilterPattern> m_filter;
    std::size_t m_clauseStart = 0;
    std::vector<Clause> m_clauses; ///< Those of the format, and of the last plane.
};

} // namespace
} // namespace notation

Result<Format> parseNotation(std::string_view text) {
    if (text.size() > longestNotation) {
        return fail(ErrorCode::BadArgument, "The format has {} characters, and the limit is {}.", text.size(),
                    longestNotation);
    }
    try {
        return notation::FormatReader(text).read();
    } catch (const notation::Mistake& mistake) {
        constexpr std::size_t quotedLength = 24;
        const std::string_view rest = text.substr(mistake.place);
        const std::string quote = std::string(rest.substr(0, quotedLength)) + (rest.size() > quotedLength ? "..." : "");
        return fail(ErrorCode::BadArgument, "The format is wrong at character {}, {}: {}.", mistake.place + 1,
                    rest.empty() ? "its end" : inQuotes(quote), mistake.what());
    }
}

} // namespace framescope
