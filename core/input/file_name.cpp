#include "core/input/file_name.hpp"

#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"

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

    /// Some names hold separators themselves, like Y16_BE, so the longest that is known counts.
    void readFormat() {
        constexpr std::size_t mostParts = 7;
        std::array<std::vector<std::string>, 2> byVagueness;
        for (std::size_t at = 0; at < m_parts.size(); ++at) {
            for (std::size_t count = mostParts; count > 0 && isEdge(at); --count) {
                if (const std::string word = isFree(at, count) && isEdge(at + count) ? spelling(at, count) : "";
                    namesFormat(word)) {
                    byVagueness[isVague(word) ? 1 : 0].push_back(word);
                    take(at, count);
                    m_isBigEndian = m_isBigEndian || (isFree(at + count, 1) && m_parts[at + count].upper == "BE");
                    break;
                }
            }
        }
        settleFormat(byVagueness[byVagueness[0].empty() ? 1 : 0]);
        const std::int64_t bits = labelled("BIT BITS LE", true);
        if (const Format* format = m_result.options.format;
            format != nullptr && format->planeSlots[0].groupBytes == 1 && bits > 8 && bits <= maxDepth) {
            const Format* deeper = deeperPlanar(*format, static_cast<int>(bits));
            m_result.options.format = deeper;
            m_result.formatDoubt = deeper != nullptr
                                       ? fmt::format("Its name says {} bits, so it is taken as {}.", bits, deeper->name)
                                       : fmt::format("Its name says {} bits, and {} has 8.", bits, format->name);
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

    void settleFormat(const std::vector<std::string>& words) {
        for (const std::string& word : words) {
            const Result<const Format*> format = findFormat(word);
            const Format*& settled = m_result.options.format;
            if (!format) {
                m_result.formatDoubt = "In its name, " + format.error().message;
            } else if (equalIgnoringCase(word, "YUV444")) {
                m_result.formatDoubt = "Its name says YUV444, which in V4L2 is 4 bits a sample in one word. Three "
                                       "planes are YUV444M, and three bytes a pixel YUV24.";
            } else if (settled != nullptr && !sameLayout(*settled, **format)) {
                m_result.formatDoubt =
                    fmt::format("Its name gives more than one format: {} and {}.", settled->name, (*format)->name);
            } else {
                settled = *format;
                m_result.formatDoubt = otherMeaningsOf(word).value_or(
                    upperCase(word).ends_with("888") ? fmt::format("{} is taken as DRM and libcamera mean it: {}. "
                                                                   "Others mean the bytes in the order of the letters.",
                                                                   word, settled->name)
                                                     : "");
                m_result.options.corrections.swapBytes =
                    m_isBigEndian && settled->planeSlots[0].wordBytes > 1 && !settled->planeSlots[0].bigEndian;
                continue;
            }
            m_result.options.format = nullptr;
            m_result.options.corrections = {};
            return;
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
