#pragma once

// Whether a frame's pairs of bytes are 16-bit numbers.

#include "core/analysis/diagnosis/evidence.hpp"

namespace framescope::diagnosis {

/// One sample in each little-endian word, as in Y10, Y16 and SRGGB12.
bool holdsWords(const Format& format);

/// Each sample has a 16-bit word to itself, and no correction says where in the word it lies.
bool hasUncorrectedWords(const Evidence& evidence);

/// Whether the pairs of bytes behave as little-endian numbers do, or as big-endian ones if `isSwapped`.
bool looksLikeWords(const Evidence& evidence, bool isSwapped, RowBand band);

/// The stated words are shown or said to be numbers, however much their spare bits cost to code.
bool hasProvenWords(const Evidence& evidence, RowBand band = {});

} // namespace framescope::diagnosis
