#pragma once

#include "core/analysis/diagnose.hpp"
#include "tests/bench/evaluation/scenes.hpp"

#include <functional>

namespace framescope::evaluation {

/// A file, and its true layout.
struct Dump {
    Bytes bytes;
    Layout layout;
};

/// In any format; some padded, some behind a header, some of several frames.
Dump unknownDump(Dice& dice);

/// A file under a reading.
struct Case {
    Bytes bytes;
    Reading reading;
    /// If set, a finding counts only if its message holds this.
    std::string mustMention;
    /// If set, a finding counts only if one of its fixes reads the same samples as this does.
    std::optional<Reading> truth;
    /// False if a healthy frame or another fault could have the very same bytes.
    bool isDecidable = true;

    [[nodiscard]] DiagnosisInput diagnosisInput() const;
};

/// Read rightly. Beside plain photographs there are dark, flat, clipped, noisy and synthetic frames.
Case healthyCase(Dice& dice);

struct Injection {
    std::string_view kind;
    std::function<Case(Dice&)> make;
};

const std::vector<Injection>& injections();

} // namespace framescope::evaluation
