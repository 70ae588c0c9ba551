#include "core/input/file_name.hpp"

#include "core/format/aliases.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"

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

    [[nodiscard]] std::int64_t number() const { return text.size() <= 10 ? parseInteger(text).value_or(0) : 0; }
    [[nodiscard]] bool isAmong(std::string_view words) const {
        return std::ranges::count(split(words, " "), upper) != 0;
    }
};

std::vector<NamePart> partsOfName(std::string name) {
    for (const std::string_view times : {"×", "*"}) {
        for (std::size_t at = name.find(times); at != std::string::npos; at = name.find(times, at)) {
            name.replace(at, times.size(), "x");
        }
    }
    std::vector<NamePart> parts;
    int lastKind = 0;
    for (const char c : name) {
        const int kind =
            static_cast<int>(c >= '0' && c <= '9') + (2 * static_cast<int>((c | 0x20) >= 'a' && (c | 0x20) <= 'z'));
        if (kind != 0) {
            NamePart& part = kind != lastKind ? parts.emplace_back(NamePart{.isJoined = lastKind != 0}) : parts.back();
            part.text += c;
            part.upper = upperCase(part.text);
        }
        lastKind = kind;
    }
    return parts;
}

/// A word of a file's name that names a format, and the word after it, which may change its meaning.
struct FormatWord {
    std::string text;
    std::string next;
};

/// Whether the next word makes it the name of another layout, as in NV12_4L4, I420_10BE or RGB8_Planar.
bool namesVariant(const FormatWord& word, const Format& format) {
    std::string letters = upperCase(word.next);
    std::erase_if(letters, [](char c) { return c >= '0' && c <= '9'; });
    const bool startsWithNumber = !letters.empty() && word.next.front() >= '1' && word.next.front() <= '9';
    const bool endsWithNumber = !letters.empty() && word.next.back() >= '0' && word.next.back() <= '9';
    const bool isTiled =
        startsWithNumber && (letters == "LS" || (endsWithNumber && (letters == "L" || letters == "Z")));
    const bool isDeepBigEndian = startsWithNumber && letters == "BE" && format.planeCount > 1;
    const bool isPlanarRgb = equalIgnoringCase(word.next, "PLANAR") && format.model() == ColourModel::Rgb;
    const bool isCompressedBayer = equalIgnoringCase(word.next, "PISP") && format.model() == ColourModel::Bayer;
    return isTiled || isDeepBigEndian || isPlanarRgb || isCompressedBayer;
}

/// DRM names the channels of a little-endian word, so its RGB888 has its bytes in the opposite order to its letters.
std::string noteOnLetterOrder(const std::string& word, const Format& taken) {
    std::vector<std::string> bytes;
    const std::string takenBytes = byteListOf(taken).value_or("");
    for (const std::string_view byte : split(takenBytes, ",")) {
        bytes.emplace(bytes.begin(), byte);
    }
    const std::string reversed = joined(bytes, ",");
    std::string other = fmt::format("{} ({:.4g} bits a pixel)", reversed, taken.bitsPerPixel());
    const auto known = std::ranges::find_if(allFormats(), [&](const Format& format) {
        return format.alphaMeaning == AlphaMeaning::Defined && byteListOf(format) == reversed;
    });
    if (known != allFormats().end()) {
        other = describedName(*known);
    }
    return fmt::format("{} is taken as DRM and libcamera mean it: {}. Others mean the bytes in the order of the "
                       "letters: {}.",
                       word, describedName(taken), other);
}

/// What else the writer of a file may have meant by the word. Empty if nothing.
std::string noteOnWord(const FormatWord& word, const Format& taken) {
    if (const std::optional<std::string> others = otherMeaningsOf(word.text)) {
        return *others;
    }
    if (word.text.ends_with("888")) {
        return noteOnLetterOrder(word.text, taken);
    }
    if (equalIgnoringCase(word.text, "YUV422") && word.next == "8") {
        return fmt::format("{} is taken as {}. In GenICam, YUV422_8 is {}.", word.text, describedName(taken),
                           describedName(formatNamed("YUYV")));
    }
    if (equalIgnoringCase(word.next, "A8") && taken.model() == ColourModel::Rgb) {
        return fmt::format(
            "{0} is taken as {1}. In DRM, {0}_A8 has a plane of alpha after that ({2:.4g} bits a pixel).", word.text,
            describedName(taken), taken.bitsPerPixel() + 8);
    }
    return {};
}

/// Fails if the word names no format of ours, or is too often meant otherwise to be trusted in a file's name.
Result<const Format*> formatOfWord(const FormatWord& word) {
    const Result<const Format*> format = findFormat(word.text);
    if (!format) {
        return fail(format.error().code, "In its name, {}", format.error().message);
    }
    if (equalIgnoringCase(word.text, "YUV444")) {
        return fail(ErrorCode::BadArgument, "Its name says YUV444, which in V4L2 is {}. Others mean {} or {}.",
                    describedName(**format), describedName(formatNamed("YUV444M")),
                    describedName(formatNamed("YUV24")));
    }
    if (namesVariant(word, **format)) {
        return fail(ErrorCode::Unsupported, "Its name says {}_{}, which is another layout than {}.", word.text,
                    word.next, describedName(**format));
    }
    return *format;
}

