#include "ui/model/sources/guesses.hpp"

#include "core/analysis/guess.hpp"
#include "ui/model/thumbnail.hpp"

namespace framescope::ui {

Guesses guessReadings(const Clip& clip, const ReadOptions& known) {
    constexpr double sharpOnAnyScreen = 2;
    // A thumbnail takes the whole frame, and a poor guess can make one frame of a long clip.
    constexpr std::int64_t mostThumbnailBytes = 256 << 20;
    const std::optional<ByteSource> bytes = clip.bytes();
    const Guess guess = bytes ? guessLayout(*bytes, known) : Guess{};
    Guesses guesses{.verdict = guess.verdict};
    for (const Candidate& candidate : guess.candidates) {
        const Result<Reading> reading = known.over(ReadOptions::stating({.layout = candidate.layout})).reading();
        const Result<Geometry> geometry = reading.and_then([](const Reading& whole) { return measure(whole.layout); });
        if (!geometry) {
            continue;
        }
        GuessedReading guessed{.reading = *reading, .confidence = candidate.confidence, .sameAs = candidate.sameAs};
        const Result<Frame> frame =
            geometry->frameBytes <= mostThumbnailBytes ? clip.read(0, reading->layout) : Frame{};
        if (frame) {
            guessed.thumbnail =
                thumbnailOf(*frame, *reading, GuessedReading::thumbnailSize, sharpOnAnyScreen).value_or(QImage());
        }
        guesses.readings.push_back(std::move(guessed));
    }
    return guesses;
}

} // namespace framescope::ui
