#include "app/display_options.hpp"

#include "app/output.hpp"
#include "core/analysis/levels.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/shading.hpp"

namespace framescope::app {
namespace {

/// Refuses what would change the picture if it were obeyed, and notes what has nothing to act on.
Status checkDisplaySuits(const Display& display, const Format& format) {
    const bool isBayer = format.family == Family::Bayer;
    if (!isBayer && (display.redGain != 1 || display.blueGain != 1 || display.gamma != 1)) {
        return fail(ErrorCode::BadArgument, "{} applies to Bayer formats only, and {} is not one. Leave it out.",
                    display.gamma != 1 ? "--gamma" : "--white-balance", format.name);
    }
    const bool showsOneValue =
        format.model() == ColourModel::Grey || display.solo || (isBayer && display.bayerView == BayerView::Mosaic);
    if (display.colourMap != ColourMap::Grey && !showsOneValue && !display.bit) {
        return fail(ErrorCode::BadArgument,
                    "--colour-map needs one value for each pixel, and {} has colours. Add --component.", format.name);
    }
    if (!isBayer && display.bayerView != BayerView::Demosaic) {
        printNote(fmt::format("--bayer has no effect, since {} is no Bayer format.", format.name));
    }

    const ComponentShape chroma = format.shapeOf(Component::Cb);
    if (display.smoothChroma && chroma.pixelsServed == 1 && chroma.rowsServed == 1) {
        printNote(fmt::format("--smooth-chroma has no effect, since {} has no subsampled chroma.", format.name));
    }
    return {};
}

Result<Component> parseComponent(const std::string& text) {
    for (std::size_t index = 0; index < componentNames.size(); ++index) {
        if (equalIgnoringCase(componentNames[index], text)) {
            return static_cast<Component>(index);
        }
    }
    return fail(ErrorCode::BadArgument, "Unknown component {}. Use Y, Cb, Cr, R, G, B, A, H, S, V, Z or Yr.",
                inQuotes(text));
}

Status readGains(const std::string& text, Display& display) {
    const std::vector<std::string_view> parts = split(text, ",");
    if (parts.size() != 2) {
        return fail(ErrorCode::BadArgument, "{} is not two gains. Give red's and blue's, such as 1.8,1.5.",
                    inQuotes(text));
    }
    FS_TRY(red, Options::realWithin(parts[0], 0.05, 20));
    FS_TRY(blue, Options::realWithin(parts[1], 0.05, 20));
    display.redGain = red;
    display.blueGain = blue;
    return {};
}

} // namespace

Result<Display> DisplayArguments::displayFor(const FrameView& view) const {
    const Format& format = view.format();
    FS_CHECK(checkDisplaySuits(display, format));
    Display result = display;
    if (const std::vector<Component> named = format.namedComponents();
        display.solo && std::ranges::count(named, *display.solo) == 0) {
        std::vector<std::string> names(named.size());
        std::ranges::transform(named, names.begin(),
                               [](Component component) { return std::string(nameOf(component)); });
        return fail(ErrorCode::BadArgument, "{} has no component {}. Choose one of: {}.", format.name,
                    nameOf(*display.solo), joined(names, ", "));
    }
    if (const int depth = format.depthOf(display.solo.value_or(format.namedComponents().front()));
        display.bit >= depth) {
        return fail(ErrorCode::BadArgument, "That component of {} has {}. Choose a bit from 0 to {}.", format.name,
                    counted(depth, "bit"), depth - 1);
    }
    if (autoFit || black || white) {
        const Levels base = autoFit ? fittedLevels(view) : nominalLevels(format, view.colorimetry());
        const Levels levels{black.value_or(base.black), white.value_or(base.white)};
        if (levels.black >= levels.white || levels.white > largestValue(format.toneDepth())) {
            return fail(ErrorCode::BadArgument,
                        "Black {} and white {} do not suit {}. Keep black below white, and white at most {}.",
                        levels.black, levels.white, format.name, largestValue(format.toneDepth()));
        }
        result.levels = levels;
    }
    return result;
}

void addDisplayOptions(CLI::App& parser, DisplayArguments& arguments) {
    Options options(parser, "Display (stored values are never affected)");
    Display& display = arguments.display;
    options.integer("black", "VALUE", "The stored value that shows as black", arguments.black, 0,
                    largestValue(maxDepth));
    options.integer("white", "VALUE", "The stored value that shows as white", arguments.white, 1,
                    largestValue(maxDepth));
    options.flag("auto-fit", "Fit black and white to the frame's values", arguments.autoFit);
    options.parsed("component", "NAME", "One component alone, in grey", display.solo, &parseComponent);
    options.integer("bit", "N", "Bit N of that component, or of the first, as black and white", display.bit, 0,
                    maxDepth - 1);
    options.flag("alpha", "Use alpha; pictures are opaque otherwise", display.alpha);
    options.flag("smooth-chroma", "Interpolate subsampled chroma instead of repeating it", display.smoothChroma);
    options.choice("colour-map", "False colour for luma, depth or one component", display.colourMap, colourMapChoices);
    options.choice("bayer", "How to show a Bayer mosaic", display.bayerView, bayerViewChoices);
    options.add("white-balance", "RED,BLUE", "Bayer gains, relative to green",
                [&display](const std::string& text) { return readGains(text, display); });
    options.parsed("gamma", "G", "Bayer gamma, such as 2.2", display.gamma,
                   [](const std::string& text) { return Options::realWithin(text, 0.1, 10); });
}

} // namespace framescope::app
