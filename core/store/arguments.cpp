#include "core/store/arguments.hpp"

#include <algorithm>
#include <fmt/ranges.h>
#include <span>

namespace framescope {
namespace {

/// One option of the command line, with its value if it takes one.
using Argument = std::vector<std::string>;

std::string commaList(std::span<const std::int64_t> values) {
    return fmt::format("{}", fmt::join(values, ","));
}

void addLayoutArguments(const Layout& layout, std::vector<Argument>& arguments) {
    const int planeCount = layout.format->planeCount;
    arguments.push_back({"--format", std::string(layout.format->name)});
    if (!layout.format->isCompressed()) {
        arguments.push_back({"--size", toText(layout.size)});
    }
    if (layout.strides != PlaneValues{}) {
        PlaneValues strides = layout.strides;
        if (const Result<Geometry> geometry = measure(layout)) {
            std::ranges::transform(geometry->planes, strides.begin(), &PlaneGeometry::stride);
        }
        const bool laterPlanesFollow = layout.strides[1] == 0 && layout.strides[2] == 0;
        arguments.push_back({"--stride", commaList(std::span(strides).first(laterPlanesFollow ? 1 : planeCount))});
    }
    if (layout.planeOffsets != PlaneValues{}) {
        arguments.push_back({"--plane-offsets", commaList(std::span(layout.planeOffsets).first(planeCount))});
    }
    if (layout.offset != 0) {
        arguments.push_back({"--offset", std::to_string(layout.offset)});
    }
    if (layout.frameSize != 0) {
        arguments.push_back({"--frame-size", std::to_string(layout.frameSize)});
    }
    if (layout.rowOrder != RowOrder::TopDown) {
        arguments.push_back({"--row-order", std::string(choiceFor(rowOrderChoices, layout.rowOrder).word)});
    }
}

void addCorrectionArguments(const Corrections& corrections, std::vector<Argument>& arguments) {
    if (corrections.swapBytes) {
        arguments.push_back({"--swap-bytes"});
    }
    if (corrections.bits) {
        arguments.push_back({"--bits", std::to_string(*corrections.bits)});
    }
    if (corrections.shift) {
        arguments.push_back({"--shift", std::to_string(*corrections.shift)});
    }
    for (const auto& [first, second] : corrections.swapBits) {
        arguments.push_back({"--swap-bits", fmt::format("{},{}", first, second)});
    }
    if (corrections.isSigned) {
        arguments.push_back({"--signed"});
    }
}

void addColourArguments(const Colorimetry& colour, const Format& format, std::vector<Argument>& arguments) {
    if (colour.matrix && format.model() == ColourModel::Yuv) {
        arguments.push_back({"--matrix", std::string(choiceFor(matrixChoices, *colour.matrix).word)});
    }
    if (colour.range) {
        arguments.push_back({"--range", std::string(choiceFor(rangeChoices, colour.rangeInUse(format)).word)});
    }
    if (colour.hueRange && format.model() == ColourModel::Hsv) {
        arguments.push_back({"--hue-range", std::string(choiceFor(hueRangeChoices, *colour.hueRange).word)});
    }
}

std::vector<Argument> argumentsOf(const Reading& reading) {
    std::vector<Argument> arguments;
    addLayoutArguments(reading.layout, arguments);
    addCorrectionArguments(reading.layout.corrections, arguments);
    addColourArguments(reading.colorimetry, *reading.layout.format, arguments);
    return arguments;
}

std::vector<std::string> wordsOf(const std::vector<Argument>& arguments) {
    std::vector<std::string> words;
    for (const Argument& argument : arguments) {
        words.insert(words.end(), argument.begin(), argument.end());
    }
    return words;
}

} // namespace

std::vector<std::string> argumentsFor(const Reading& reading) {
    return wordsOf(argumentsOf(reading));
}

std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to) {
    Reading stated = to;
    // A stride that was given stays in force unless it is given again.
    if (const Result<Geometry> geometry = measure(to.layout); geometry && from.layout.strides != PlaneValues{}) {
        stated.layout.strides[0] = geometry->planes[0].stride;
    }
    const std::vector<Argument> before = argumentsOf(from);
    std::vector<Argument> changed = argumentsOf(stated);
    std::erase_if(changed, [&](const Argument& argument) { return std::ranges::count(before, argument) != 0; });
    return wordsOf(changed);
}

} // namespace framescope