using NamedSizes = std::set<std::pair<int, int>>;

class NameParser {
public:
    NameParser(const std::string& name, std::int64_t length) : m_parts(partsOfName(name)), m_length(length) {}

    NameReading read() && {
        // From the surest way of writing a size to the least sure.
        NamedSizes sizes = sizesWithCross();
        const std::int64_t width = labelled("W WIDTH");
        addSize(sizes, width, labelled("H HEIGHT"));
        if (const std::int64_t stride = labelled("STRIDE PITCH BPL BYTESPERLINE ROWSTRIDE");
            stride > 0 && stride <= maxStride) {
            m_result.options.strides = {stride};
        }
        readFormat();
        sizes = sizes.empty() ? sizesByName() : sizes;
        sizes = sizes.empty() ? sizesByLength() : sizes;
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
    static bool addSize(NamedSizes& sizes, std::int64_t width, std::int64_t height) {
        const Result<Size> size = checkedSize(width, height);
        return size && (sizes.emplace(size->width, size->height), true);
    }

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
            // Not 0x1000, and not the end of a format before a separator, as in nv12_x_2.
            if (isFree(at, 3) && m_parts[at + 1].upper == "X" && m_parts[at + 1].isJoined == m_parts[at + 2].isJoined &&
                addSize(sizes, m_parts[at].number(), m_parts[at + 2].number())) {
                take(at, 3);
            }
        }
        // Binning is written the same way.
        static constexpr int mostBinning = 4;
        if (sizes.size() > 1) {
            std::erase_if(sizes,
                          [](std::pair<int, int> size) { return std::max(size.first, size.second) <= mostBinning; });
        }
        return sizes;
    }

    /// As in w[640], width=640 or 640w.
    std::int64_t labelled(std::string_view labels, bool mostlyTrails = false) {
        for (const bool labelLeads : {!mostlyTrails, mostlyTrails}) {
            for (std::size_t at = 0; at + 1 < m_parts.size(); ++at) {
                const NamePart& label = m_parts[at + (labelLeads ? 0 : 1)];
                const NamePart& value = m_parts[at + (labelLeads ? 1 : 0)];
                const bool belongs = labelLeads ? value.isJoined || !label.isJoined : label.isJoined;
                if (isFree(at, 2) && belongs && label.isAmong(labels) && value.number() > 0) {
                    take(at, 2);
                    return value.number();
                }
            }
        }
        return 0;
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
        constexpr std::int64_t shortestSide = 16;
        NamedSizes sizes;
        for (std::size_t at = 0; at + 1 < m_parts.size() && m_length > 0; ++at) {
            const Size size = checkedSize(m_parts[at].number(), m_parts[at + 1].number()).value_or(Size{});
            const bool isPlain = isFree(at, 2) && isEdge(at) && isEdge(at + 2) && m_parts[at].text[0] != '0' &&
                                 m_parts[at + 1].text[0] != '0';
            if (isPlain && std::min(size.width, size.height) >= shortestSide &&
                std::max(size.width, size.height) <= 4 * std::min(size.width, size.height) && fillsLength(size)) {
                sizes.emplace(size.width, size.height);
            }
        }
        return sizes;
    }

    [[nodiscard]] bool fillsLength(Size size) const {
        ReadOptions options = m_result.options;
        options.size = size;
        const Result<Geometry> geometry = options.geometry();
        return geometry && geometry->frameBytes != 0 ? m_length % geometry->frameBytes == 0
                                                     : options.format == nullptr && 4 * m_length % size.pixels() == 0;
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
            const FormatWord word{spelling(at, count), wordAt(at + count)};
            std::vector<FormatWord>& words = isVague(word.text) ? vagueWords : exactWords;
            words.push_back(word);
            take(at, count);
            m_isBigEndian = m_isBigEndian || (isFree(at + count, 1) && m_parts[at + count].upper == "BE");
        }
        settleFormat(exactWords.empty() ? vagueWords : exactWords);
        readDepth();
    }

    /// As in a_yuv420p_10bit.yuv.
    void readDepth() {
        const std::int64_t bits = labelled("BIT BITS LE", true);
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
            word += (word.empty() || part.isJoined ? "" : "_") + part.text;
        }
        return word;
    }

    static bool namesFormat(const std::string& word) {
        const std::string upper = upperCase(word);
        const bool hasDigit = word.find_first_of("0123456789") != std::string::npos;
        // Short codes turn up by chance, unless they have a digit or their very case.
        if (const Format* coded = word.size() == 4 ? formatWithFourcc(makeFourcc(hasDigit ? upper : word)) : nullptr) {
            // S012 is more often a scene or a subject.
            return coded->isInV4l2;
        }
        return upper == "MJPEG" || upper == "MJPG" || std::ranges::count(allFormats(), upper, &Format::name) != 0 ||
               (!word.empty() && (word.size() >= 4 || upper == "RGB" || upper == "BGR") && !meaningsOf(word).empty());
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
