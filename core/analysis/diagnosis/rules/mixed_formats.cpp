// One half of the frame is in the stated format, and the other half in another.

#include "core/analysis/diagnosis/alternative_format.hpp"
#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"

#include <utility>

namespace framescope::diagnosis {
namespace {

struct FrameHalf {
    std::string_view name;
    RowBand band;
    AlternativeFormat alternative;
};

Fix halfFix(const Evidence& evidence, const FrameHalf& half, const Layout& layout) {
    const int rows = layout.size.height / 2;
    const int firstRow = half.band.from == 0 ? 0 : rows;
    return fixTo(evidence, fmt::format("Show the {} half as {}", half.name, layout.format->name),
                 croppedToRows(evidence, layout, firstRow, rows));
}

} // namespace

std::optional<Finding> findMixedFormats(const Evidence& evidence) {
    constexpr double clearLoss = 0.15; // Bits a byte; tuned.
    const Layout& stated = evidence.layout();
    if (stated.format->planeCount != 1 || stated.size.height % 2 != 0 || !evidence.view.isComplete()) {
        return std::nullopt;
    }
    const auto judged = [&](std::string_view name, RowBand band) {
        return FrameHalf{name, band, bestAlternativeFormat(evidence, band)};
    };
    FrameHalf misread = judged("upper", {0, 0.5});
    FrameHalf sound = judged("lower", {0.5, 1});
    if (sound.alternative.saving > misread.alternative.saving) {
        std::swap(misread, sound);
    }
    const bool halvesDiffer = misread.alternative.saving - sound.alternative.saving >= clearFormatSaving;
    if (!halvesDiffer || sound.alternative.saving > clearFormatSaving) {
        return std::nullopt;
    }
    // A flat half fits any format of its family, so the sound half must fit the other format clearly worse.
    const Layout other = layoutAs(evidence, *misread.alternative.format, misread.alternative.corrections);
    const double loss =
        evidence.costUnder(other, sound.band).value_or(0) - evidence.costUnder(stated, sound.band).value_or(0);
    if (loss < clearLoss && stated.format->family == other.format->family) {
        return std::nullopt;
    }
    return Finding{"mixed-formats",
                   Fault,
                   fmt::format("The frame holds two pictures: its {} half is {}, but its {} half is {}. Thermal "
                               "cameras send their measurements this way.",
                               sound.name, stated.format->name, misread.name, other.format->name),
                   {halfFix(evidence, misread, other), halfFix(evidence, sound, stated)}};
}

} // namespace framescope::diagnosis
