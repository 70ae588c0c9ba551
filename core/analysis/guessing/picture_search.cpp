#include "core/analysis/guessing/picture_search.hpp"

#include "core/analysis/guessing/frame_shapes.hpp"
#include "core/analysis/guessing/known_values.hpp"
#include "core/analysis/guessing/ranking.hpp"
#include "core/analysis/guessing/row_search.hpp"
#include "core/analysis/measures/bayer_greens.hpp"
#include "core/analysis/measures/coding_cost.hpp"
#include "core/codec/samples.hpp"

#include <algorithm>
#include <cmath>

namespace framescope {
namespace {

/// Whether a pixel of each row's last group is only there to fill it: always zero, or a copy of the one before.
bool isFillerPixel(ByteSpan head, const RowHypothesis& rows, int pixelInGroup) {
    constexpr int rowsChecked = 64; // Tuned for speed.
    const Plane& plane = rows.format->planeSlots[0];
    const Component component = rows.format->storedComponents().front();
    const RowGrid& grid = rows.grid;
    // No picture is so flat that a quarter of its stride in rows would reach into the next plane.
    const std::int64_t rowCount =
        std::min<std::int64_t>(rowsWithin(head, grid.offset, grid.stride, grid.stride).rows, grid.stride / 4);
    if (rowCount == 0) {
        return false;
    }
    const std::int64_t lastGroup = (grid.groupsOf(plane) - 1) * plane.groupBytes;
    for (int index = 0; index < rowsChecked; ++index) {
        const std::int64_t row = index * rowCount / rowsChecked;
        const ByteSpan group = head.subspan(grid.offset + (row * grid.stride) + lastGroup);
        const std::optional<int> value = valueInGroup(*plane.find(component, pixelInGroup), group);
        const std::optional<int> before = valueInGroup(*plane.find(component, pixelInGroup - 1), group);
        if (value != 0 && value != before) {
            return false;
        }
    }
    return true;
}

/// Whole groups, less the pixels that only fill the last.
int pictureWidthOf(ByteSpan head, const RowHypothesis& rows) {
    const Plane& plane = rows.format->planeSlots[0];
    int used = plane.groupPixels;
    while (plane.groupPixels > 2 && used > 1 && isFillerPixel(head, rows, used - 1)) {
        --used;
    }
    // A flat margin looks like filler too, but takes up the whole group.
    if (used == 1) {
        used = plane.groupPixels;
    }
    const std::int64_t width = ((rows.grid.groupsOf(plane) - 1) * plane.groupPixels) + used;
    return static_cast<int>(std::min(width, maxSide));
}

/// In bits a byte. Bayer rows cost the same to code whichever diagonal is green, and even if neighbouring rows have
/// nothing in common. True greens differ less than red does from blue, and about as little as sites two rows apart.
double greensPenaltyOf(const Frame& head, const Layout& layout) {
    constexpr double otherDiagonalWeight = 0.2; // Bits a byte for each octave that the greens differ more; tuned.
    constexpr double twoRowsWeight = 0.15;      // The same; tuned.
    constexpr double maxExcess = 2;             // Octaves; tuned.
    constexpr double notZero = 1e-3;            // Stored values. Derived: flat frames have no differences at all.
    if (layout.format->family != Family::Bayer) {
        return 0;
    }
    const Result<FrameView> view = FrameView::open(head.skipping(layout.offset), {layout});
    if (!view) {
        return 0;
    }
    const DiagonalDifferences differences = diagonalDifferencesOf(*view);
    const auto excessOver = [&](double other) {
        return std::clamp(std::log2((differences.readAsGreen + notZero) / (other + notZero)), 0.0, maxExcess);
    };
    return (otherDiagonalWeight * excessOver(differences.readAsRedAndBlue)) +
           (twoRowsWeight * excessOver(2 * differences.twoRowsApart));
}

void addLayoutsOf(const RowHypothesis& rows, const GuessInput& input, std::vector<ScoredLayout>& scored) {
    // What looks like padding may be a plain margin of the picture. Both in log-odds; tuned.
    constexpr double marginEvidence = -3;
    constexpr double marginEvidenceIfDoubtful = 1;
    const ReadOptions& known = input.known();
    const int width = known.size ? known.size->width : pictureWidthOf(input.head(), rows);
    const Plane& plane = rows.format->planeSlots[0];
    const auto fullWidth = static_cast<int>(std::min(rows.grid.stride / plane.groupBytes * plane.groupPixels, maxSide));
    for (const FrameShape& shape : findFrameShapes(input, rows, width)) {
        if (known.format != nullptr && !areEquivalent(*shape.layout.format, *known.format)) {
            continue;
        }
        const double cost =
            rows.cost - (bitsPerLogOdds * shape.evidence) + greensPenaltyOf(input.storedHead(), shape.layout);
        scored.push_back({shape.layout, cost});
        if (!known.size && fullWidth > width) {
            Layout withMargin = shape.layout;
            withMargin.size.width = fullWidth;
            const double evidence = rows.grid.isPaddingDoubtful ? marginEvidenceIfDoubtful : marginEvidence;
            scored.push_back({withMargin, cost - (bitsPerLogOdds * evidence)});
        }
    }
}

/// Judges rows by the head's first `sampledBytes`.
Guess guessFromSample(const GuessInput& input, const Periodicity& periodicity, std::int64_t sampledBytes) {
    constexpr double maxExtraCost = 0.5;  // Bits a byte beyond the best rows; tuned. No evidence makes up for more.
    constexpr std::size_t minLayouts = 3; // Tuned. So many are offered however poor they are.
    const std::vector<RowHypothesis> hypotheses = findRowHypotheses(input, periodicity, sampledBytes);
    std::vector<ScoredLayout> scored;
    for (const RowHypothesis& rows : hypotheses) {
        if (scored.size() < minLayouts || rows.cost < hypotheses.front().cost + maxExtraCost) {
            addLayoutsOf(rows, input, scored);
        }
    }
    return rankLayouts(std::move(scored), input);
}

/// How many bytes are sure to lie in the first plane of the first frame. Further on there may be planes of chroma.
std::int64_t topOfFirstPlane(std::int64_t stride) {
    constexpr std::int64_t minRows = 40;           // Tuned.
    constexpr std::int64_t maxStridePerHeight = 6; // Tuned: 16:9 at 3 bytes a pixel has 5.3.
    return std::max(stride * stride / maxStridePerHeight, minRows * stride);
}

/// Where the first plane ends under the best candidate, or further on under a close one of another stride.
std::int64_t endOfFirstPlane(const Guess& guess) {
    constexpr double minShareOfBest = 0.25; // Of its confidence; tuned.
    if (guess.candidates.empty()) {
        return 0;
    }
    const auto strideOf = [](const Candidate& candidate) { return measure(candidate.layout)->planes[0].stride; };
    const auto endOf = [&](const Candidate& candidate) {
        return candidate.layout.offset + (strideOf(candidate) * candidate.layout.size.height);
    };
    const Candidate& best = guess.candidates.front();
    std::int64_t end = endOf(best);
    for (const Candidate& other : guess.candidates) {
        if (other.confidence > minShareOfBest * best.confidence && strideOf(other) != strideOf(best)) {
            end = std::max(end, endOf(other));
        }
    }
    return end;
}

std::string nothingFitsVerdict(const ReadOptions& known) {
    const std::string given = namesOfKnownValues(known);
    if (given.empty()) {
        return "Cannot tell: no format fits the rows that the bytes have.";
    }
    return fmt::format("Cannot tell: no layout with {} given fits the rows that the bytes have.", given);
}

} // namespace

Guess guessPicture(const GuessInput& input) {
    constexpr double minGrowth = 1.5; // Times as many bytes, for a second look to be worth its time; tuned.
    const Periodicity periodicity = findPeriodicity(input.head());
    if (periodicity.strides.empty()) {
        return {.verdict = "Cannot tell: the bytes have no rows that resemble each other. They may be noise, one flat "
                           "colour, or compressed."};
    }
    const std::int64_t top = topOfFirstPlane(periodicity.strides.front());
    Guess first = guessFromSample(input, periodicity, top);
    if (first.candidates.empty()) {
        return {.verdict = nothingFitsVerdict(input.known())};
    }
    // A top of sky or letterbox says little of format and padding. Now it is known how far the first plane goes.
    const std::int64_t wholePlane = endOfFirstPlane(first) - input.known().offset.value_or(0);
    if (static_cast<double>(wholePlane) > minGrowth * static_cast<double>(top)) {
        Guess second = guessFromSample(input, periodicity, wholePlane);
        if (!second.candidates.empty()) {
            return second;
        }
    }
    return first;
}

} // namespace framescope
