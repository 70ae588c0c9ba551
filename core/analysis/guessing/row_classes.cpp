#include "core/analysis/guessing/row_classes.hpp"

#include "core/format/relation.hpp"
#include "core/format/table.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// The formats that capture devices mostly deliver, roughly the commonest first.
constexpr auto commonNames = std::to_array<std::string_view>(
    {"YUYV",    "NV12", "UYVY",  "GREY", "YUV420",  "RGB24",   "RGB565",      "XBGR32",   "Y16",    "Y10",
     "Y12",     "Y14",  "Y10P",  "Y12P", "P010",    "RGB565X", "NV16",        "YUV422P",  "XRGB32", "XRGB555",
     "XRGB444", "Y210", "RGB48", "Y012", "YUV444M", "NV24",    "ARGB2101010", "YUV420P10"});

std::ptrdiff_t rankOf(const Format* format) {
    const std::ptrdiff_t rank = std::ranges::find(commonNames, format->name) - commonNames.begin();
    if (format->family == Family::Bayer) {
        return format->filter[0] == Component::R || format->filter[1] == Component::R ? 0 : 1;
    }
    return (2 * rank) + (format->alphaMeaning != AlphaMeaning::Defined ? 1 : 0);
}

const std::vector<Twins>& allTwins() {
    static const std::vector<Twins> groups = [] {
        std::vector<Twins> result;
        for (const Format& format : allFormats()) {
            const auto known =
                std::ranges::find_if(result, [&](const Twins& twins) { return areTwins(*twins.front(), format); });
            (known != result.end() ? *known : result.emplace_back()).push_back(&format);
        }
        for (Twins& twins : result) {
            std::ranges::stable_sort(twins, {}, &rankOf);
        }
        return result;
    }();
    return groups;
}

bool sameRows(const Format& a, const Format& b) {
    const auto isInterleaved = [](const Format& format) { return format.storage == PlaneStorage::InterleavedRows; };
    return a.planeSlots[0] == b.planeSlots[0] && isInterleaved(a) == isInterleaved(b);
}

} // namespace

const Twins& twinsOf(const Format& format) {
    return *std::ranges::find_if(allTwins(),
                                 [&](const Twins& twins) { return std::ranges::count(twins, &format) != 0; });
}

const std::vector<RowClass>& rowClasses() {
    static const std::vector<RowClass> classes = [] {
        std::vector<RowClass> result;
        for (const Twins& twins : allTwins()) {
            const auto known = std::ranges::find_if(
                result, [&](const RowClass& rows) { return sameRows(*rows.sample, *twins.front()); });
            (known != result.end() ? *known : result.emplace_back(RowClass{twins.front()})).members.push_back(&twins);
        }
        return result;
    }();
    return classes;
}

double rarityOf(const Format& format) {
    // Data that fits a shallow format fits the deeper ones too, and most likely is the shallow one.
    constexpr double forEachBit = 0.006;
    const Format& leader = *twinsOf(format).front();
    double rarity = std::ranges::count(commonNames, leader.name) != 0 || leader.toneDepth() < 8 ? 0 : 0.04;
    if (leader.family == Family::Bayer) {
        rarity = 0.04;
    } else if (leader.family == Family::Hsv || leader.has(Component::Yr)) {
        rarity = 0.1;
    }
    return rarity + (forEachBit * std::max(leader.toneDepth(), leader.model() == ColourModel::Grey ? 0 : 8));
}

} // namespace framescope
