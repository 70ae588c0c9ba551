#include "core/analysis/measures/format_groups.hpp"

#include "core/format/relation.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <string_view>

namespace framescope {
namespace {

/// The formats that capture devices mostly deliver, roughly the commonest first.
constexpr auto commonFormatNames = std::to_array<std::string_view>(
    {"YUYV",    "NV12", "UYVY",  "GREY", "YUV420",  "RGB24",   "RGB565",      "XBGR32",   "Y16",    "Y10",
     "Y12",     "Y14",  "Y10P",  "Y12P", "P010",    "RGB565X", "NV16",        "YUV422P",  "XRGB32", "XRGB555",
     "XRGB444", "Y210", "RGB48", "Y012", "YUV444M", "NV24",    "ARGB2101010", "YUV420P10"});

/// Orders equivalent formats: the lowest is the commonest.
std::ptrdiff_t popularityRankOf(const Format* format) {
    if (format->family == Family::Bayer) {
        const bool hasRedInFirstRow =
            format->filter.at(0, 0) == Component::R || format->filter.at(1, 0) == Component::R;
        return hasRedInFirstRow ? 0 : 1;
    }
    const std::ptrdiff_t place = std::ranges::find(commonFormatNames, format->name) - commonFormatNames.begin();
    const bool hasVagueAlpha = format->alphaMeaning != AlphaMeaning::Defined;
    return (2 * place) + (hasVagueAlpha ? 1 : 0);
}

std::vector<EquivalentFormats> groupEquivalentFormats() {
    std::vector<EquivalentFormats> groups;
    for (const Format& format : usualFormats()) {
        const auto group = std::ranges::find_if(
            groups, [&](const EquivalentFormats& formats) { return areTwins(*formats.front(), format); });
        if (group != groups.end()) {
            group->push_back(&format);
        } else {
            groups.push_back({&format});
        }
    }
    for (EquivalentFormats& formats : groups) {
        std::ranges::stable_sort(formats, {}, &popularityRankOf);
    }
    return groups;
}

const std::vector<EquivalentFormats>& allEquivalentFormats() {
    static const std::vector<EquivalentFormats> groups = groupEquivalentFormats();
    return groups;
}

bool packRowsAlike(const Format& a, const Format& b) {
    const auto isInterleaved = [](const Format& format) { return format.storage == PlaneStorage::InterleavedRows; };
    return a.planeSlots[0] == b.planeSlots[0] && isInterleaved(a) == isInterleaved(b);
}

std::vector<RowPacking> groupRowPackings() {
    std::vector<RowPacking> packings;
    for (const EquivalentFormats& formats : allEquivalentFormats()) {
        const auto packing = std::ranges::find_if(
            packings, [&](const RowPacking& each) { return packRowsAlike(*each.representative, *formats.front()); });
        if (packing != packings.end()) {
            packing->members.push_back(&formats);
        } else {
            packings.push_back({formats.front(), {&formats}});
        }
    }
    return packings;
}

struct GroupsOfRare {
    EquivalentFormats equivalents;
    std::vector<RowPacking> packings;
};

/// A rare or typed format is looked at only once it is named. It then comes first among its equivalents.
const GroupsOfRare& groupsOfRare(const Format& format) {
    static std::mutex mutex;
    static std::map<const Format*, GroupsOfRare> known;
    const std::scoped_lock lock(mutex);
    const auto [entry, isNew] = known.try_emplace(&format);
    GroupsOfRare& groups = entry->second;
    if (isNew) {
        groups.equivalents = {&format};
        for (const Format& other : allFormats()) {
            if (&other != &format && areTwins(format, other)) {
                groups.equivalents.push_back(&other);
            }
        }
        groups.packings = {{&format, {&groups.equivalents}}};
    }
    return groups;
}

/// In bits a byte.
double rarityPenaltyOf(const Format& format) {
    constexpr double uncommon = 0.04; // Tuned.
    constexpr double rare = 0.1;      // Tuned.
    if (format.family == Family::Bayer) {
        return uncommon;
    }
    if (format.family == Family::Hsv || format.has(Component::Yr)) {
        return rare;
    }
    const bool isCommon = std::ranges::count(commonFormatNames, format.name) != 0;
    return isCommon || format.toneDepth() < 8 ? 0 : uncommon;
}

} // namespace

const EquivalentFormats& equivalentsOf(const Format& format) {
    if (!isUsual(format)) {
        return *groupsOfRare(format).packings.front().members.front();
    }
    return *std::ranges::find_if(allEquivalentFormats(), [&](const EquivalentFormats& formats) {
        return std::ranges::count(formats, &format) != 0;
    });
}

bool areEquivalent(const Format& a, const Format& b) {
    return std::ranges::count(equivalentsOf(a), &b) != 0;
}

const std::vector<RowPacking>& rowPackings(const Format* known) {
    if (known != nullptr && !known->isCompressed() && !isUsual(*known)) {
        return groupsOfRare(*known).packings;
    }
    static const std::vector<RowPacking> packings = groupRowPackings();
    return packings;
}

double priorPenaltyOf(const Format& format) {
    // Data that fits a shallow format fits the deeper ones too, and most likely is the shallow one.
    constexpr double depthPenalty = 0.006; // Bits a byte for each bit of depth; tuned.
    const Format& commonest = *equivalentsOf(format).front();
    // Colour formats of under 8 bits fill their words, and so are no special case of a deeper format.
    const int minDepth = commonest.model() == ColourModel::Grey ? 0 : 8;
    return rarityPenaltyOf(commonest) + (depthPenalty * std::max(commonest.toneDepth(), minDepth));
}

} // namespace framescope
