#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findMixedFormats(const Evidence& evidence) {
    constexpr double clearSaving = 0.4;
    constexpr double noSaving = 0.15;
    const Layout& layout = evidence.layout();
    if (layout.format->planeCount != 1 || layout.size.height % 2 != 0 || !evidence.view.isComplete()) {
        return std::nullopt;
    }
    const std::array halves = {bestRivalFormat(evidence, 0, 0.5), bestRivalFormat(evidence, 0.5, 1)};
    const int odd = halves[1].saving > halves[0].saving ? 1 : 0;
    if (halves[odd].saving - halves[1 - odd].saving < clearSaving || halves[1 - odd].saving > clearSaving) {
        return std::nullopt;
    }
    // A flat half fits any format, so the other half must fit the rival clearly worse.
    Layout rival = layout;
    rival.format = halves[odd].format;
    rival.corrections = halves[odd].corrections;
    const double from = odd == 1 ? 0 : 0.5;
    const double loss = evidence.costUnder(rival, from, from + 0.5).value_or(0) -
                        evidence.costUnder(layout, from, from + 0.5).value_or(0);
    if (loss < noSaving && layout.format->family == rival.format->family) {
        return std::nullopt;
    }
    const std::array<std::string_view, 2> names = {"upper", "lower"};
    Finding finding{"mixed-formats", Fault,
                    fmt::format("The frame holds two pictures: its {} half is {}, but its {} half is {}. Thermal "
                                "cameras send their measurements this way.",
                                names[1 - odd], layout.format->name, names[odd], rival.format->name)};
    for (const int half : {odd, 1 - odd}) {
        const Layout& own = half == odd ? rival : layout;
        finding.fixes.push_back(
            evidence.fix(fmt::format("Show the {} half as {}", names[half], own.format->name), [&](Layout& fixed) {
                fixed = own;
                fixed.size.height /= 2;
                fixed.offset += half * evidence.view.geometry().planes[0].stride * fixed.size.height;
                fixed.frameSize = evidence.patient->fileLength ? evidence.view.geometry().frameBytes : 0;
            }));
    }
    return finding;
}

} // namespace framescope::diagnosis
