#include "core/format/names.hpp"

#include "core/base/text.hpp"
#include "core/format/aliases.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <numeric>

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

/// Insertions, deletions, replacements and exchanges of neighbours.
int editDistance(std::string_view a, std::string_view b) {
    std::vector<std::vector<int>> cost(a.size() + 1, std::vector<int>(b.size() + 1));
    std::iota(cost[0].begin(), cost[0].end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        cost[i][0] = static_cast<int>(i);
        for (std::size_t j = 1; j <= b.size(); ++j) {
            cost[i][j] =
                std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

std::string nearestNames(std::string_view upperName) {
    constexpr std::size_t longestCompared = 40;
    constexpr std::size_t suggestions = 5;
    upperName = upperName.substr(0, longestCompared);
    std::vector<std::pair<int, const Format*>> ranked;
    for (const Format* format : namedFormats()) {
        // Doubled, so that among equals a format's own name beats its other names.
        int distance = 2 * editDistance(upperName, format->name);
        for (const std::string& other : searchNamesOf(*format)) {
            distance = std::min(distance, (2 * editDistance(upperName, upperCase(other))) + 1);
        }
        ranked.emplace_back(distance, format);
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
                                                                              {"gst:", Gstreamer},
                                                                              {"gstreamer:", Gstreamer},
                                                                              {"GST_VIDEO_FORMAT_", Gstreamer}});
    name = trimmed(name);
    for (const auto& [prefix, ecosystem] : prefixes) {
        if (equalIgnoringCase(name.substr(0, prefix.size()), prefix)) {
            return {name.substr(prefix.size()), !ecosystem, ecosystem};
        }
    }
    return {name};
}

const Format* v4l2Format(std::string_view name) {
    const std::vector<const Format*> formats = namedFormats();
    if (const auto named = std::ranges::find(formats, upperCase(name), &Format::name); named != formats.end()) {
        return *named;
    }
    const std::optional<std::uint32_t> fourcc = parseFourcc(name);
    if (const Format* exact = fourcc ? formatWithFourcc(*fourcc) : nullptr; exact != nullptr || !fourcc) {
        return exact;
    }
    // Case alone tells some codes apart, such as pGAA and pgAA.
    std::vector<const Format*> loose = formats;
    std::erase_if(loose, [&](const Format* format) {
        return !equalIgnoringCase(fourccLabel(format->fourcc), fourccLabel(*fourcc));
    });
    return loose.size() == 1 ? loose.front() : nullptr;
}

} // namespace

std::optional<std::uint32_t> parseFourcc(std::string_view text) {
    constexpr std::string_view suffix = "-BE";
    const bool bigEndian = upperCase(text).ends_with(suffix);
    text = trimmed(text.substr(0, text.size() - (bigEndian ? suffix.size() : 0)));
    if (text.empty() || text.size() > 4 ||
        std::ranges::any_of(text, [](unsigned char c) { return c < ' ' || c > '~'; })) {
        return std::nullopt;
    }
    return makeFourcc(text) | (bigEndian ? bigEndianFourccBit : 0);
}

std::vector<std::string> searchNamesOf(const Format& format) {
    std::vector<std::string> names = {std::string(format.name), fourccLabel(format.fourcc)};
    for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
        if (const std::string_view alias = aliasOf(format, ecosystem.value); !alias.empty()) {
            names.emplace_back(alias);
        }
    }
    return names;
}

Result<const Format*> findFormat(std::string_view name) {
    const QualifiedName qualified = withoutPrefix(name);
    if (const Format* format = qualified.ecosystem ? nullptr : v4l2Format(qualified.name)) {
        return format;
    }
    for (const Meaning& meaning : qualified.isV4l2 ? std::vector<Meaning>() : meaningsOf(qualified.name)) {
        if (qualified.ecosystem.value_or(meaning.ecosystem) != meaning.ecosystem) {
            continue;
        }
        if (meaning.format == nullptr) {
            return fail(ErrorCode::Unsupported,
                        "{} is {}, which V4L2 has no format for. Convert it with another tool first.", inQuotes(name),
                        meaning.description);
        }
        return meaning.format;
    }
    return fail(ErrorCode::BadArgument, "Unknown format {}. The nearest are {}; `framescope formats` lists them all.",
                inQuotes(name), nearestNames(upperCase(qualified.name)));
}

std::optional<std::string> otherMeaningsOf(std::string_view name) {
    const QualifiedName qualified = withoutPrefix(name);
    const Result<const Format*> taken = findFormat(name);
    if (!taken || qualified.isV4l2 || qualified.ecosystem) {
        return std::nullopt;
    }
    std::vector<std::string> others;
    for (const Meaning& meaning : meaningsOf(qualified.name)) {
        const Choice<Ecosystem>& project = choiceFor(ecosystemChoices, meaning.ecosystem);
        if (meaning.format == nullptr) {
            others.push_back(fmt::format("In {} it is {}.", project.label, meaning.description));
        } else if (!sameLayout(*meaning.format, **taken)) {
            others.push_back(fmt::format("In {} it is the layout of {}; {}:{} selects that.", project.label,
                                         meaning.format->name, project.word, qualified.name));
        }
    }
    if (others.empty()) {
        return std::nullopt;
    }
    return fmt::format("{} names more than one layout, and is taken as V4L2's {}. {}", qualified.name, (*taken)->name,
                       joined(others, " "));
}

} // namespace framescope
