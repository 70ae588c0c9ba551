// The lowest bits of every sample are zero, as when an 8-bit sensor fills a 10-bit format.

#include "core/analysis/diagnosis/rules.hpp"

#include <bit>

namespace framescope::diagnosis {

std::optional<Finding> findIdleLowBits(const Evidence& evidence) {
    const int idle = std::countr_zero(bitsEverSet(evidence.neighbours));
    if (idle == 0 || !evidence.isPhotographic) {
        return std::nullopt;
    }
    const std::string subject = idle == 1 ? "The lowest bit is" : fmt::format("The lowest {} bits are", idle);
    return Finding{"bit-alignment", Note,
                   fmt::format("{} always zero, so the samples hold {} real bits. Healthy sensors often deliver this.",
                               subject, evidence.depth() - idle)};
}

} // namespace framescope::diagnosis
