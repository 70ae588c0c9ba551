#include "core/format/bit_map.hpp"

#include "core/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace framescope {
namespace {

std::string depthsOf(const Format& format) {
    std::vector<int> depths;
    for (const Component component : format.storedComponents()) {
        if (component != Component::A) {
            depths.push_back(format.shapeOf(component).depth);
        }
    }
    if (std::ranges::count(depths, depths.front()) == std::ssize(depths)) {
        return fmt::format("{}-bit", depths.front());
    }
    return fmt::format("{}-bit", fmt::join(depths, ":"));
}

std::string contentOf(const Format& format) {
    switch (format.model()) {
    case ColourModel::Rgb: return "RGB";
    case ColourModel::Hsv: return "HSV";
    case ColourModel::Bayer: return (format.filter.isBayer() ? "Bayer " : "mosaic ") + format.filter.text();
    case ColourModel::Yuv: {
        const ComponentShape chroma = format.shapeOf(Component::Cb);
        const int across = 4 / chroma.pixelsServed;
        return fmt::format("Y'CbCr 4:{}:{}", across, chroma.rowsServed == 1 ? across : 0);
    }
    case ColourModel::Grey: break;
    }
    if (format.family == Family::TwoChannels) {
        return format.has(Component::R) ? "red and green" : "chroma alone";
    }
    if (format.has(Component::Z)) {
        return format.has(Component::Y) ? "luma and depth" : "depth";
    }
    return format.has(Component::Yr) ? "stereo luma" : "luma";
}

std::string codedContentOf(const Format& format) {
    switch (format.coding) {
    case Coding::Inverted: return "inverted " + contentOf(format);
    case Coding::ALaw: return "A-law codes of " + contentOf(format);
    case Coding::Dpcm: return "DPCM codes of " + contentOf(format);
    case Coding::PaletteIndex: return "palette indices";
    case Coding::Confidence: return "confidence";
    case Coding::Plain: break;
    }
    return contentOf(format);
}

} // namespace

std::string BitRole::label() const {
    if (isPadding()) {
        return kind == Kind::ZeroPadding ? "0" : "x";
    }
    return fmt::format("{}{}.{}", nameOf(component), pixel, bit);
}

std::vector<BitRole> bitMap(const Format& format, int plane, int x, int y) {
    const Plane& group = format.planeSlots[plane];
    std::vector<BitRole> roles(static_cast<std::size_t>(group.groupBytes) * 8);
    for (int place = 0; place < std::ssize(roles); ++place) {
        if (((group.mustBeZero[place / 8] >> (place % 8)) & 1) != 0) {
            roles[place].kind = BitRole::Kind::ZeroPadding;
        }
    }
    for (const Sample& sample : group.samples()) {
        const Component component = format.componentAt(sample.component, x + sample.firstPixel, y);
        for (int bit = 0; bit < sample.depth; ++bit) {
            roles[sample.place[bit]] = {BitRole::Kind::Value, component, sample.firstPixel, bit};
        }
    }
    return roles;
}

std::array<std::uint8_t, maxGroupBytes> spareBitsOf(const Plane& plane) {
    std::array<std::uint8_t, maxGroupBytes> spare{};
    std::fill_n(spare.begin(), plane.groupBytes, 0xff);
    for (const Sample& sample : plane.samples()) {
        if (sample.component == Component::A) {
            continue;
        }
        for (const int place : std::span(sample.place).first(sample.depth)) {
            spare[place / 8] &= static_cast<std::uint8_t>(~(1 << (place % 8)));
        }
    }
    return spare;
}

std::vector<int> bytesInWordOrder(const Plane& plane) {
    std::vector<int> order(plane.groupBytes);
    for (int byte = 0; byte < plane.groupBytes; ++byte) {
        const int inWord = byte % plane.wordBytes;
        order[byte] = plane.bigEndian ? byte : byte - inWord + (plane.wordBytes - 1 - inWord);
    }
    return order;
}

