// Guessing asks three questions in turn, and stops at the first that has an answer:
//   1. Are the bytes compressed?  (guessing/encoded_data)
//   2. Are they colour bars?      (guessing/bars_search)
//   3. Are they a picture?        (guessing/picture_search)
//
// The third is the usual case. For a dump of 3 frames of 640x480 NV12, in rows padded to 704 bytes, it goes like this:
//   a. Edges recur every 704 bytes, so that is a likely stride.                           (measures/periodicity)
//   b. Folded at 704, the last 64 columns never change: 640 bytes are picture.            (measures/row_grid)
//   c. Those rows are cheapest to code as 8-bit luma, as in GREY, NV12 and YUV420.        (guessing/row_search)
//   d. Rows recur after 720, and rows 480 to 719 look like chroma: 4:2:0, 480 rows high.  (guessing/frame_shapes)
//   e. That chroma is cheaper to code as Cb and Cr in turn than as two planes: NV12.      (guessing/frame_shapes)
//   f. The scores become probabilities. NV21 has the same score, and is named beside it.  (guessing/ranking)
//
// Three units meet here, and all become the first before layouts are compared:
//   - bits a byte, for coding costs and for the penalties added to them. Lower is better.
//   - log-odds, for evidence of a height or of planes. Higher is better. See `bitsPerLogOdds`.
//   - screen levels, for the distance from colour bars. Lower is better. See bars_search.cpp.

#include "core/analysis/guess.hpp"

#include "core/analysis/guessing/bars_search.hpp"
#include "core/analysis/guessing/encoded_data.hpp"
#include "core/analysis/guessing/guess_input.hpp"
#include "core/analysis/guessing/known_values.hpp"
#include "core/analysis/guessing/picture_search.hpp"
#include "core/analysis/measures/statistics.hpp"

#include <optional>

namespace framescope {
namespace {

Guess guessUnder(const ByteSource& source, const ReadOptions& known) {
    const GuessInput input(source, known);
    if (std::optional<Guess> encoded = guessEncodedData(input)) {
        return *encoded;
    }
    Guess bars = guessColourBars(input);
    if (!bars.candidates.empty()) {
        return bars;
    }
    return guessPicture(input);
}

/// In big-endian words of up to 14 bits, the first byte is small, yet varies, and the second takes any value.
bool holdsShallowBigEndianWords(ByteSpan bytes) {
    constexpr int largeByte = 64;                 // Derived: the high byte of 14 bits is below this.
    constexpr double maxLargeFirstBytes = 0.002;  // Share of words; tuned. It leaves room for a header.
    constexpr double minLargeSecondBytes = 0.25;  // Share of words; tuned. Evenly spread bytes give 0.75.
    constexpr double minVaryingFirstBytes = 0.02; // Share of words; tuned. It rules out a constant padding byte.
    constexpr std::size_t wordsSampled = 1 << 17; // At most; tuned for speed.
    const std::size_t allWords = bytes.size() / 2;
    const std::size_t middleWord = allWords / 2;
    std::int64_t words = 0;
    std::int64_t largeFirst = 0;
    std::int64_t largeSecond = 0;
    std::int64_t varyingFirst = 0;
    for (std::size_t word = 0; word < allWords; word += 1 + (allWords / wordsSampled)) {
        const int first = bytes[2 * word];
        const int second = bytes[(2 * word) + 1];
        ++words;
        largeFirst += first >= largeByte ? 1 : 0;
        largeSecond += second >= largeByte ? 1 : 0;
        varyingFirst += first != bytes[2 * middleWord] ? 1 : 0;
    }
    const bool firstIsSmall = shareOf(largeFirst, words) < maxLargeFirstBytes;
    const bool secondIsSpread = shareOf(largeSecond, words) > minLargeSecondBytes;
    const bool firstVaries = shareOf(varyingFirst, words) > minVaryingFirstBytes;
    return firstIsSmall && secondIsSpread && firstVaries;
}

/// V4L2 has no big-endian formats of under 16 bits. Such dumps are common, so this one correction is tried unasked.
std::optional<Guess> guessBigEndianWords(const ByteSource& source, ReadOptions known) {
    constexpr std::int64_t bytesExamined = 4 << 20; // Tuned for speed.
    constexpr double minConfidence = 0.2;           // Tuned.
    if (known.corrections.swapBytes || known.correctionsOff.swapBytes) {
        return std::nullopt;
    }
    const Bytes start = source.read(known.offset.value_or(0), bytesExamined);
    if (!holdsShallowBigEndianWords(start)) {
        return std::nullopt;
    }
    known.corrections.swapBytes = true;
    Guess guess = guessUnder(source, known);
    std::erase_if(guess.candidates, [](const Candidate& candidate) {
        const Plane& plane = candidate.layout.format->planeSlots[0];
        return plane.wordBytes != 2 || plane.bigEndian;
    });
    if (guess.candidates.empty() || guess.candidates.front().confidence <= minConfidence) {
        return std::nullopt;
    }
    return guess;
}

} // namespace

Guess guessLayout(const ByteSource& source, const ReadOptions& known) {
    const Status possible = checkKnownValues(source, known);
    if (!possible) {
        return {.verdict = possible.error().message};
    }
    if (std::optional<Guess> swapped = guessBigEndianWords(source, known)) {
        return *swapped;
    }
    return guessUnder(source, known);
}

} // namespace framescope
