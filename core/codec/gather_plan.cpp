#include "core/codec/gather_plan.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <numeric>

namespace framescope {
namespace {

using kernels::blockBytes;
using kernels::GatherPhase;

constexpr int wordsInBlock = blockBytes / 4;
constexpr int lanesInBlock = blockBytes / 2;

int lowestBitFrom(const Sample& sample, int high) {
    int low = high;
    for (bool inSecondByte = false; low > 0; --low) {
        const bool crossesByte = sample.place[low] % 8 == 0;
        if (crossesByte ? inSecondByte || sample.place[low - 1] % 8 != 7
                        : sample.place[low - 1] != sample.place[low] - 1) {
            break;
        }
        inSecondByte = inSecondByte || crossesByte;
    }
    return low;
}

/// One byte of the source that one byte of a step's lanes takes.
struct Need {
    int step = 0;
    int laneByte = 0;
    int sourceByte = 0;

    [[nodiscard]] int block() const { return laneByte / blockBytes; }
    /// Of the vector's pixels, in split order.
    [[nodiscard]] int half() const { return laneByte % blockBytes / (blockBytes / 2); }
};

GatherPhase emptyPhase() {
    GatherPhase phase;
    for (auto& ofStep : phase.picks) {
        std::ranges::for_each(ofStep, [](auto& picks) { picks.fill(GatherPhase::noByte); });
    }
    return phase;
}

/// False if the bytes lie too far apart for one load, or a block needs more words than it holds.
bool planMovedWindows(GatherPhase& phase, std::span<const Need> needs, int windows, int lanes) {
    const auto windowOf = [&](const Need& need) { return windows == 1 ? 0 : need.half(); };
    std::array starts = {INT_MAX, INT_MAX};
    for (const Need& need : needs) {
        starts[windowOf(need)] = std::min(starts[windowOf(need)], need.sourceByte);
    }
    // For each window and block, a bit for each word of the load. A lone block is not moved, and so keeps them all.
    std::array<std::array<unsigned, kernels::maxLanes / lanesInBlock>, 2> used{};
    for (const Need& need : needs) {
        const int byte = need.sourceByte - starts[windowOf(need)];
        if (byte >= 2 * lanes) {
            return false;
        }
        unsigned& words = used[windowOf(need)][need.block()];
        words |= lanes == lanesInBlock ? 0xfU : 1U << (byte / 4);
        if (std::popcount(words) > wordsInBlock) {
            return false;
        }
    }
    for (const Need& need : needs) {
        const int window = windowOf(need);
        const int byte = need.sourceByte - starts[window];
        const int slot = std::popcount(used[window][need.block()] & ((1U << (byte / 4)) - 1));
        phase.starts[window][0] = starts[window];
        phase.words[window][(wordsInBlock * need.block()) + slot] = byte / 4;
        phase.picks[need.step][window][need.laneByte] = static_cast<std::uint8_t>((4 * slot) + (byte % 4));
    }
    return true;
}

/// Four pixels take at most 32 bytes, which two windows hold.
void planBlockWindows(GatherPhase& phase, std::span<const Need> needs) {
    for (auto& starts : phase.starts) {
        starts.fill(INT_MAX);
    }
    for (const Need& need : needs) {
        int& start = phase.starts[std::size_t{2} * need.half()][need.block()];
        start = std::min(start, need.sourceByte);
        phase.starts[(2 * need.half()) + 1][need.block()] = start + blockBytes;
    }
    for (const Need& need : needs) {
        const int byte = need.sourceByte - phase.starts[std::size_t{2} * need.half()][need.block()];
        phase.picks[need.step].at((2 * need.half()) + (byte / blockBytes))[need.laneByte] =
            static_cast<std::uint8_t>(byte % blockBytes);
    }
}

/// Where a pixel is one 16-bit word of several fields: the index of its high byte.
std::optional<int> highByteOfWord(const Plane& plane, std::span<const BitField> fields) {
    for (const int highByte : {1, 0}) {
        const auto runsOn = [&](const BitField& field) {
            const auto bitInWord = [&](int bit) {
                return plane.find(field.component)->place[bit] ^ (highByte == 0 ? 8 : 0);
            };
            return bitInWord(field.high) - bitInWord(field.low) == field.high - field.low;
        };
        if (plane.groupPixels == 1 && plane.groupBytes == 2 && fields.size() == 3 &&
            std::ranges::all_of(fields, runsOn)) {
            return highByte;
        }
    }
    return std::nullopt;
}

/// The bytes of its group that hold one pixel's field, and what shifts the field to the top of them.
struct Pick {
    int highByte = 0;
    int lowByte = 0;
    std::uint16_t multiplier = 1;
};

std::vector<Pick> picksOfGroup(const Plane& plane, const BitField& field, std::optional<int> wordsHighByte) {
    std::vector<Pick> picks;
    for (int pixel = 0; pixel < plane.groupPixels; ++pixel) {
        const auto& places = plane.find(field.component, pixel)->place;
        const int top = places[field.high];
        const int highByte = wordsHighByte.value_or(top / 8);
        picks.push_back({highByte, wordsHighByte ? 1 - highByte : places[field.low] / 8,
                         static_cast<std::uint16_t>(1 << ((top / 8 == highByte ? 7 : 15) - (top % 8)))});
    }
    return picks;
}

/// Sets the multipliers of the vector that starts at this pixel, and says which bytes it needs.
std::vector<Need> planLanes(GatherPhase& phase, const Plane& plane, std::span<const std::vector<Pick>> steps,
                            int firstPixel, int lanes) {
    std::vector<Need> needs;
    needs.reserve(2 * steps.size() * lanes);
    for (int lane = 0; lane < lanes; ++lane) {
        const int pixel = firstPixel + (lane % lanesInBlock / 4 * (lanes / 2)) + (lane / lanesInBlock * 4) + (lane % 4);
        const int groupStart = pixel / plane.groupPixels * plane.groupBytes;
        for (int step = 0; step < std::ssize(steps); ++step) {
            const Pick& pick = steps[step][pixel % plane.groupPixels];
            needs.push_back({step, (2 * lane) + 1, groupStart + pick.highByte});
            if (pick.lowByte != pick.highByte) {
                needs.push_back({step, 2 * lane, groupStart + pick.lowByte});
            }
            phase.multipliers[step][lane] = pick.multiplier;
        }
    }
    return needs;
}

} // namespace

std::vector<BitField> fieldsOf(const Plane& plane, Component component) {
    std::vector<BitField> fields;
    for (int high = plane.find(component)->depth - 1; high >= 0; high = fields.back().low - 1) {
        BitField& field = fields.emplace_back(BitField{component, high});
        for (const Sample& sample : plane.samples()) {
            field.low = sample.component == component ? std::max(field.low, lowestBitFrom(sample, high)) : field.low;
        }
    }
    return fields;
}

kernels::Gather planGather(const Plane& plane, std::span<const BitField> fields, int topBit) {
    const int lanes = kernels::vectorLanes();
    kernels::Gather gather{.cyclePixels = std::lcm(lanes, plane.groupPixels),
                           .stepCount = static_cast<int>(fields.size())};
    gather.cycleBytes = gather.cyclePixels / plane.groupPixels * plane.groupBytes;
    gather.phases.assign(gather.cyclePixels / lanes, emptyPhase());
    const std::optional<int> wordsHighByte = highByteOfWord(plane, fields);
    bool areWholeBytes = true;
    std::array<std::vector<Pick>, kernels::maxSteps> picks;
    for (int step = 0; step < gather.stepCount; ++step) {
        const int bits = fields[step].high - fields[step].low + 1;
        gather.masks[step] = static_cast<std::uint16_t>(0xffff << (maxDepth - bits));
        gather.shiftsDown[step] = std::max(0, topBit - fields[step].high);
        picks[step] = picksOfGroup(plane, fields[step], wordsHighByte);
        areWholeBytes = areWholeBytes && bits % 8 == 0 &&
                        std::ranges::all_of(picks[step], [](const Pick& pick) { return pick.multiplier == 1; });
    }
    for (int index = 0; index < std::ssize(gather.phases); ++index) {
        GatherPhase& phase = gather.phases[index];
        const std::vector<Need> needs =
            planLanes(phase, plane, std::span(picks).first(fields.size()), index * lanes, lanes);
        // All phases must have one shape. Only IPU3 has several, and its four pixels always fit a block.
        if (gather.phases.size() == 1 && planMovedWindows(phase, needs, 1, lanes)) {
            gather.windows = 1;
        } else if (planMovedWindows(phase, needs, 2, lanes)) {
            gather.windows = 2;
        } else {
            planBlockWindows(phase, needs);
            gather.windows = kernels::maxWindows;
        }
    }
    if (wordsHighByte || areWholeBytes) {
        gather.picking = wordsHighByte ? kernels::Picking::OneWord : kernels::Picking::WholeBytes;
    }
    return gather;
}

kernels::Gather planCopy(int pixelBytes, const std::array<int, 4>& sourceBytes) {
    const int lanes = kernels::vectorLanes();
    std::vector<Need> needs;
    for (int byte = 0; byte < 2 * lanes; ++byte) {
        if (sourceBytes[byte % 4] >= 0) {
            needs.push_back({0, byte, (byte / 4 * pixelBytes) + sourceBytes[byte % 4]});
        }
    }
    GatherPhase phase = emptyPhase();
    planMovedWindows(phase, needs, 1, lanes);
    return {.phases = {phase}, .cyclePixels = lanes, .cycleBytes = lanes * pixelBytes, .stepCount = 1};
}

const std::uint8_t* readableRow(const FrameView& view, int plane, int y, Bytes& spare) {
    const ByteSpan bytes = view.bytesFromRow(plane, y);
    const std::int64_t needed = view.geometry().planes[plane].rowBytes + kernels::overreach;
    if (std::ssize(bytes) >= needed) {
        return bytes.data();
    }
    spare.assign(needed, 0);
    std::ranges::copy(bytes, spare.begin());
    return spare.data();
}

} // namespace framescope
