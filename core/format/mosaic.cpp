#include "core/format/mosaic.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <span>

namespace framescope {
namespace {

constexpr std::array filterColours = {Component::R, Component::G, Component::B, Component::I, Component::C};

constexpr auto namedMosaics = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"QUAD", "RRGG/RRGG/GGBB/GGBB"},
    {"QUAD-RGGB", "RRGG/RRGG/GGBB/GGBB"},
    {"QUAD-BGGR", "BBGG/BBGG/GGRR/GGRR"},
    {"QUAD-GRBG", "GGRR/GGRR/BBGG/BBGG"},
    {"QUAD-GBRG", "GGBB/GGBB/RRGG/RRGG"},
    {"RGB-IR", "BGRG/GIGI/RGBG/GIGI"},
});

/// The least width and height that repeat to the same mosaic.
FilterPattern reduced(const FilterPattern& pattern) {
    const auto repeatsAfter = [&](int across, int down) {
        for (int site = 0; site < pattern.width * pattern.height; ++site) {
            if (pattern.sites[site] != pattern.at((site % pattern.width) + across, (site / pattern.width) + down)) {
                return false;
            }
        }
        return true;
    };
    FilterPattern least{.width = 1, .height = 1};
    while (!repeatsAfter(least.width, 0)) {
        ++least.width;
    }
    while (!repeatsAfter(0, least.height)) {
        ++least.height;
    }
    for (int site = 0; site < least.width * least.height; ++site) {
        least.sites[site] = pattern.at(site % least.width, site / least.width);
    }
    return least;
}

} // namespace

bool FilterPattern::isBayer() const {
    const bool hasGreenDiagonal = (sites[0] == Component::G && sites[3] == Component::G) ||
                                  (sites[1] == Component::G && sites[2] == Component::G);
    const auto has = [&](Component colour) { return std::ranges::count(std::span(sites).first(4), colour) == 1; };
    return width == 2 && height == 2 && hasGreenDiagonal && has(Component::R) && has(Component::B);
}

std::vector<Component> FilterPattern::colours() const {
    std::vector<Component> present;
    std::ranges::copy_if(filterColours, std::back_inserter(present),
                         [&](Component colour) { return std::ranges::count(sites, colour) != 0; });
    return present;
}

Component FilterPattern::sourceOf(Component colour) const {
    for (const Component candidate : {colour, Component::C, Component::G}) {
        if (std::ranges::count(sites, candidate) != 0) {
            return candidate;
        }
    }
    return sites.front();
}

std::string FilterPattern::text() const {
    std::vector<std::string> rows(height);
    for (int site = 0; site < width * height; ++site) {
        rows[site / width] += nameOf(sites[site]);
    }
    // Four letters alone stand for two rows of two.
    const bool wouldBeMisread = width == 4 && height == 1;
    return wouldBeMisread ? rows[0] + "/" + rows[0] : joined(rows, width == 2 && height == 2 ? "" : "/");
}

Result<FilterPattern> parseMosaic(std::string_view text) {
    const auto mistake = [&](std::string_view rule) {
        return fail(ErrorCode::BadArgument,
                    "{} is not a mosaic: {}. Write its rows, as in RRGG/RRGG/GGBB/GGBB, or quad, rgb-ir or rccb.",
                    inQuotes(text), rule);
    };
    std::string letters = upperCase(trimmed(text));
    const auto* named = std::ranges::find(namedMosaics, letters, [](const auto& entry) { return entry.first; });
    if (named != namedMosaics.end()) {
        letters = named->second;
    } else if (letters.size() == 4 && letters.find('/') == std::string::npos) {
        letters.insert(2, "/");
    }
    const std::vector<std::string_view> rows = split(letters, "/");
    if (rows.empty() || rows.front().empty() || rows.size() > maxMosaicSide || rows.front().size() > maxMosaicSide) {
        return mistake("it has from 1 to 8 rows of as many sites");
    }
    FilterPattern pattern{.width = static_cast<int>(rows.front().size()), .height = static_cast<int>(rows.size())};
    std::size_t site = 0;
    for (const std::string_view row : rows) {
        if (row.size() != rows.front().size()) {
            return mistake("its rows differ in length");
        }
        for (const char letter : row) {
            const auto* colour = std::ranges::find(filterColours, std::string_view(&letter, 1), &nameOf);
            if (colour == filterColours.end()) {
                return mistake("a site is R, G, B, I for infrared or C for clear");
            }
            pattern.sites[site++] = *colour;
        }
    }
    return reduced(pattern);
}

} // namespace framescope
