// The frame is cheaper to code with the bytes of each word the other way round.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/plain_reading.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::vector<Explanation> explainByByteOrder(const Evidence& evidence) {
    constexpr double clearSaving = 0.2; // Bits a byte; tuned.
    // In bits a byte; tuned. The other byte order is a smaller step than another format, and so wins a near tie.
    constexpr double preference = 0.25;
    const Corrections& corrections = evidence.layout().corrections;
    const int wordBytes = evidence.view.format().planeSlots[0].wordBytes;
    const bool hasWords = wordBytes == 2 || wordBytes == 4;
    if (!evidence.cost || !evidence.costTellsFormats() || (!hasWords && !corrections.swapBytes)) {
        return {};
    }
    Fix fix = byteSwapFix(evidence);
    const Result<Geometry> swapped = measure(fix.reading.layout);
    const std::optional<double> cost = evidence.costUnder(fix.reading.layout);
    if (!swapped || !cost || *evidence.cost - *cost < clearSaving) {
        return {};
    }
    // Where the other order has a name of its own, such as RGB565X, that is the plainer fix.
    const Format* named = tableFormatLike(*swapped->format);
    if (named != nullptr && corrections == Corrections{}) {
        fix = formatFix(evidence, *named, {});
    }
    std::string message = "The bytes are stored in the right order, so swapping them is wrong.";
    if (hasWords) {
        message = fmt::format("The bytes of each {}-bit word are the other way round: the data is {}-endian.",
                              8 * wordBytes, swapped->format->planeSlots[0].bigEndian ? "big" : "little");
    }
    const Finding finding{"byte-order", Fault, message + " " + costSentence(*evidence.cost, *cost), {fix}};
    return {{finding, *cost - preference}};
}

} // namespace framescope::diagnosis
