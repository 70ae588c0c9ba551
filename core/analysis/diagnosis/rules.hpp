#pragma once

// Each rule has a file of its own in rules/, and a place in rule_table.cpp.

#include "core/analysis/diagnosis/evidence.hpp"

#include <optional>
#include <vector>

namespace framescope::diagnosis {

using enum Finding::Severity;

std::optional<Finding> findBayerOrder(const Evidence& evidence);
std::optional<Finding> findCrossedLines(const Evidence& evidence);
std::optional<Finding> findIdleLowBits(const Evidence& evidence);
std::optional<Finding> findLateChroma(const Evidence& evidence);
std::optional<Finding> findMetadataRows(const Evidence& evidence);
std::optional<Finding> findMisreadBars(const Evidence& evidence);
std::optional<Finding> findMixedFormats(const Evidence& evidence);
std::optional<Finding> findRepeatedFrames(const Evidence& evidence);
std::optional<Finding> findSetPadding(const Evidence& evidence);
std::optional<Finding> findShallowSamples(const Evidence& evidence);
std::optional<Finding> findShiftedSamples(const Evidence& evidence);
std::optional<Finding> findShortFrame(const Evidence& evidence);
std::optional<Finding> findSignedSamples(const Evidence& evidence);
std::optional<Finding> findStuckLine(const Evidence& evidence);
std::optional<Finding> findTrailingBytes(const Evidence& evidence);
std::optional<Finding> findWrongRange(const Evidence& evidence);

/// Another layout, under which the bytes cost clearly less to code.
struct Explanation {
    Finding finding;
    double cost = 0; ///< In bits a byte.
};

std::vector<Explanation> explainByByteOrder(const Evidence& evidence);
std::vector<Explanation> explainByComponentOrder(const Evidence& evidence);
std::vector<Explanation> explainByPacking(const Evidence& evidence);
std::vector<Explanation> explainByStride(const Evidence& evidence);

} // namespace framescope::diagnosis
