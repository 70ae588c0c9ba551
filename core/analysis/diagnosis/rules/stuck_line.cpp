// One data line of a parallel bus never changes. That alone proves little, since a dark picture does not use its top
// lines either. So the picture must also show that it would have used the line. With line 4 stuck at 0, the slope
// 14 15 16 17 reads as 14 15 0 1: the bits below the line wrap around, and their carry is lost.

#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/base/text.hpp"
#include "core/format/bit_map.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

namespace framescope::diagnosis {
namespace {

/// Which states each line of the bus was seen in.
struct BusActivity {
    int lines = 0;
    unsigned everSet = 0;
    unsigned everClear = 0;

    void carry(unsigned value) {
        everSet |= value;
        everClear |= ~value;
    }
    [[nodiscard]] unsigned liveLines() const { return everSet & everClear; }
    [[nodiscard]] int lowestLive() const { return std::countr_zero(liveLines()); }
    [[nodiscard]] int highestLive() const { return bitsToHold(static_cast<int>(liveLines())) - 1; }
    [[nodiscard]] bool isLive(int line) const { return ((liveLines() >> line) & 1) != 0; }
    /// The state of a line that is not live.
    [[nodiscard]] int levelOf(int line) const { return static_cast<int>((everSet >> line) & 1); }
};

BusActivity activityOfSamples(const Evidence& evidence) {
    BusActivity bus{.lines = evidence.depth()};
    for (const Neighbours pair : evidence.neighbours) {
        bus.carry(pair.left);
    }
    return bus;
}

BusActivity activityOfBytes(const FrameView& view) {
    constexpr int rowsSampled = 64; // At most; tuned for speed.
    BusActivity bus{.lines = 8};
    for (int y = 0; y < view.size().height; y += 1 + (view.size().height / rowsSampled)) {
        const ByteSpan row = view.bytesFromRow(0, y);
        for (const std::uint8_t byte : row.first(std::min(std::ssize(row), view.geometry().planes[0].rowBytes))) {
            bus.carry(byte);
        }
    }
    // A line that carries a spare bit in one byte may well rest in the other too, so it counts as live.
    for (const std::uint8_t spare : spareBitsOf(view.format().planeSlots[0])) {
        bus.everSet |= spare;
        bus.everClear |= spare;
    }
    return bus;
}

/// Values in a narrow band leave a line alone by chance. Over several of its cycles in a row, they cannot.
bool spansManyCycles(const Evidence& evidence, int line) {
    constexpr int minCycles = 4;        // Tuned.
    constexpr int minCycleSamples = 16; // Tuned.
    // Scaled-up data leaves gaps of its own, so a cycle is at least one of its steps.
    const int cycle = std::max(2 << line, 1 << evidence.fillerBits);
    int cyclesInRow = 0;
    for (int start = 0; start < 1 << maxDepth; start += cycle) {
        if (evidence.countIn(start, start + cycle) < minCycleSamples) {
            cyclesInRow = 0;
            continue;
        }
        ++cyclesInRow;
        if (cyclesInRow == minCycles) {
            return true;
        }
    }
    return false;
}

/// What neighbours do in the bits below an idle line, and in those above it.
class Carries {
public:
    Carries(const Evidence& evidence, int line) : m_line(line), m_weight(1 << line) {
        for (const Neighbours pair : evidence.neighbours) {
            addStepBelow(pair);
            addStepAbove(pair);
        }
    }

    /// Smooth slopes wrap around at the line's weight, far more often than they take other large steps.
    [[nodiscard]] bool areLost() const {
        constexpr int minWraps = 24;            // Tuned.
        constexpr int minWrapsPerLargeStep = 2; // Tuned.
        return m_wraps >= minWraps && m_wraps > minWrapsPerLargeStep * m_largeSteps;
    }

    [[nodiscard]] bool mayBeLost() const {
        constexpr int maxLargeStepsPerWrap = 3; // Tuned.
        return m_wraps >= fewWraps && maxLargeStepsPerWrap * m_wraps > m_largeSteps;
    }

    /// Another line changes whenever this one should, so the two are only exchanged.
    [[nodiscard]] bool goElsewhere() const {
        constexpr double minShare = 0.9; // Of the wraps; tuned.
        return m_wraps >= fewWraps && shareOf(std::ranges::max(m_changesAtWraps), m_wraps) > minShare;
    }

    /// Many edges pass over all the values that have the line in its other state, and never land on one.
    [[nodiscard]] bool leapOverLine() const {
        constexpr int minLeaps = 48; // Tuned.
        return m_leaps >= minLeaps;
    }

private:
    static constexpr int fewWraps = 8; ///< The least that says anything; tuned.

    void addStepBelow(Neighbours pair) {
        // Steps are measured in eighths of the line's weight: a wrap lies in the last, and a large step in the sixth.
        constexpr int wrapEighth = 7;      // Tuned.
        constexpr int largeStepEighth = 5; // Tuned.
        constexpr int minGraphicsLine = 6; // Tuned. Below this line, noise takes the full step too.
        const int step = std::abs((pair.left % m_weight) - (pair.right % m_weight));
        if (step > m_weight * largeStepEighth / 8 && step <= m_weight * (largeStepEighth + 1) / 8) {
            ++m_largeSteps;
        }
        // Exact black beside exact white is graphics.
        const bool isGraphics = step == m_weight - 1 && m_line >= minGraphicsLine;
        if (step > m_weight * wrapEighth / 8 && !isGraphics) {
            ++m_wraps;
            for (int other = m_line + 1; other < maxDepth; ++other) {
                m_changesAtWraps[other] += ((pair.left ^ pair.right) >> other) & 1;
            }
        }
    }

