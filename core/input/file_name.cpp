// Reads a layout from a file's name. The name is cut into runs of letters and of digits. Each search then takes the
// parts that it recognises, so that a later and less sure search cannot use them again:
//
//     cam0_640x480_stride1280_yuv420p_10bit.raw
//     cam 0 | 640 x 480 | stride 1280 | yuv 420 p | 10 bit | raw
//             size        stride        format      depth

#include "core/input/file_name.hpp"

#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "core/input/format_word.hpp"

#include <algorithm>
#include <set>

namespace framescope {
namespace {

/// A run of letters or of digits.
struct NamePart {
    std::string text; ///< As typed.
    std::string upper;
    bool isJoined = false; ///< No separator stands before it.
    bool isTaken = false;

    /// Zero for letters, and for a number as long as a timestamp.
    [[nodiscard]] std::int64_t number() const {
        constexpr std::size_t mostDigits = 10;
        return text.size() <= mostDigits ? parseInteger(text).value_or(0) : 0;
    }
    [[nodiscard]] bool isAmong(std::string_view words) const {
        return std::ranges::count(split(words, " "), upper) != 0;
    }
};

enum class NameCharacter : std::uint8_t { Separator, Digit, Letter };

NameCharacter kindOfNameCharacter(char c) {
    if (c >= '0' && c <= '9') {
        return NameCharacter::Digit;
    }
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
        return NameCharacter::Letter;
    }
    return NameCharacter::Separator;
}

std::vector<NamePart> partsOfName(std::string name) {
    for (const std::string_view times : {"×", "*"}) {
        for (std::size_t at = name.find(times); at != std::string::npos; at = name.find(times, at)) {
            name.replace(at, times.size(), "x");
        }
    }
    std::vector<NamePart> parts;
    NameCharacter lastKind = NameCharacter::Separator;
    for (const char c : name) {
        const NameCharacter kind = kindOfNameCharacter(c);
        if (kind != NameCharacter::Separator) {
            if (kind != lastKind) {
                parts.push_back({.isJoined = lastKind != NameCharacter::Separator});
            }
            NamePart& part = parts.back();
            part.text += c;
            part.upper = upperCase(part.text);
        }
        lastKind = kind;
    }
    return parts;
}

using NamedSizes = std::set<std::pair<int, int>>;

class NameParser {
public:
    NameParser(const std::string& name, std::int64_t length) : m_parts(partsOfName(name)), m_length(length) {}

    NameReading read() && {
        // From the surest way of writing a size to the least sure.
        NamedSizes sizes = sizesWithCross();
        const std::int64_t width = takeLabelled("W WIDTH");
        const std::int64_t height = takeLabelled("H HEIGHT");
        if (const Result<Size> size = checkedSize(width, height)) {
            sizes.emplace(size->width, size->height);
        }
        const std::int64_t stride = takeLabelled("STRIDE PITCH BPL BYTESPERLINE ROWSTRIDE");
        if (stride > 0 && stride <= maxStride) {
            m_result.options.strides = {stride};
        }
        readFormat();
        if (sizes.empty()) {
            sizes = sizesByName();
        }
        if (sizes.empty()) {
            sizes = sizesByLength();
        }
        if (sizes.size() == 1) {
            m_result.options.size = {sizes.begin()->first, sizes.begin()->second};
        } else if (!sizes.empty()) {
            m_result.sizeDoubt =
                fmt::format("Its name gives more than one size: {}x{} and {}x{}.", sizes.begin()->first,
                            sizes.begin()->second, sizes.rbegin()->first, sizes.rbegin()->second);
        }
        return std::move(m_result);
    }

private:
    [[nodiscard]] bool isFree(std::size_t first, std::size_t count) const {
        return first + count <= m_parts.size() &&
               std::ranges::none_of(std::span(m_parts).subspan(first, count), &NamePart::isTaken);
    }

    void take(std::size_t first, std::size_t count) {
        std::ranges::for_each(std::span(m_parts).subspan(first, count), [](NamePart& part) { part.isTaken = true; });
    }

    /// Whether a word ends before this part.
    [[nodiscard]] bool isEdge(std::size_t at) const {
        return at == 0 || at == m_parts.size() || !m_parts[at].isJoined || m_parts[at].isTaken ||
               m_parts[at - 1].isTaken;
    }

    NamedSizes sizesWithCross() {
        NamedSizes sizes;
        for (std::size_t at = 0; at + 2 < m_parts.size(); ++at) {
            // The x has separators on both sides or on neither. In nv12_x2 it belongs to the next word.
            const bool hasCross =
                isFree(at, 3) && m_parts[at + 1].upper == "X" && m_parts[at + 1].isJoined == m_parts[at + 2].isJoined;
            if (!hasCross) {
                continue;
            }
            if (const Result<Size> size = checkedSize(m_parts[at].number(), m_parts[at + 2].number())) {
                sizes.emplace(size->width, size->height);
                take(at, 3);
            }
        }
        // Binning, such as 2x2, is written like a size.
        static constexpr int mostBinning = 4;
        if (sizes.size() > 1) {
            std::erase_if(sizes,
                          [](std::pair<int, int> size) { return std::max(size.first, size.second) <= mostBinning; });
        }
        return sizes;
    }

