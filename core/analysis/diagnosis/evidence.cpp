#include "core/analysis/diagnosis/evidence.hpp"

#include "core/analysis/measures/coding_cost.hpp"
#include "core/analysis/measures/colour_bars.hpp"
#include "core/analysis/measures/statistics.hpp"

#include <algorithm>
#include <bitset>
#include <cstdlib>
#include <numeric>

namespace framescope::diagnosis {
namespace {

ByteSpan firstPlaneOf(const FrameView& view, ByteSpan bytes) {
    const PlaneGeometry& plane = view.geometry().planes[0];
    return bytes.first(std::min(std::ssize(bytes), plane.rowOffset(plane.rows - 1) + plane.stride));
}

/// The weighted median of the gaps between the values that occur. A gap weighs as much as the rarer value beside it.
int usualGapOf(const std::vector<int>& counts) {
    std::vector<std::int64_t> weightOfGap(counts.size() + 1);
    std::int64_t total = 0;
    std::size_t previous = 0;
    for (std::size_t value = 1; value < counts.size(); ++value) {
        if (counts[value] != 0) {
            const int weight = std::min(counts[value], counts[previous]);
            weightOfGap[value - previous] += weight;
            total += weight;
            previous = value;
        }
    }
    int gap = 1;
    std::int64_t seen = weightOfGap[gap];
    while (2 * seen < total) {
        ++gap;
        seen += weightOfGap[gap];
    }
    return gap;
}

/// Bars, ramps and checkers repeat whole rows, as no sensor does. Text may cover some of them.
struct RepeatedRows {
    double share = 0;
    double blankShare = 0; ///< These may also be a real picture's border, or its clipped sky.
};

RepeatedRows repeatedRowsOf(const FrameView& view) {
    constexpr int rowsChecked = 32; // Tuned for speed.
    constexpr int rowsApart = 4;    // Derived: a multiple of the period of Bayer filters and of ordered dither.
    const int height = view.size().height;
    if (height <= rowsApart) {
        return {};
    }
    const int groupBytes = view.format().planeSlots[0].groupBytes;
    const auto rowAt = [&](int y) {
        const ByteSpan row = view.bytesFromRow(0, y);
        return row.first(std::min(std::ssize(row), view.geometry().planes[0].rowBytes));
    };
    int repeated = 0;
    int blank = 0;
    for (int index = 0; index < rowsChecked; ++index) {
        const int y = index * (height - rowsApart) / rowsChecked;
        const ByteSpan row = rowAt(y);
        if (std::ssize(row) >= groupBytes && std::ranges::equal(row, rowAt(y + rowsApart))) {
            const bool groupsAreEqual = std::equal(row.begin() + groupBytes, row.end(), row.begin());
            ++repeated;
            blank += groupsAreEqual ? 1 : 0;
        }
    }
    return {shareOf(repeated, rowsChecked), shareOf(blank, rowsChecked)};
}

bool hasFewByteValues(ByteSpan bytes) {
    constexpr std::size_t maxValues = 48;         // Tuned.
    constexpr std::size_t bytesSampled = 1 << 16; // Roughly; tuned for speed.
    std::bitset<1 << 8> seen;
    for (std::size_t at = 0; at < bytes.size(); at += (bytes.size() / bytesSampled) | 1) {
        seen.set(bytes[at]);
    }
    return seen.count() <= maxValues;
}

/// A runs test: noise changes direction at every second step or so.
bool runsWithoutNoise(const std::vector<Neighbours>& pairs) {
    constexpr int minMeanRun = 20; // Steps in one direction; tuned.
    int steps = 0;
    int runs = 1;
    bool wasRising = false;
    for (const Neighbours pair : pairs) {
        if (pair.left != pair.right) {
            const bool isRising = pair.right > pair.left;
            ++steps;
            runs += isRising != wasRising ? 1 : 0;
            wasRising = isRising;
        }
    }
    return steps > minMeanRun * runs;
}

bool areMostlyEqual(const std::vector<Neighbours>& pairs) {
    constexpr double minShare = 0.95; // Tuned.
    const auto equal = std::ranges::count_if(pairs, [](Neighbours pair) { return pair.left == pair.right; });
    return shareOf(equal, std::ssize(pairs)) >= minShare;
}

bool areNearerThanDistant(const std::vector<Neighbours>& pairs) {
    constexpr double maxRatio = 0.8; // Of the mean differences; tuned. Noise has 1.
    double toNeighbour = 0;
    double toDistant = 0;
    for (const auto [left, right, distant] : pairs) {
        toNeighbour += std::abs(left - right);
        toDistant += std::abs(left - distant);
    }
    return toNeighbour < maxRatio * toDistant;
}

} // namespace

std::string_view whatIsBeyondTheRules(const FrameView& view) {
    constexpr int leastDepth = 3;
    const Format& format = view.format();
    const Corrections& corrections = view.reading().layout.corrections;
    if (format.isTiled()) {
        return "tiles";
    }
    if (corrections.reordering != Reordering::None) {
        return "reordered words";
    }
    if (corrections.mosaic || (format.family == Family::Bayer && !format.filter.isBayer())) {
        return "this mosaic";
    }
    const bool isOdd = format.family == Family::TwoChannels || view.reading().layout.format->toneDepth() < leastDepth;
    return isOdd || format.coding != Coding::Plain ? "such values" : "";
}

Evidence::Evidence(const DiagnosisInput& input)
    : view(input.view), fileLength(input.fileLength), sequence(input.sequence),
      isExamined(whatIsBeyondTheRules(view).empty()), m_counts(std::size_t{1} << maxDepth) {
    if (!isExamined) {
        return;
    }
    neighbours = neighboursIn(view);
    if (layout().corrections.swapBytes) {
        m_swappedBytes.assign(view.frame().bytes.begin(), view.frame().bytes.end());
        swapBytePairs(m_swappedBytes);
    }
    cost = costUnder(layout());
    periodicity = findPeriodicity(firstPlaneOf(view, bytesInOrder()));
    for (const Neighbours pair : neighbours) {
        ++m_counts[pair.left];
    }
    distinctValues = static_cast<int>(std::ssize(m_counts) - std::ranges::count(m_counts, 0));
    fillerBits = bitsToHold(usualGapOf(m_counts) - 1);
    classifyContent();
}

void Evidence::classifyContent() {
    constexpr double minRepeatedShare = 0.5;         // Of the rows, in a pattern; tuned.
    constexpr double minRepeatedShareIfBlank = 0.75; // The same where blank rows count too; tuned.
    constexpr int minSensorValues = 24;              // Distinct values; tuned.
    constexpr int minSensorValuesIfShallow = 8;      // The same for samples of under 8 bits; tuned.
    const RepeatedRows repeated = repeatedRowsOf(view);
    showsBars = barsErrorUnder(layout()).has_value();
    isPlainPattern = repeated.share > minRepeatedShare && hasFewByteValues(firstPlaneOf(view, bytesInOrder()));
    isCleanRamp = runsWithoutNoise(neighbours);

    const bool repeatsRows =
        repeated.share > minRepeatedShareIfBlank || repeated.share - repeated.blankShare > minRepeatedShare;
    const bool isDrawn = repeatsRows || isCleanRamp || areMostlyEqual(neighbours);
    const int minValues = depth() < 8 ? minSensorValuesIfShallow : minSensorValues;
    isFromSensor = neighbours.size() >= minNeighbours && distinctValues >= minValues && !isDrawn;
    isPhotographic = isFromSensor && areNearerThanDistant(neighbours);
}

std::optional<FrameView> Evidence::viewUnder(const Layout& other) const {
    Result<FrameView> opened = FrameView::open(view.frame(), {other});
    if (!opened) {
        return std::nullopt;
    }
    return std::move(*opened);
}

std::optional<double> Evidence::costUnder(const Layout& other, RowBand band) const {
    constexpr int patches = 40; // Tuned for speed.
    const Result<Geometry> geometry = measure(other);
    if (!geometry || !isExamined) {
        return std::nullopt;
    }
    const ByteSpan plane = firstPlaneOf(view, geometry->byteMask != 0 ? ByteSpan(m_swappedBytes) : view.frame().bytes);
    const auto first = static_cast<std::int64_t>(band.from * static_cast<double>(plane.size()));
    const auto end = static_cast<std::int64_t>(band.to * static_cast<double>(plane.size()));
    // The same bytes are judged under every layout, however many of its rows they make.
    PlaneGeometry rows = geometry->planes[0];
    if (rows.rowsPerRun == 1) {
        rows.rows = rowsWithin(plane.first(end), rows.offset, rows.stride, rows.rowBytes).rows;
    }
    return CostMeter(plane, first, end, patches).costOf(*geometry->format, 0, rows);
}

std::optional<double> Evidence::barsErrorUnder(const Layout& other) const {
    // Text or another pattern may cover some rows, so one of three will do.
    for (const int y : {other.size.height - 1, other.size.height / 2, 0}) {
        if (const std::optional<double> error = barsErrorOf(view.frame(), other, y)) {
            return error;
        }
    }
    return std::nullopt;
}

std::vector<Corrections> Evidence::correctionsToTry() const {
    Corrections kept = layout().corrections;
    kept.bits.reset();
    kept.shift.reset();
    if (kept == Corrections{}) {
        return {kept};
    }
    return {Corrections{}, kept};
}

ByteSpan Evidence::bytesInOrder() const {
    const bool pairsCrossGroups = layout().corrections.swapBytes && layout().format->planeSlots[0].groupBytes % 2 != 0;
    return pairsCrossGroups ? ByteSpan(m_swappedBytes) : view.frame().bytes;
}

int Evidence::countIn(int from, int to) const {
    const auto at = [&](int value) {
        return m_counts.begin() + std::clamp<std::ptrdiff_t>(value, 0, std::ssize(m_counts));
    };
    return std::reduce(at(from), at(to));
}

bool Evidence::showsDataLines() const {
    constexpr int minColourBits = 15; // Of a 16-bit word. Derived: every line then carries colour in some byte.
    if (!isFromSensor) {
        return false;
    }
    if (depth() >= 8) {
        return true;
    }
    const Plane& plane = view.format().planeSlots[0];
    int colourBits = 0;
    for (const Sample& sample : plane.samples()) {
        if (sample.component != Component::A) {
            colourBits += sample.depth;
        }
    }
    return view.format().model() == ColourModel::Rgb && plane.groupBytes == 2 && colourBits >= minColourBits;
}

std::vector<Fix> Evidence::fixesOfCause() const {
    if (!cause || cause->severity != Finding::Severity::Fault) {
        return {};
    }
    return cause->fixes;
}

} // namespace framescope::diagnosis
