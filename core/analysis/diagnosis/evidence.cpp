#include "core/analysis/diagnosis/evidence.hpp"

#include "core/codec/unpacker.hpp"

#include <bit>
#include <bitset>
#include <numeric>

namespace framescope::diagnosis {
namespace {

ByteSpan firstPlaneOf(const FrameView& view, ByteSpan bytes) {
    const PlaneGeometry& plane = view.geometry().planes[0];
    return bytes.first(std::min(std::ssize(bytes), plane.rowOffset(plane.rows - 1) + plane.stride));
}

/// The usual gap from a common value to the next value that occurs.
int usualGap(const std::vector<int>& counts) {
    std::vector<std::int64_t> weightOfGap(counts.size() + 1);
    std::int64_t total = 0;
    for (std::size_t value = 0, last = 0; value < counts.size(); ++value) {
        if (counts[value] != 0) {
            const int weight = std::min(counts[value], counts[last]);
            weightOfGap[value - last] += value != last ? weight : 0;
            total += value != last ? weight : 0;
            last = value;
        }
    }
    int gap = 1;
    for (std::int64_t seen = weightOfGap[1]; 2 * seen < total; seen += weightOfGap[++gap]) {
    }
    return gap;
}

/// Bars, ramps and checkers repeat whole rows, as no sensor does. Text may cover some of them.
struct RepeatedRows {
    double share = 0;
    double blankShare = 0; ///< These may also be a real picture's border, or its clipped sky.
};

RepeatedRows repeatedRowsOf(const FrameView& view) {
    constexpr int rowsChecked = 32;
    constexpr int apart = 4;
    const int height = view.size().height;
    const int group = view.format().planeSlots[0].groupBytes;
    const auto rowAt = [&](int y) {
        const ByteSpan row = view.bytesFromRow(0, y);
        return row.first(std::min(std::ssize(row), view.geometry().planes[0].rowBytes));
    };
    RepeatedRows repeated;
    for (int index = 0; index < rowsChecked && height > apart; ++index) {
        const int y = index * (height - apart) / rowsChecked;
        if (const ByteSpan row = rowAt(y); std::ssize(row) >= group && std::ranges::equal(row, rowAt(y + apart))) {
            repeated.share += 1.0 / rowsChecked;
            repeated.blankShare += std::equal(row.begin() + group, row.end(), row.begin()) ? 1.0 / rowsChecked : 0;
        }
    }
    return repeated;
}

bool hasFewByteValues(ByteSpan bytes) {
    constexpr std::size_t few = 48;
    std::bitset<256> seen;
    for (std::size_t at = 0; at < bytes.size(); at += (bytes.size() >> 16) | 1) {
        seen.set(bytes[at]);
    }
    return seen.count() <= few;
}

bool runsWithoutNoise(const std::vector<Neighbours>& pairs) {
    constexpr int shortestRun = 20;
    int steps = 0;
    int turns = 0;
    bool wasRising = false;
    for (const Neighbours pair : pairs) {
        if (pair.left != pair.right) {
            const bool isRising = pair.right > pair.left;
            ++steps;
            turns += std::exchange(wasRising, isRising) != isRising ? 1 : 0;
        }
    }
    return steps > shortestRun * (turns + 1);
}

bool areMostlyEqual(const std::vector<Neighbours>& pairs) {
    const auto equal = std::ranges::count_if(pairs, [](Neighbours pair) { return pair.left == pair.right; });
    return 20 * equal >= 19 * std::ssize(pairs);
}

bool areNearerThanDistant(const std::vector<Neighbours>& pairs) {
    double near = 0;
    double far = 0;
    for (const auto [left, right, distant] : pairs) {
        near += std::abs(left - right);
        far += std::abs(left - distant);
    }
    return near < 0.8 * far;
}

} // namespace

std::vector<Neighbours> neighboursIn(const FrameView& view, std::optional<Component> only) {
    constexpr int mostRows = 140;
    constexpr int mostInRow = 600;
    const Format& format = view.format();
    const int rowStep = std::max(1, view.size().height / mostRows) | 1;
    std::vector<Neighbours> pairs;
    SampleRow row(view.size().width);
    for (const Component stored : format.storedComponents()) {
        if (stored == Component::A || stored != only.value_or(stored)) {
            continue;
        }
        const Unpacker unpacker(format, stored, Alignment::Value);
        const int served = format.shapeOf(stored).pixelsServed;
        const int reach = stored == Component::Site ? 2 : served;
        const int step = served * (std::max(1, view.size().width / mostInRow) | 1);
        for (int y = rowStep / 2; y < view.size().height; y += rowStep) {
            unpacker.unpack(view, y, row);
            const int end = view.completePixels(y);
            const int third = end / (3 * reach) * reach;
            for (int x = 0; x + reach < end; x += step) {
                pairs.push_back(
                    {row.data()[x], row.data()[x + reach], row.data()[x + third < end ? x + third : x - third]});
            }
        }
    }
    return pairs;
}

Evidence::Evidence(const Patient& subject) : patient(&subject), view(subject.view), neighbours(neighboursIn(view)) {
    if (layout().corrections.swapBytes) {
        swappedBytes.assign(view.frame().bytes.begin(), view.frame().bytes.end());
        swapBytePairs(swappedBytes);
    }
    cost = costUnder(layout());
    periodicity = findPeriodicity(firstPlaneOf(view, bytesInOrder()));
    counts.resize(std::size_t{1} << maxDepth);
    for (const Neighbours pair : neighbours) {
        distinctValues += counts[pair.left]++ == 0 ? 1 : 0;
    }
    fillerBits = static_cast<int>(std::bit_width(static_cast<unsigned>(usualGap(counts) - 1)));
    constexpr std::size_t fewestPairs = 1000;
    const RepeatedRows repeated = repeatedRowsOf(view);
    const bool isDrawn = repeated.share > 0.75 || repeated.share - repeated.blankShare > 0.5;
    isPlainPattern = repeated.share > 0.5 && hasFewByteValues(firstPlaneOf(view, bytesInOrder()));
    isCleanRamp = runsWithoutNoise(neighbours);
    isFromSensor = neighbours.size() >= fewestPairs && distinctValues >= (depth() < 8 ? 8 : 24) && !isDrawn &&
                   !isCleanRamp && !areMostlyEqual(neighbours);
    isPhotographic = isFromSensor && areNearerThanDistant(neighbours);
}

Fix Evidence::fix(std::string label, const std::function<void(Layout&)>& change) const {
    Fix result{std::move(label), view.reading()};
    change(result.reading.layout);
    result.reading.colorimetry = result.reading.colorimetry.carried(*layout().format, *result.reading.layout.format);
    return result;
}

std::optional<FrameView> Evidence::viewUnder(const Fix& other) const {
    Result<FrameView> opened = FrameView::open(view.frame(), other.reading);
    return opened ? std::optional(std::move(*opened)) : std::nullopt;
}

std::optional<double> Evidence::costUnder(const Layout& other, double fromShare, double toShare) const {
    constexpr int patches = 40;
    const Result<Geometry> geometry = measure(other);
    if (!geometry) {
        return std::nullopt;
    }
    const ByteSpan plane = firstPlaneOf(view, geometry->swapsBytePairs ? ByteSpan(swappedBytes) : view.frame().bytes);
    const auto at = [&](double share) { return static_cast<std::int64_t>(share * static_cast<double>(plane.size())); };
    PlaneGeometry rows = geometry->planes[0];
    rows.rows = rows.rowsPerRun == 1
                    ? rowsWithin(plane.first(at(toShare)), rows.offset, rows.stride, rows.rowBytes).rows
                    : rows.rows;
    return CostMeter(plane, at(fromShare), at(toShare), patches).costOf(*geometry->format, 0, rows);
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
    return pairsCrossGroups ? ByteSpan(swappedBytes) : view.frame().bytes;
}

int Evidence::countIn(int from, int to) const {
    const auto at = [&](int value) {
        return counts.begin() + std::clamp<std::ptrdiff_t>(value, 0, std::ssize(counts));
    };
    return std::reduce(at(from), at(to));
}

bool Evidence::crossesBusAsBytes() const {
    const Plane& plane = view.format().planeSlots[0];
    int colourBits = 0;
    for (const Sample& sample : plane.samples()) {
        colourBits += sample.component != Component::A ? sample.depth : 0;
    }
    return view.format().model() == ColourModel::Rgb && depth() < 8 && plane.groupBytes == 2 && colourBits >= 15;
}

} // namespace framescope::diagnosis
