#include "core/store/arguments.hpp"

#include "core/format/typed_formats.hpp"

#include <fmt/ranges.h>

#include <algorithm>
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
    arguments.push_back(
        {"--format", std::string(isTyped(*layout.format) ? layout.format->notation : layout.format->name)});
    if (!layout.format->isCompressed()) {
        arguments.push_back({"--size", toText(layout.size)});
    }
    if (layout.strides != PlaneValues{}) {
        PlaneValues strides = layout.strides;
        if (const Result<Geometry> geometry = measure(layout)) {
            std::ranges::transform(geometry->planes, strides.begin(), &PlaneGeometry::stride);
        }
        const bool laterPlanesFollow = layout.strides == PlaneValues{layout.strides[0]};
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
    if (corrections.mosaic) {
        arguments.push_back({"--mosaic", corrections.mosaic->text()});
    }
    if (corrections.reordering != Reordering::None) {
        arguments.push_back({"--reorder", std::string(choiceFor(reorderingChoices, corrections.reordering).word)});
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

void addLayoutResets(const Layout& from, const Layout& to, std::vector<Argument>& arguments) {
    const Result<Geometry> geometry = measure(to);
    if (geometry && from.strides != PlaneValues{} && to.strides == PlaneValues{} && !to.format->isCompressed()) {
        arguments.push_back({"--stride", std::to_string(geometry->planes[0].stride)});
    }
    if (from.planeOffsets != PlaneValues{} && to.planeOffsets == PlaneValues{}) {
        arguments.push_back({"--plane-offsets", "0"});
    }
    if (from.offset != 0 && to.offset == 0) {
        arguments.push_back({"--offset", "0"});
    }
    if (geometry && geometry->frameBytes != 0 && from.frameSize != 0 && to.frameSize == 0) {
        arguments.push_back({"--frame-size", std::to_string(geometry->frameBytes)});
    }
    if (from.rowOrder != RowOrder::TopDown && to.rowOrder == RowOrder::TopDown) {
        arguments.push_back({"--row-order", std::string(choiceFor(rowOrderChoices, to.rowOrder).word)});
    }
}

void addCorrectionResets(const Corrections& from, const Corrections& to, std::vector<Argument>& arguments) {
    if (from.swapBytes && !to.swapBytes) {
        arguments.push_back({"--no-swap-bytes"});
    }
    if (from.bits && !to.bits) {
        arguments.push_back({"--no-bits"});
    }
    if (from.shift && !to.shift) {
        arguments.push_back({"--no-shift"});
    }
    if (!from.swapBits.empty() && to.swapBits.empty()) {
        arguments.push_back({"--no-swap-bits"});
    }
    if (from.isSigned && !to.isSigned) {
        arguments.push_back({"--no-signed"});
    }
    if (from.mosaic && !to.mosaic) {
        arguments.push_back({"--no-mosaic"});
    }
    if (from.reordering != Reordering::None && to.reordering == Reordering::None) {
        arguments.push_back({"--reorder", "none"});
    }
}

/// For whatever `from` states and `to` leaves at its default, since that would otherwise stay in force.
std::vector<Argument> argumentsToTakeBack(const Reading& from, const Reading& to) {
    std::vector<Argument> arguments;
    addLayoutResets(from.layout, to.layout, arguments);
    addCorrectionResets(from.layout.corrections, to.layout.corrections, arguments);
    const Format& format = *to.layout.format;
    if (from.colorimetry.range && !to.colorimetry.range &&
        from.colorimetry.range != to.colorimetry.rangeInUse(format)) {
        arguments.push_back({"--range", std::string(choiceFor(rangeChoices, to.colorimetry.rangeInUse(format)).word)});
    }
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

std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to, const ReadOptions& given) {
    Reading lasting = from;
    if (to.layout.format != from.layout.format || to.layout.size != from.layout.size) {
        lasting = given.over({.format = from.layout.format, .size = from.layout.size}).reading().value_or(from);
        lasting.layout.offset = from.layout.offset;
        lasting.layout.rowOrder = from.layout.rowOrder;
        lasting.colorimetry.matrix = from.colorimetry.matrix;
    }
    // Given pairs of crossed lines add up, but they replace those of the source.
    const auto& pairs = to.layout.corrections.swapBits;
    const auto& givenPairs = given.corrections.swapBits;
    const bool pairsChange = pairs != lasting.layout.corrections.swapBits;
    const bool keepsGivenPairs = std::ranges::mismatch(givenPairs, pairs).in1 == givenPairs.end();
    Reading added = to;
    if (pairsChange) {
        lasting.layout.corrections.swapBits.clear();
        auto& addedPairs = added.layout.corrections.swapBits;
        addedPairs.erase(addedPairs.begin(), addedPairs.begin() + (keepsGivenPairs ? std::ssize(givenPairs) : 0));
    }
    const std::vector<Argument> before = argumentsOf(lasting);
    std::vector<Argument> changes = argumentsOf(added);
    std::erase_if(changes, [&](const Argument& argument) { return std::ranges::count(before, argument) != 0; });

    std::vector<Argument> arguments = argumentsToTakeBack(from, to);
    if (!keepsGivenPairs && !pairs.empty()) {
        arguments.push_back({"--no-swap-bits"});
    }
    // The order of other options does not matter, and the format reads best first.
    const auto firstCorrection =
        std::ranges::find(changes, "--swap-bits", [](const Argument& each) { return each.front(); });
    changes.insert(firstCorrection, arguments.begin(), arguments.end());
    return wordsOf(changes);
}

std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to) {
    return argumentsToChange(from, to, ReadOptions::stating(from));
}

std::vector<std::string> argumentsOver(const ReadOptions& stated, const Reading& reading) {
    std::vector<Argument> arguments = argumentsOf(reading);
    const Reading unchanged = ReadOptions::stating(reading).over(stated).reading().value_or(reading);
    std::ranges::move(argumentsToTakeBack(unchanged, reading), std::back_inserter(arguments));
    return wordsOf(arguments);
}

std::string shellLine(const std::vector<std::string>& arguments) {
    std::vector<std::string> words(arguments.size());
    std::ranges::transform(arguments, words.begin(), &shellWord);
    return joined(words, " ");
}

} // namespace framescope
