#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/numbers.hpp"
#include "core/format/bit_map.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace framescope::diagnosis {
namespace {

struct Bus {
    int lines = 0;
    unsigned everSet = 0;
    unsigned everClear = 0;

    void carry(unsigned value) {
        everSet |= value;
        everClear |= ~value;
    }
    [[nodiscard]] bool toggles(int line) const { return (((everSet & everClear) >> line) & 1) != 0; }
};

Bus busOf(const Evidence& evidence) {
    Bus bus{std::max(evidence.depth(), 8)};
    if (evidence.depth() >= 8) {
        for (const Neighbours pair : evidence.neighbours) {
            bus.carry(pair.left);
        }
        return bus;
    }
    // Shallow samples are packed first, and cross the bus as bytes.
    for (int y = 0; y < evidence.view.size().height; y += 1 + (evidence.view.size().height / 64)) {
        const ByteSpan row = evidence.view.bytesFromRow(0, y);
        for (const std::uint8_t byte :
             row.first(std::min(std::ssize(row), evidence.view.geometry().planes[0].rowBytes))) {
            bus.carry(byte);
        }
    }
    // A line that carries a spare bit in one byte may well rest in the other too.
    for (const std::uint8_t spare : spareBitsOf(evidence.view.format().planeSlots[0])) {
        bus.everSet |= spare;
        bus.everClear |= spare;
    }
    return bus;
}

/// Values in a narrow band leave a line alone by chance. Over several of its cycles in a row, they cannot.
bool spansManyCycles(const Evidence& evidence, int line) {
    constexpr int fewestCycles = 4;
    const std::ptrdiff_t cycle = std::ptrdiff_t{2} << line;
    int run = 0;
    // Scaled-up data leaves gaps of its own.
    const std::ptrdiff_t step = std::max(cycle, std::ptrdiff_t{1} << evidence.fillerBits);
    for (auto start = evidence.counts.begin(); start != evidence.counts.end() && run < fewestCycles; start += step) {
        run = std::reduce(start, start + step) >= 16 ? run + 1 : 0;
    }
    return run == fewestCycles;
}

/// How neighbours behave in the bits below a line.
struct Carries {
    int wraps = 0;   ///< Those bits wrap around, so the line should have changed.
    int halfway = 0; ///< As wide a band of smaller steps, for scale.
    int leaps = 0;   ///< A higher line changes, so an edge passes over all the values that have this one changed.
    std::array<int, maxDepth> changesAtWraps{}; ///< For each line.

    Carries(const Evidence& evidence, int line) {
        const int weight = 1 << line;
        for (const auto [left, right, distant] : evidence.neighbours) {
            const int step = std::abs((left % weight) - (right % weight));
            halfway += step > weight * 5 / 8 && step <= weight * 6 / 8 ? 1 : 0;
            leaps += (left ^ right) >= 2 * weight && std::min(left, right) % weight != 0 &&
                             (std::max(left, right) + 1) % weight != 0
                         ? 1
                         : 0;
            // Exact black beside exact white is graphics.
            if (step > weight * 7 / 8 && (step < weight - 1 || line < 6)) {
                ++wraps;
                for (int other = line + 1; other < maxDepth; ++other) {
                    changesAtWraps[other] += ((left ^ right) >> other) & 1;
                }
            }
        }
    }

    /// A picture may happen not to use a high line. But if the line is stuck, smooth slopes wrap at its weight.
    [[nodiscard]] bool areLost() const { return wraps >= 24 && wraps > 2 * halfway; }
    [[nodiscard]] bool mayBeLost() const { return wraps >= 8 && 3 * wraps > halfway; }
    /// Another line changes whenever this one should, so the two are only exchanged.
    [[nodiscard]] bool goElsewhere() const { return wraps >= 8 && 10 * std::ranges::max(changesAtWraps) > 9 * wraps; }
};

/// A picture's histogram tapers off. A stuck line cuts it where the line would change.
bool cutsHistogram(const Evidence& evidence, int line, bool isHigh) {
    constexpr int fewestAtEdge = 12;
    const int weight = 1 << line;
    const int near = std::max(2, weight / 8);
    for (int start = isHigh ? weight : 0; start < 1 << evidence.depth(); start += 2 * weight) {
        // Without the outermost values, where clipping piles up.
        const int first = evidence.countIn(start + 1, start + near + 1);
        const int last = evidence.countIn(start + weight - near - 1, start + weight - 1);
        const int afterFirst = evidence.countIn(start + near + 1, start + (2 * near) + 1);
        const int beforeLast = evidence.countIn(start + weight - (2 * near) - 1, start + weight - near - 1);
        if (std::min(first, last) >= fewestAtEdge && 2 * first > afterFirst && 2 * last > beforeLast) {
            return true;
        }
    }
    return false;
}

/// Whether the picture shows that it would have used an idle line.
bool isMissed(const Evidence& evidence, const Bus& bus, int line, bool seemsCrossed) {
    const int highestLive = static_cast<int>(std::bit_width(bus.everSet & bus.everClear)) - 1;
    const bool isHigh = ((bus.everSet >> line) & 1) != 0;
    const Carries carries(evidence, line);
    // Crossing a line that a dark picture leaves idle silences the other, and makes slopes wrap.
    if (seemsCrossed && !isHigh && (carries.goElsewhere() || line > highestLive)) {
        return false;
    }
    // Shallower data in a deeper format ends abruptly too, but leaves two lines or more above it.
    const bool mayBeCut = line < highestLive || line == bus.lines - 1 || isHigh;
    // Depth maps and graphics do leap, but photographs have soft edges too.
    const Format& format = evidence.view.format();
    const bool leaps = carries.leaps >= 48 && !format.has(Component::Z) && format.family != Family::Hsv;
    return leaps || spansManyCycles(evidence, line) || (line <= highestLive + 1 && carries.areLost()) ||
           (mayBeCut && carries.mayBeLost() && cutsHistogram(evidence, line, isHigh));
}

} // namespace

std::optional<Finding> findStuckLine(const Evidence& evidence, bool seemsCrossed) {
    if (!evidence.isFromSensor || (evidence.depth() < 8 && !evidence.crossesBusAsBytes())) {
        return std::nullopt;
    }
    const Bus bus = busOf(evidence);
    const int lowestLive = std::countr_zero(bus.everSet & bus.everClear);
    std::vector<std::string> stuck;
    for (int line = 0; line < bus.lines; ++line) {
        const bool isHigh = ((bus.everSet >> line) & 1) != 0;
        // Low lines held at zero are a shallower sensor's, and scaled-up data fills them in fixed ways.
        const bool isLowFiller =
            line < lowestLive ? !isHigh || evidence.fillerBits > line + 1 : line + 1 < evidence.fillerBits;
        if (bus.toggles(line) || (isLowFiller && evidence.depth() >= 8)) {
            continue;
        }
        if (evidence.depth() < 8 || isMissed(evidence, bus, line, seemsCrossed)) {
            stuck.push_back(fmt::format("line {} is stuck at {}", line, isHigh ? 1 : 0));
        }
    }
    if (stuck.empty() || stuck.size() > 2) {
        return std::nullopt;
    }
    return Finding{"stuck-line", Fault,
                   fmt::format("Data {}: that bit of each {} never changes, while the bits beside it do. Its "
                               "information is lost, so check "
                               "the wiring and the pin configuration.",
                               joined(stuck, " and "), evidence.depth() < 8 ? "byte" : "sample")};
}

} // namespace framescope::diagnosis
