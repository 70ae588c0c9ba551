#include "core/analysis/region_text.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/samples.hpp"

namespace framescope {
namespace {

std::string valueText(const FrameView& view, Component stored, int x, int y, std::string_view missing) {
    const std::optional<int> value = readSample(view, stored, x, y);
    return value ? std::to_string(*value) : std::string(missing);
}

std::string headingOf(const FrameView& view, Region region, Component stored) {
    std::string heading =
        fmt::format("{} of {}, {}x{} pixels from {},{}", stored == Component::Site ? "Bayer sites" : nameOf(stored),
                    view.format().name, region.width, region.height, region.x, region.y);
    if (stored == Component::Site) {
        heading += ", starting ";
        for (int site = 0; site < 4; ++site) {
            heading += nameOf(view.format().componentAt(stored, region.x + (site % 2), region.y + (site / 2)));
        }
    }
    return heading;
}

std::string gridText(const FrameView& view, Region region, Component stored, bool isC) {
    const int depth = view.format().depthOf(stored);
    const std::size_t digits = std::to_string(largestValue(depth)).size();
    std::string text =
        isC ? fmt::format("/* {} */\nstatic const uint{}_t pixels_{}[{}][{}] = {{\n", headingOf(view, region, stored),
                          depth > 8 ? 16 : 8, nameOf(stored), region.height, region.width)
            : headingOf(view, region, stored) + "\n";
    for (int y = region.y; y < region.y + region.height; ++y) {
        std::vector<std::string> values;
        for (int x = region.x; x < region.x + region.width; ++x) {
            values.push_back(
                fmt::format("{:>{}}", valueText(view, stored, x, y, isC ? "0 /* missing */" : "-"), digits));
        }
        text += isC ? fmt::format("    {{{}}},\n", joined(values, ", ")) : joined(values, " ") + "\n";
    }
    return isC ? text + "};\n" : text;
}

std::string csvText(const FrameView& view, Region region) {
    const Format& format = view.format();
    const std::vector<Component> components = format.storedComponents();
    std::string text = "x,y";
    for (const Component stored : components) {
        text += stored == Component::Site ? ",colour,value" : fmt::format(",{}", nameOf(stored));
    }
    for (int y = region.y; y < region.y + region.height; ++y) {
        for (int x = region.x; x < region.x + region.width; ++x) {
            text += fmt::format("\n{},{}", x, y);
            for (const Component stored : components) {
                text += stored == Component::Site ? fmt::format(",{},", nameOf(format.componentAt(stored, x, y))) : ",";
                text += valueText(view, stored, x, y, "");
            }
        }
    }
    return text + "\n";
}

} // namespace

Result<std::string> regionText(const FrameView& view, Region region, TextStyle style) {
    constexpr std::int64_t mostPixels = 1'000'000;
    if (std::int64_t{region.width} * region.height > mostPixels) {
        return fail(ErrorCode::BadArgument,
                    "The region has over a million pixels, too many to copy as text. Select less, or save it.");
    }
    if (style == TextStyle::Csv) {
        return csvText(view, region);
    }
    std::vector<std::string> grids;
    for (const Component stored : view.format().storedComponents()) {
        grids.push_back(gridText(view, region, stored, style == TextStyle::CArray));
    }
    return joined(grids, "\n");
}

} // namespace framescope
