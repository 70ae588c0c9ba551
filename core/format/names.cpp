#include "core/format/names.hpp"

#include "core/base/text.hpp"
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
    return {std::string(format.name), std::string(v4l2Prefix) + std::string(format.name), fourccLabel(format.fourcc)};
}

Result<const Format*> findFormat(std::string_view name) {
    std::string upper = upperCase(trimmed(name));
    upper.erase(0, upper.starts_with(v4l2Prefix) ? v4l2Prefix.size() : 0);
    const std::vector<const Format*> formats = namedFormats();
    if (const auto named = std::ranges::find(formats, upper, &Format::name); named != formats.end()) {
        return *named;
    }
    if (const auto fourcc = parseFourcc(name)) {
        if (const Format* exact = formatWithFourcc(*fourcc)) {
            return exact;
        }
        // Case alone tells some codes apart, such as pGAA and pgAA.
        std::vector<const Format*> loose = formats;
        std::erase_if(loose, [&](const Format* format) {
            return !equalIgnoringCase(fourccLabel(format->fourcc), fourccLabel(*fourcc));
        });
        if (loose.size() == 1) {
            return loose.front();
        }
    }
    return fail(ErrorCode::BadArgument, "Unknown format {}. The nearest are {}; `framescope formats` lists them all.",
                inQuotes(name), nearestNames(upper));
}

} // namespace framescope
