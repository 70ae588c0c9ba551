#pragma once

#include "core/analysis/finding.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace framescope {

/// A frame under a reading, with what is known of its source.
struct DiagnosisInput {
    FrameView view;
    /// Of a file that the layout cuts into frames.
    std::optional<std::int64_t> fileLength;
    /// The digests of some frames in a row from the same source. Zero stands for one that is empty or unreadable.
    std::vector<std::size_t> sequence;
};

/// Stands for a frame's bytes, so that a sequence need not keep them. Zero for no bytes.
std::size_t digestOf(const Frame& frame);

/// How many frames the sequence should have. Tuned for speed.
inline constexpr int framesInSequence = 6;

/// What is wrong with the reading or the data, faults first. diagnosis/rule_table.cpp lists the rules.
std::vector<Finding> diagnose(const DiagnosisInput& input);

} // namespace framescope
