#include "core/analysis/diagnosis/plain_reading.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

Fix swappingFix(const Evidence& evidence) {
    return evidence.fix(evidence.layout().corrections.swapBytes ? "Stop swapping the bytes" : "Swap the bytes",
                        [](Layout& fixed) { fixed.corrections.swapBytes = !fixed.corrections.swapBytes; });
}

std::vector<Explanation> explainByByteOrder(const Evidence& evidence) {
    constexpr double clearSaving = 0.2;
    const int wordBytes = evidence.view.format().planeSlots[0].wordBytes;
    const bool hasWords = wordBytes == 2 || wordBytes == 4;
    if (!evidence.cost || (!hasWords && !evidence.layout().corrections.swapBytes)) {
        return {};
    }
    Fix fix = swappingFix(evidence);
    const std::optional<FrameView> swapped = evidence.viewUnder(fix);
    const std::optional<double> cost = evidence.costUnder(fix.reading.layout);
    if (!swapped || !cost || *evidence.cost - *cost < clearSaving) {
        return {};
    }
    const Format* twin = tableFormatLike(swapped->format());
    if (twin != nullptr && evidence.layout().corrections == Corrections{}) {
        fix = evidence.fix(fmt::format("Read as {}", twin->name), [&](Layout& fixed) { fixed.format = twin; });
    }
    const std::string message =
        !hasWords ? "The bytes are stored in the right order, so swapping them is wrong. " +
                        costEvidence(*evidence.cost, *cost)
                  : fmt::format("The bytes of each {}-bit word are the other way round: the data is {}-endian. {}",
                                8 * wordBytes, swapped->format().planeSlots[0].bigEndian ? "big" : "little",
                                costEvidence(*evidence.cost, *cost));
    // The same format in the other byte order is a smaller step than another format, and wins a near tie.
    constexpr double preference = 0.25;
    return {{{"byte-order", Fault, message, {fix}}, *cost - preference}};
}

} // namespace framescope::diagnosis
