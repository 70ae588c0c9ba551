#pragma once

#include "core/analysis/diagnosis/evidence.hpp"

namespace framescope::diagnosis {

/// Another format with pixels of the same size.
struct AlternativeFormat {
    const Format* format = nullptr; ///< Null if none is cheaper than the stated one.
    Corrections corrections;
    double saving = 0; ///< In bits a byte.
};

/// Another format must save this many bits a byte to be reported. Tuned.
inline constexpr double clearFormatSaving = 0.4;

/// The one under which a band of rows is cheapest to code.
AlternativeFormat bestAlternativeFormat(const Evidence& evidence, RowBand band = {});

} // namespace framescope::diagnosis