std::vector<BitRun> runsOf(const Sample& sample) {
    std::vector<BitRun> runs;
    for (int bit = sample.depth - 1; bit >= 0; --bit) {
        const int byte = sample.place[bit] / 8;
        const int bitInByte = sample.place[bit] % 8;
        const bool continues = !runs.empty() && runs.back().byte == byte && runs.back().lowBitInByte == bitInByte + 1;
        if (!continues) {
            runs.push_back({.byte = byte});
        }
        BitRun& run = runs.back();
        run.lowBitInByte = bitInByte;
        run.lowBitInValue = bit;
        ++run.length;
    }
    return runs;
}

std::string runsText(const std::array<BitRole, 8>& roles) {
    std::vector<std::string> runs;
    for (int high = 7; high >= 0;) {
        const BitRole& first = roles[high];
        int low = high;
        const auto continues = [&](BitRole next) {
            if (!next.isPadding()) {
                next.bit += high - low + 1;
            }
            return next == first;
        };
        while (low > 0 && continues(roles[low - 1])) {
            --low;
        }
        if (first.isPadding()) {
            runs.emplace_back(high - low + 1, first.label().front());
        } else if (low == high) {
            runs.push_back(fmt::format("{}{} {}", nameOf(first.component), first.pixel, first.bit));
        } else {
            runs.push_back(fmt::format("{}{} {}..{}", nameOf(first.component), first.pixel, first.bit, roles[low].bit));
        }
        high = low - 1;
    }
    return joined(runs, ", ");
}

std::optional<std::string> byteListOf(const Format& format) {
    const auto isByte = [](const Sample& sample) { return sample.depth == 8; };
    if (format.planeCount != 1 || !std::ranges::all_of(format.planeSlots[0].samples(), isByte)) {
        return std::nullopt;
    }
    const std::vector<BitRole> roles = bitMap(format, 0);
    std::vector<std::string> names;
    for (std::size_t place = 0; place < roles.size(); place += 8) {
        names.emplace_back(roles[place].isPadding() ? "x" : nameOf(roles[place].component));
    }
    return joined(names, ",");
}

std::string tilingText(const Tiling& tiling) {
    if (tiling.order == Tiling::Order::Columns) {
        return fmt::format("in columns of {} bytes", tiling.bytes);
    }
    return fmt::format("in {}tiles of {} bytes by {}", tiling.order == Tiling::Order::Zigzag ? "zigzag " : "",
                       tiling.bytes, counted(tiling.rows, "row"));
}

std::string summaryOf(const Format& format) {
    if (format.isCompressed()) {
        return "compressed";
    }
    std::string summary = fmt::format("{} {}", depthsOf(format), codedContentOf(format));
    if (format.has(Component::A)) {
        summary += " with alpha";
    }
    if (format.planeCount > 1) {
        summary += fmt::format(", {} planes", format.planeCount);
    }
    if (format.isTiled()) {
        summary += ", " + tilingText(format.planeSlots[0].tiling);
    }
    return summary + (format.isFullRange ? ", full range" : "");
}

std::string caveatOf(const Format& format) {
    if (format.alphaMeaning == AlphaMeaning::Undefined) {
        return fmt::format("Alpha is undefined in {}: its bits may hold anything.", format.name);
    }
    if (format.alphaMeaning == AlphaMeaning::AlphaOrPadding) {
        return fmt::format("{} is deprecated and its alpha is ill-defined: those bits may be padding.", format.name);
    }
    if (format.has(Component::Yr)) {
        return "Y is the left view and Yr the right.";
    }
    if (format.coding == Coding::ALaw || format.coding == Coding::Dpcm) {
        return fmt::format("These are {} codes, shown as they are stored. They are not the sensor's values.",
                           format.coding == Coding::ALaw ? "A-law" : "DPCM");
    }
    if (format.coding == Coding::PaletteIndex) {
        return "The palette is not in the frame, so the indices are shown as grey.";
    }
    if (format.model() == ColourModel::Grey && format.storedComponents().size() > (format.has(Component::A) ? 2 : 1)) {
        return fmt::format("The picture shows {} alone, unless another component is chosen.",
                           nameOf(format.storedComponents().front()));
    }
    return {};
}

} // namespace framescope