    void addStepAbove(Neighbours pair) {
        const bool changesHigherLine = (pair.left ^ pair.right) >= 2 * m_weight;
        // An edge from clipped black or to clipped white may be of any height.
        const bool startsAtBlack = std::min(pair.left, pair.right) % m_weight == 0;
        const bool endsAtWhite = (std::max(pair.left, pair.right) + 1) % m_weight == 0;
        if (changesHigherLine && !startsAtBlack && !endsAtWhite) {
            ++m_leaps;
        }
    }

    int m_line;
    int m_weight;
    int m_wraps = 0;      ///< The bits below the line wrap around, so the line should have changed.
    int m_largeSteps = 0; ///< For scale: as wide a band of smaller steps.
    int m_leaps = 0;
    std::array<int, maxDepth> m_changesAtWraps{}; ///< For each higher line.
};

/// A picture's histogram tapers off. A stuck line cuts it off where the line would change.
bool cutsHistogram(const Evidence& evidence, int line, int level) {
    constexpr int minAtEdge = 12; // Samples; tuned.
    constexpr int maxTaper = 2;   // How many times fewer samples an edge may have than the band inside it; tuned.
    const int weight = 1 << line;
    const int band = std::max(2, weight / 8);
    const auto isAbrupt = [&](int edgeStart, int insideStart) {
        const int atEdge = evidence.countIn(edgeStart, edgeStart + band);
        return atEdge >= minAtEdge && maxTaper * atEdge > evidence.countIn(insideStart, insideStart + band);
    };
    // Each block of values with the line at this level is tried, less its outermost two, where clipping piles up.
    for (int block = level * weight; block < 1 << evidence.depth(); block += 2 * weight) {
        const int first = block + 1;
        const int end = block + weight - 1;
        if (isAbrupt(first, first + band) && isAbrupt(end - band, end - (2 * band))) {
            return true;
        }
    }
    return false;
}

/// Low lines held at zero are a shallower sensor's, and scaled-up data fills them in fixed ways.
bool isFillerLine(const Evidence& evidence, const BusActivity& bus, int line) {
    const bool isZeroAtBottom = line < bus.lowestLive() && bus.levelOf(line) == 0;
    return isZeroAtBottom || line + 1 < evidence.fillerBits;
}

/// Whether the picture shows that it would have used an idle line.
bool isMissed(const Evidence& evidence, const BusActivity& bus, int line, const Carries& carries) {
    // Depth maps and hue do leap, but photographs have soft edges too.
    const Format& format = evidence.view.format();
    const bool hasSoftEdges = !format.has(Component::Z) && format.family != Family::Hsv;
    if ((hasSoftEdges && carries.leapOverLine()) || spansManyCycles(evidence, line)) {
        return true;
    }
    if (line <= bus.highestLive() + 1 && carries.areLost()) {
        return true;
    }
    // Shallower data in a deeper format ends abruptly too, but leaves two lines or more at zero above it.
    const bool mayBeShallow = line > bus.highestLive() && line != bus.lines - 1 && bus.levelOf(line) == 0;
    return !mayBeShallow && carries.mayBeLost() && cutsHistogram(evidence, line, bus.levelOf(line));
}

bool isSampleLineStuck(const Evidence& evidence, const BusActivity& bus, int line) {
    if (isFillerLine(evidence, bus, line)) {
        return false;
    }
    const Carries carries(evidence, line);
    if (!isMissed(evidence, bus, line, carries)) {
        return false;
    }
    // Crossing a line with one that a dark picture leaves idle silences it too, and makes slopes wrap.
    const bool mayBeCrossed = bus.levelOf(line) == 0 && (carries.goElsewhere() || line > bus.highestLive());
    return !mayBeCrossed || !findCrossedLines(evidence);
}

} // namespace

std::optional<Finding> findStuckLine(const Evidence& evidence) {
    constexpr std::size_t maxStuckLines = 2; // Tuned. More are a sign of another format, not of wiring.
    if (!evidence.showsDataLines()) {
        return std::nullopt;
    }
    // On a bus of bytes every line carries a low bit of some component, and so must change in any picture.
    const bool carriesBytes = evidence.depth() < 8;
    const BusActivity bus = carriesBytes ? activityOfBytes(evidence.view) : activityOfSamples(evidence);
    std::vector<std::string> stuck;
    for (int line = 0; line < bus.lines; ++line) {
        if (!bus.isLive(line) && (carriesBytes || isSampleLineStuck(evidence, bus, line))) {
            stuck.push_back(fmt::format("line {} is stuck at {}", line, bus.levelOf(line)));
        }
    }
    if (stuck.empty() || stuck.size() > maxStuckLines) {
        return std::nullopt;
    }
    return Finding{"stuck-line", Fault,
                   fmt::format("Data {}: that bit of each {} never changes, while the bits beside it do. Its "
                               "information is lost, so check the wiring and the pin configuration.",
                               joined(stuck, " and "), carriesBytes ? "byte" : "sample")};
}

} // namespace framescope::diagnosis
