#include "core/format/table.hpp"

#include "core/format/notation.hpp"
#include "core/format/rows.hpp"

#include <algorithm>
#include <set>

namespace framescope {
namespace {

/// The row must last as long as the program. A mistake in it is a programming error.
Format formatOfRow(const rows::Row& row) {
    Result<Format> format = parseNotation(row.notation);
    if (!format) {
        throw std::logic_error(row.name + ": " + format.error().message);
    }
    format->name = row.name;
    format->notation = row.notation;
    if (!row.code.empty()) {
        format->fourcc = makeFourcc(row.code) | (row.code.ends_with("-BE") ? bigEndianFourccBit : 0);
    }
    format->isInV4l2 = row.origin == rows::Origin::V4l2;
    return *format;
}

struct FormatTable {
    FormatTable() {
        formats.reserve(usualRows.size() + rows::rareRows().rows.size());
        std::set<std::string_view> notations;
        for (const rows::Row& row : usualRows) {
            notations.insert(row.notation);
            formats.push_back(formatOfRow(row));
        }
        for (const rows::Row& row : rows::rareRows().rows) {
            if (notations.insert(row.notation).second) {
                formats.push_back(formatOfRow(row));
            }
        }
    }

    const std::vector<rows::Row> usualRows = rows::usualRows();
    std::vector<Format> formats;
};

const FormatTable& formatTable() {
    static const FormatTable table;
    return table;
}

constexpr std::array compressedTable = {
    Format{.name = "MJPEG", .fourcc = makeFourcc("MJPG"), .family = Family::Compressed, .isInV4l2 = true},
    Format{.name = "JPEG", .fourcc = makeFourcc("JPEG"), .family = Family::Compressed, .isInV4l2 = true}};

template <class Matches>
const Format* firstFormat(Matches matches) {
    for (const std::span<const Format> formats : {allFormats(), compressedFormats()}) {
        const auto found = std::ranges::find_if(formats, matches);
        if (found != formats.end()) {
            return &*found;
        }
    }
    return nullptr;
}

} // namespace

std::span<const Format> allFormats() {
    return formatTable().formats;
}

std::span<const Format> usualFormats() {
    return allFormats().first(formatTable().usualRows.size());
}

std::span<const Format> compressedFormats() {
    return compressedTable;
}

bool isUsual(const Format& format) {
    const std::span<const Format> usual = usualFormats();
    return !std::less()(&format, &usual.front()) && !std::less()(&usual.back(), &format);
}

std::vector<const Format*> formatsByFamily() {
    std::vector<const Format*> formats;
    for (const Format& format : allFormats()) {
        formats.push_back(&format);
    }
    std::ranges::stable_sort(formats, {}, &Format::family);
    return formats;
}

const Format& formatAfter(const Format* format, int steps) {
    const bool isRare = format != nullptr && !isUsual(*format);
    const std::span<const Format> list = isRare ? allFormats().subspan(usualFormats().size()) : usualFormats();
    const auto found = std::ranges::find_if(list, [&](const Format& each) { return &each == format; });
    if (found == list.end()) {
        return usualFormats().front();
    }
    const std::ptrdiff_t count = std::ssize(list);
    const std::ptrdiff_t index = (found - list.begin() + steps) % count;
    return list[index < 0 ? index + count : index];
}

const Format* formatWithFourcc(std::uint32_t fourcc) {
    return fourcc != 0 ? firstFormat([&](const Format& format) { return format.fourcc == fourcc; }) : nullptr;
}

const Format* deeperPlanar(const Format& format, int depth) {
    const ComponentShape have = format.shapeOf(Component::Cb);
    return firstFormat([&](const Format& other) {
        const ComponentShape its = other.shapeOf(Component::Cb);
        return format.family == Family::PlanarYuv && other.family == Family::PlanarYuv &&
               other.planeCount == format.planeCount && its.depth == depth && its.plane == have.plane &&
               its.pixelsServed == have.pixelsServed && its.rowsServed == have.rowsServed;
    });
}

const Format& formatNamed(std::string_view name) {
    const Format* found = firstFormat([&](const Format& format) { return format.name == name; });
    if (found == nullptr) {
        throw std::logic_error("no format is named " + std::string(name));
    }
    return *found;
}

} // namespace framescope
