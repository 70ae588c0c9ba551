#pragma once

// One rule to a file.

#include "core/analysis/diagnosis/evidence.hpp"

namespace framescope::diagnosis {

using enum Finding::Severity;

/// Another layout under which the bytes cost clearly less. Such rules compete, and only the cheapest is reported.
struct Explanation {
    Finding finding;
    double cost = 0;
};

std::vector<Explanation> explainByStride(const Evidence& evidence);
std::vector<Explanation> explainByByteOrder(const Evidence& evidence);
std::vector<Explanation> explainByComponentOrder(const Evidence& evidence);
std::vector<Explanation> explainByPacking(const Evidence& evidence);

/// The format of the same size of pixel that best fits a share of the rows, and how many bits a byte it saves there.
struct Rival {
    const Format* format = nullptr;
    double saving = 0;
    Corrections corrections;
};
Rival bestRivalFormat(const Evidence& evidence, double fromShare, double toShare);

/// The sentence that gives the evidence for an explanation.
std::string costEvidence(double before, double after);

Fix swappingFix(const Evidence& evidence);

/// Colour bars show by their colours whether they are read rightly, where costs say nothing.
bool showsBars(const Evidence& evidence);
std::optional<Finding> findMisreadBars(const Evidence& evidence);

std::optional<Finding> findMixedFormats(const Evidence& evidence);
std::optional<Finding> findLateChroma(const Evidence& evidence);
std::optional<Finding> findShiftedSamples(const Evidence& evidence);
std::optional<Finding> findShallowSamples(const Evidence& evidence);
std::optional<Finding> findIdleLowBits(const Evidence& evidence);
std::optional<Finding> findSigned(const Evidence& evidence);
std::optional<Finding> findStuckLine(const Evidence& evidence, bool seemsCrossed);
std::optional<Finding> findCrossedLines(const Evidence& evidence);
std::optional<Finding> findWrongRange(const Evidence& evidence);
std::optional<Finding> findBayerOrder(const Evidence& evidence);
std::optional<Finding> findMetadataRows(const Evidence& evidence);
std::optional<Finding> findRepeatedFrames(const Evidence& evidence);

/// These are often only symptoms. `cure` has the fixes of the fault found before them, if any.
std::optional<Finding> findSetPadding(const Evidence& evidence, const std::vector<Fix>& cure);
std::optional<Finding> findShortFrame(const Evidence& evidence, const std::vector<Fix>& cure);
std::optional<Finding> findTrailingBytes(const Evidence& evidence, const std::vector<Fix>& cure);

/// The stated 16-bit words are shown or said to be numbers, however much their spare bits cost to code.
bool hasProvenWords(const Evidence& evidence, double fromShare = 0, double toShare = 1);

} // namespace framescope::diagnosis
