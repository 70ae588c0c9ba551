#include "core/format/names.hpp"

#include "core/base/text.hpp"
#include "core/format/aliases.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/notation.hpp"
#include "core/format/table.hpp"
#include "core/format/typed_formats.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

namespace framescope {
namespace {

constexpr std::string_view v4l2Prefix = "V4L2_PIX_FMT_";

std::vector<const Format*> namedFormats() {
    std::vector<const Format*> formats;
    for (const std::span<const Format> table : {allFormats(), compressedFormats()}) {
        for (const Format& format : table) {
            formats.push_back(&format);
        }
    }
    return formats;
}

/// The fewest insertions, deletions, replacements and exchanges of neighbours that turn one text into the other. This
/// is the optimal string alignment distance.
int editDistance(std::string_view a, std::string_view b) {
    // cost(i, j) is the distance between the first i letters of a and the first j of b.
    const std::size_t columns = b.size() + 1;
    std::vector<int> costs((a.size() + 1) * columns);
    const auto cost = [&](std::size_t i, std::size_t j) -> int& { return costs[(i * columns) + j]; };
    std::iota(costs.begin(), costs.begin() + std::ssize(b) + 1, 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        cost(i, 0) = static_cast<int>(i);
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const int replacement = a[i - 1] == b[j - 1] ? 0 : 1;
            int least = std::min({cost(i - 1, j) + 1, cost(i, j - 1) + 1, cost(i - 1, j - 1) + replacement});
            const bool areExchanged = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (areExchanged) {
                least = std::min(least, cost(i - 2, j - 2) + 1);
            }
            cost(i, j) = least;
        }
    }
    return costs.back();
}

/// A format, with all its names in upper case and each of them once.
struct Spellings {
    const Format* format = nullptr;
    std::set<std::string> names;
};

std::vector<Spellings> allSpellings() {
    std::vector<Spellings> all;
    for (const Format* format : namedFormats()) {
        all.push_back({format});
        for (const std::string& name : searchNamesOf(*format)) {
            all.back().names.insert(upperCase(name));
        }
    }
    return all;
}

std::string nearestNames(std::string_view upperName) {
    constexpr std::size_t longestCompared = 40;
    constexpr std::size_t suggestions = 5;
    static const std::vector<Spellings> spellings = allSpellings();
    upperName = upperName.substr(0, longestCompared);
    std::vector<std::pair<int, const Format*>> ranked;
    for (const Spellings& each : spellings) {
        int distance = std::numeric_limits<int>::max();
        for (const std::string& name : each.names) {
            // Edits count double, so that among equals a format's own name beats the other names of any format.
            const int penalty = name == each.format->name && isUsual(*each.format) ? 0 : 1;
            distance = std::min(distance, (2 * editDistance(upperName, name)) + penalty);
        }
        ranked.emplace_back(distance, each.format);
    }
    std::ranges::stable_sort(ranked, {}, &std::pair<int, const Format*>::first);
    std::vector<std::string> names;
    for (const auto& [distance, format] : std::span(ranked).first(suggestions)) {
        names.emplace_back(format->name);
    }
    return joined(names, ", ");
}

struct QualifiedName {
    std::string_view name;
    bool isV4l2 = false;
    std::optional<Ecosystem> ecosystem;
};

QualifiedName withoutPrefix(std::string_view name) {
    using enum Ecosystem;
    static constexpr auto prefixes =
        std::to_array<std::pair<std::string_view, std::optional<Ecosystem>>>({{v4l2Prefix, std::nullopt},
                                                                              {"v4l2:", std::nullopt},
                                                                              {"drm:", Drm},
                                                                              {"DRM_FORMAT_", Drm},
                                                                              {"libcamera:", Libcamera},
                                                                              {"ffmpeg:", Ffmpeg},
                                                                              {"AV_PIX_FMT_", Ffmpeg},
                                                                              {"pfnc:", Pfnc},
                                                                              {"genicam:", Pfnc},
                                                                              {"gst:", Gstreamer},
                                                                              {"gstreamer:", Gstreamer},
                                                                              {"GST_VIDEO_FORMAT_", Gstreamer}});
    name = trimmed(name);
    for (const auto& [prefix, ecosystem] : prefixes) {
        if (equalIgnoringCase(name.substr(0, prefix.size()), prefix)) {
            return {.name = name.substr(prefix.size()), .isV4l2 = !ecosystem, .ecosystem = ecosystem};
        }
    }
    return {name};
}

const Format* v4l2Format(std::string_view name) {
    const std::vector<const Format*> formats = namedFormats();
    const auto named = std::ranges::find(formats, upperCase(name), &Format::name);
    if (named != formats.end()) {
        return *named;
    }
    const std::optional<std::uint32_t> fourcc = parseFourcc(name);
    if (!fourcc) {
        return nullptr;
    }
    if (const Format* exact = formatWithFourcc(*fourcc)) {
        return exact;
    }
    // Case alone tells some codes apart, such as pGAA and pgAA, so another case counts only if one code matches.
    std::vector<const Format*> loose = formats;
    std::erase_if(loose, [&](const Format* format) {
        return !equalIgnoringCase(fourccLabel(format->fourcc), fourccLabel(*fourcc));
    });
    return loose.size() == 1 ? loose.front() : nullptr;
}

/// The meanings outside V4L2 that the name's prefix allows.
std::vector<Meaning> foreignMeanings(const QualifiedName& qualified) {
    if (qualified.isV4l2) {
        return {};
    }
    std::vector<Meaning> meanings = meaningsOf(qualified.name);
    if (qualified.ecosystem) {
        std::erase_if(meanings, [&](const Meaning& meaning) { return meaning.ecosystem != qualified.ecosystem; });
    }
    // FFmpeg's names with no byte order mean the machine's own.
    if (meanings.empty() && qualified.ecosystem == Ecosystem::Ffmpeg) {
        meanings = meaningsOf(fmt::format("{}le", qualified.name));
        std::erase_if(meanings, [](const Meaning& meaning) { return meaning.ecosystem != Ecosystem::Ffmpeg; });
    }
    return meanings;
}

/// A sentence for each meaning, which says how to select it if that is possible.
std::string sentencesOn(const std::vector<Meaning>& meanings, std::string_view name) {
    std::vector<std::string> sentences;
    for (const Meaning& meaning : meanings) {
        if (meaning.format == nullptr) {
            sentences.push_back(fmt::format("In {} it is {} ({:.4g} bits a pixel), which framescope cannot read.",
                                            meaning.project(), meaning.description, meaning.bitsPerPixel));
            continue;
        }
        std::string selector(meaning.format->name);
        if (meaning.ecosystem) {
            selector = fmt::format("{}:{}", choiceFor(ecosystemChoices, *meaning.ecosystem).word, name);
        }
        sentences.push_back(fmt::format("In {} it is {}; the name {} selects that.", meaning.project(),
                                        describedName(*meaning.format), selector));
    }
    return joined(sentences, " ");
}

} // namespace

