#pragma once

#include "core/open/open.hpp"

#include <QImage>

namespace framescope::ui {

struct GuessedReading {
    static constexpr QSize thumbnailSize{112, 64};

    Reading reading;
    double confidence = 0;
    std::vector<const Format*> sameAs;
    QImage thumbnail;
};

struct Guesses {
    std::vector<GuessedReading> readings; ///< The likeliest first.
    std::string verdict;                  ///< Why there are none.
};

/// Takes up to a second. What is `known` holds in every reading.
Guesses guessReadings(const Clip& clip, const ReadOptions& known);

} // namespace framescope::ui
