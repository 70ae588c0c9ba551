#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/numbers.hpp"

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

/// A picture may happen not to use a high line. But if the line is stuck, smooth slopes wrap around at its weight.
bool wrapsAt(const Evidence& evidence, int line) {
    const int weight = 1 << line;
    int wraps = 0;
    int halfway = 0;
    for (const auto [left, right, distant] : evidence.neighbours) {
        const int step = std::abs((left % weight) - (right % weight));
        wraps += step > weight * 7 / 8 && step < weight - 1 ? 1 : 0;
        halfway += step > weight * 5 / 8 && step <= weight * 6 / 8 ? 1 : 0;
    }
    constexpr int fewestWraps = 24;
    return wraps >= fewestWraps && wraps > 2 * halfway;
}

} // namespace

std::optional<Finding> findStuckLine(const Evidence& evidence) {
    if (!evidence.isPhotographic() || (evidence.depth() < 8 && !evidence.crossesBusAsBytes())) {
        return std::nullopt;
    }
    const Bus bus = busOf(evidence);
    const int lowestLive = std::countr_zero(bus.everSet & bus.everClear);
    const int highestLive = static_cast<int>(std::bit_width(bus.everSet & bus.everClear)) - 1;
    std::vector<std::string> stuck;
    for (int line = 0; line < bus.lines; ++line) {
        const bool isHigh = ((bus.everSet >> line) & 1) != 0;
        // Low lines held at zero are a shallower sensor's, and scaled-up data fills them in fixed ways.
        const bool isLowFiller =
            line < lowestLive ? !isHigh || evidence.fillerBits > line + 1 : line + 1 < evidence.fillerBits;
        if (bus.toggles(line) || (isLowFiller && evidence.depth() >= 8)) {
            continue;
        }
        const bool isAmongLive = evidence.depth() < 8 || spansManyCycles(evidence, line);
        if (isAmongLive || (line <= highestLive + 1 && wrapsAt(evidence, line))) {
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