    /// The number after one of the labels, as in w[640] or width=640.
    std::optional<std::int64_t> takeNumberAfter(std::string_view labels) {
        for (std::size_t at = 0; at + 1 < m_parts.size(); ++at) {
            const NamePart& label = m_parts[at];
            const NamePart& value = m_parts[at + 1];
            const bool labelEndsEarlierWord = label.isJoined && !value.isJoined; // As the w of 640w_480h does.
            if (isFree(at, 2) && !labelEndsEarlierWord && label.isAmong(labels) && value.number() > 0) {
                take(at, 2);
                return value.number();
            }
        }
        return std::nullopt;
    }

    /// The number before one of the labels, as in 640w or 10bit.
    std::optional<std::int64_t> takeNumberBefore(std::string_view labels) {
        for (std::size_t at = 0; at + 1 < m_parts.size(); ++at) {
            const NamePart& value = m_parts[at];
            const NamePart& label = m_parts[at + 1];
            if (isFree(at, 2) && label.isJoined && label.isAmong(labels) && value.number() > 0) {
                take(at, 2);
                return value.number();
            }
        }
        return std::nullopt;
    }

    /// The number after one of the labels, or else before one, or else zero.
    std::int64_t takeLabelled(std::string_view labels) {
        if (const std::optional<std::int64_t> number = takeNumberAfter(labels)) {
            return *number;
        }
        return takeNumberBefore(labels).value_or(0);
    }

    [[nodiscard]] NamedSizes sizesByName() const {
        static constexpr auto named =
            std::to_array<std::pair<std::string_view, std::pair<int, int>>>({{"QQVGA", {160, 120}},
                                                                             {"QCIF", {176, 144}},
                                                                             {"QVGA", {320, 240}},
                                                                             {"CIF", {352, 288}},
                                                                             {"HVGA", {480, 320}},
                                                                             {"VGA", {640, 480}},
                                                                             {"4CIF", {704, 576}},
                                                                             {"SVGA", {800, 600}},
                                                                             {"XGA", {1024, 768}},
                                                                             {"SXGA", {1280, 1024}},
                                                                             {"UXGA", {1600, 1200}},
                                                                             {"QXGA", {2048, 1536}},
                                                                             {"360P", {640, 360}},
                                                                             {"720P", {1280, 720}},
                                                                             {"1080P 1080I FHD", {1920, 1080}},
                                                                             {"1440P QHD", {2560, 1440}},
                                                                             {"2160P 4K UHD", {3840, 2160}},
                                                                             {"4320P 8K", {7680, 4320}}});
        NamedSizes sizes;
        for (std::size_t at = 0; at < m_parts.size(); ++at) {
            const bool isPair = m_parts[at].number() != 0 && isFree(at, 2) && m_parts[at + 1].isJoined;
            const NamePart word{.upper = m_parts[at].upper + (isPair ? m_parts[at + 1].upper : "")};
            for (const auto& [names, size] : named) {
                if (isFree(at, 1) && isEdge(at) && word.isAmong(names)) {
                    sizes.insert(size);
                }
            }
        }
        return sizes;
    }

    /// As in UYVY_1000_750, which a date or two counters could also give.
    [[nodiscard]] NamedSizes sizesByLength() const {
        constexpr int shortestSide = 16; // Smaller numbers are more often months or counters.
        constexpr int widestAspect = 4;
        NamedSizes sizes;
        for (std::size_t at = 0; at + 1 < m_parts.size() && m_length > 0; ++at) {
            const Size size = checkedSize(m_parts[at].number(), m_parts[at + 1].number()).value_or(Size{});
            const bool isPlain = isFree(at, 2) && isEdge(at) && isEdge(at + 2) && m_parts[at].text[0] != '0' &&
                                 m_parts[at + 1].text[0] != '0';
            const auto [shorter, longer] = std::minmax(size.width, size.height);
            const bool isPictureShaped = shorter >= shortestSide && longer <= widestAspect * shorter;
            if (isPlain && isPictureShaped && fillsLength(size)) {
                sizes.emplace(size.width, size.height);
            }
        }
        return sizes;
    }

    [[nodiscard]] bool fillsLength(Size size) const {
        ReadOptions options = m_result.options;
        options.size = size;
        const Result<Geometry> geometry = options.geometry();
        if (geometry && geometry->frameBytes != 0) {
            return m_length % geometry->frameBytes == 0;
        }
        // Whatever the format, a pixel takes a whole number of quarter bytes: 1.25 in packed 10-bit, 1.5 in 4:2:0.
        constexpr std::int64_t quartersInByte = 4;
        return options.format == nullptr && quartersInByte * m_length % size.pixels() == 0;
    }

    /// How many parts from this one spell a format's name, or zero. Some names hold separators themselves, like
    /// Y16_BE, so the longest that is known counts.
    [[nodiscard]] std::size_t formatPartsAt(std::size_t at) const {
        constexpr std::size_t mostParts = 7;
        for (std::size_t count = mostParts; count > 0 && isEdge(at); --count) {
            if (isFree(at, count) && isEdge(at + count) && namesFormat(spelling(at, count))) {
                return count;
            }
        }
        return 0;
    }

