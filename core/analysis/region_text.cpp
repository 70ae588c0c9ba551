#include "core/analysis/region_text.hpp"

#include "core/base/numbers.hpp"
#include "core/base/text.hpp"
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
        const FilterPattern& filter = view.format().filter;
        FilterPattern moved = filter;
        for (int site = 0; site < filter.width * filter.height; ++site) {
            moved.sites[site] = filter.at(region.x + (site % filter.width), region.y + (site / filter.width));
        }
        heading += ", starting " + moved.text();
    }
    return heading;
}

/// One row's values, each as wide as the largest can be.
std::vector<std::string> alignedValues(const FrameView& view, Region region, Component stored, int y,
                                       std::string_view missing) {
    const std::size_t digits = std::to_string(largestValue(view.format().depthOf(stored))).size();
    std::vector<std::string> values;
    for (int x = region.x; x < region.x + region.width; ++x) {
        values.push_back(fmt::format("{:>{}}", valueText(view, stored, x, y, missing), digits));
    }
    return values;
}

std::string tableText(const FrameView& view, Region region, Component stored) {
    std::string text = headingOf(view, region, stored) + "\n";
    for (int y = region.y; y < region.y + region.height; ++y) {
        text += joined(alignedValues(view, region, stored, y, "-"), " ") + "\n";
    }
    return text;
}

std::string cArrayText(const FrameView& view, Region region, Component stored) {
    const std::string_view type = view.format().depthOf(stored) > 8 ? "uint16_t" : "uint8_t";
    std::string text = fmt::format("/* {} */\nstatic const {} pixels_{}[{}][{}] = {{\n",
                                   headingOf(view, region, stored), type, nameOf(stored), region.height, region.width);
    for (int y = region.y; y < region.y + region.height; ++y) {
        text += fmt::format("    {{{}}},\n", joined(alignedValues(view, region, stored, y, "0 /* missing */"), ", "));
    }
    return text + "};\n";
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
                if (stored == Component::Site) {
                    text += fmt::format(",{}", nameOf(format.componentAt(stored, x, y)));
                }
                text += "," + valueText(view, stored, x, y, "");
            }
        }
    }
    return text + "\n";
}

} // namespace

Result<std::string> regionText(const FrameView& view, Region region, TextStyle style) {
    constexpr std::int64_t maxTextPixels = 1'000'000; // Tuned: about 20 MB on the clipboard.
    if (std::int64_t{region.width} * region.height > maxTextPixels) {
        return fail(ErrorCode::BadArgument,
                    "The region has over a million pixels, too many to copy as text. Select less, or save it.");
    }
    if (style == TextStyle::Csv) {
        return csvText(view, region);
    }
    std::vector<std::string> grids;
    for (const Component stored : view.format().storedComponents()) {
        if (style == TextStyle::CArray) {
            grids.push_back(cArrayText(view, region, stored));
        } else {
            grids.push_back(tableText(view, region, stored));
        }
    }
    return joined(grids, "\n");
}

} // namespace framescope