std::optional<std::uint32_t> parseFourcc(std::string_view text) {
    constexpr std::string_view suffix = "-BE";
    const bool bigEndian = upperCase(text).ends_with(suffix);
    if (bigEndian) {
        text.remove_suffix(suffix.size());
    }
    text = trimmed(text);
    const auto isPrintable = [](unsigned char c) { return c >= ' ' && c <= '~'; };
    if (text.empty() || text.size() > 4 || !std::ranges::all_of(text, isPrintable)) {
        return std::nullopt;
    }
    return makeFourcc(text) | (bigEndian ? bigEndianFourccBit : 0);
}

std::vector<std::string> searchNamesOf(const Format& format) {
    std::vector<std::string> names = {std::string(format.name)};
    if (format.fourcc != 0) {
        names.push_back(fourccLabel(format.fourcc));
    }
    for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
        const std::string_view alias = aliasOf(format, ecosystem.value);
        if (!alias.empty()) {
            names.emplace_back(alias);
        }
    }
    return names;
}

Result<const Format*> findFormat(std::string_view name) {
    if (looksLikeNotation(name)) {
        return typedFormat(name);
    }
    // These come first, so that a format which a later release adds cannot take a user's name away.
    for (const Format* format : usersFormats()) {
        if (equalIgnoringCase(format->name, trimmed(name))) {
            return format;
        }
    }
    const QualifiedName qualified = withoutPrefix(name);
    if (!qualified.ecosystem) {
        if (const Format* format = v4l2Format(qualified.name)) {
            return format;
        }
    }
    const std::vector<Meaning> meanings = foreignMeanings(qualified);
    if (meanings.empty()) {
        return fail(ErrorCode::BadArgument,
                    "Unknown format {}. The nearest are {}; `framescope formats` lists them all.", inQuotes(name),
                    nearestNames(upperCase(qualified.name)));
    }
    // A rare format is no better a guess than the name's other meanings.
    const Format* first = meanings.front().format;
    const auto agrees = [&](const Meaning& other) {
        return other.format != nullptr && sameLayout(*other.format, *first);
    };
    if (first != nullptr && (isUsual(*first) || std::ranges::all_of(meanings, agrees))) {
        return first;
    }
    const std::string sentences = sentencesOn(meanings, qualified.name);
    if (meanings.size() > 1) {
        return fail(ErrorCode::Unsupported, "{} names more than one layout, so none is taken. {}", inQuotes(name),
                    sentences);
    }
    return fail(ErrorCode::Unsupported, "{} is not a format of framescope's. {} Convert it with another tool first.",
                inQuotes(name), sentences);
}

std::string nameWithFourcc(const Format& format) {
    return format.fourcc != 0 ? fmt::format("{} ({})", format.name, fourccLabel(format.fourcc))
                              : std::string(format.name);
}

std::string describedName(const Format& format) {
    std::string contents = summaryOf(format);
    const std::optional<std::string> bytes = byteListOf(format);
    if (bytes && format.planeSlots[0].groupBytes > 1) {
        contents += ", bytes " + *bytes;
    }
    return fmt::format("{} ({}, {:.4g} bits a pixel)", format.name, contents, format.bitsPerPixel());
}

std::optional<std::string> otherMeaningsOf(std::string_view name) {
    const QualifiedName qualified = withoutPrefix(name);
    const Result<const Format*> taken = findFormat(name);
    if (!taken || qualified.ecosystem) {
        return std::nullopt;
    }
    std::vector<Meaning> others = foreignMeanings(qualified);
    if (others.empty()) {
        return std::nullopt;
    }
    const std::string_view project = v4l2Format(qualified.name) != nullptr ? "V4L2" : others.front().project();
    std::erase_if(others, [&](const Meaning& meaning) {
        return meaning.format != nullptr && sameLayout(*meaning.format, **taken);
    });
    if (others.empty()) {
        return std::nullopt;
    }
    return fmt::format("{} names more than one layout, and is taken as in {}: {}. {}", qualified.name, project,
                       describedName(**taken), sentencesOn(others, qualified.name));
}

} // namespace framescope