    /// The word that starts at this part. Empty if it is part of a size, or the name has ended.
    [[nodiscard]] std::string wordAt(std::size_t at) const {
        if (!isFree(at, 1)) {
            return {};
        }
        std::size_t count = 1;
        while (!isEdge(at + count)) {
            ++count;
        }
        return spelling(at, count);
    }

    void readFormat() {
        std::vector<FormatWord> exactWords;
        std::vector<FormatWord> vagueWords;
        for (std::size_t at = 0; at < m_parts.size(); ++at) {
            const std::size_t count = formatPartsAt(at);
            if (count == 0) {
                continue;
            }
            const FormatWord word{.text = spelling(at, count), .next = wordAt(at + count)};
            std::vector<FormatWord>& words = isVague(word.text) ? vagueWords : exactWords;
            words.push_back(word);
            take(at, count);
            if (isFree(at + count, 1) && m_parts[at + count].upper == "BE") {
                m_isBigEndian = true;
            }
        }
        settleFormat(exactWords.empty() ? vagueWords : exactWords);
        readDepth();
    }

    /// As in a_yuv420p_10bit.yuv.
    void readDepth() {
        constexpr std::string_view labels = "BIT BITS LE";
        std::int64_t bits = takeNumberBefore(labels).value_or(0);
        if (bits == 0) {
            bits = takeNumberAfter(labels).value_or(0);
        }
        const Format* format = m_result.options.format;
        if (format == nullptr || format->planeSlots[0].groupBytes != 1 || bits <= 8 || bits > maxDepth) {
            return;
        }
        const Format* deeper = deeperPlanar(*format, static_cast<int>(bits));
        m_result.options.format = deeper;
        if (deeper != nullptr) {
            m_result.formatDoubt = fmt::format("Its name says {} bits, so it is taken as {}.", bits, deeper->name);
        } else {
            m_result.formatDoubt = fmt::format("Its name says {} bits, and {} has 8.", bits, format->name);
        }
    }

    [[nodiscard]] std::string spelling(std::size_t first, std::size_t count) const {
        std::string word;
        for (const NamePart& part : std::span(m_parts).subspan(first, count)) {
            if (!word.empty() && !part.isJoined) {
                word += '_';
            }
            word += part.text;
        }
        return word;
    }

    static bool namesFormat(const std::string& word) {
        const std::string upper = upperCase(word);
        const bool hasDigit = word.find_first_of("0123456789") != std::string::npos;
        constexpr std::size_t fourccLength = 4;
        if (word.size() == fourccLength) {
            // Four letters can spell a fourcc by chance, so without a digit their case must match too.
            if (const Format* coded = formatWithFourcc(makeFourcc(hasDigit ? upper : word))) {
                // Only V4L2's codes count: DRM's S012, for one, more often names a scene or a subject.
                return coded->isInV4l2;
            }
        }
        // A rare format's short name, such as Y9, more often means something else.
        const std::span<const Format> formats = word.size() < fourccLength ? usualFormats() : allFormats();
        if (upper == "MJPEG" || upper == "MJPG" || std::ranges::count(formats, upper, &Format::name) != 0) {
            return true;
        }
        const bool isDistinctive = word.size() >= fourccLength || upper == "RGB" || upper == "BGR";
        return isDistinctive && !meaningsOf(word).empty();
    }

    /// Words that people also use for a kind of picture, beside the name of its layout.
    static bool isVague(const std::string& word) {
        return NamePart{.upper = upperCase(word)}.isAmong(
            "GREY GRAY RGB BGR RGBA BGRA ARGB ABGR YUV420 YUV422 YUV444 JPEG");
    }

    /// Takes the format only if all the words agree on it.
    void settleFormat(const std::vector<FormatWord>& words) {
        const Format* settled = nullptr;
        for (const FormatWord& word : words) {
            const Result<const Format*> format = formatOfWord(word);
            if (!format) {
                m_result.formatDoubt = format.error().message;
                return;
            }
            if (settled != nullptr && !sameLayout(*settled, **format)) {
                m_result.formatDoubt =
                    fmt::format("Its name gives more than one format: {} and {}.", settled->name, (*format)->name);
                return;
            }
            settled = *format;
            // A word with two meanings is noted even if a later one has only one.
            if (m_result.formatDoubt.empty()) {
                m_result.formatDoubt = noteOnWord(word, *settled);
            }
        }
        if (settled != nullptr) {
            const Plane& plane = settled->planeSlots[0];
            m_result.options.format = settled;
            m_result.options.corrections.swapBytes = m_isBigEndian && plane.wordBytes > 1 && !plane.bigEndian;
        }
    }

    std::vector<NamePart> m_parts;
    std::int64_t m_length;
    bool m_isBigEndian = false;
    NameReading m_result;
};

} // namespace

NameReading readName(const Path& path, std::int64_t length) {
    return NameParser(path.filename().string(), length).read();
}

} // namespace framescope
