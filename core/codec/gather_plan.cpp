#include "core/codec/gather_plan.hpp"

#include <algorithm>
#include <bit>
#include <climits>

namespace framescope {
namespace {

using kernels::blockBytes;
using kernels::Shuffles;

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

Shuffles emptyShuffles() {
    Shuffles shuffles;
    for (auto& ofStep : shuffles.picks) {
        std::ranges::for_each(ofStep, [](auto& picks) { picks.fill(Shuffles::noByte); });
    }
    return shuffles;
}

/// False if the bytes lie too far apart for one load, or a block needs more words than it holds.
bool planMovedWindows(Shuffles& shuffles, std::span<const Need> needs, int windows, int alignment, int lanes) {
    const auto windowOf = [&](const Need& need) { return windows == 1 ? 0 : need.half(); };
    std::array starts = {INT_MAX, INT_MAX};
    for (const Need& need : needs) {
        starts[windowOf(need)] = std::min(starts[windowOf(need)], need.sourceByte / alignment * alignment);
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
        shuffles.starts[window][0] = starts[window];
        shuffles.words[window][(wordsInBlock * need.block()) + slot] = byte / 4;
        shuffles.picks[need.step][window][need.laneByte] = static_cast<std::uint8_t>((4 * slot) + (byte % 4));
    }
    return true;
}

/// Four pixels take at most 32 bytes, which two windows hold.
void planBlockWindows(Shuffles& shuffles, std::span<const Need> needs, int lanes) {
    for (auto& starts : shuffles.starts) {
        starts.fill(INT_MAX);
    }
    for (const Need& need : needs) {
        int& start = shuffles.starts[std::size_t{2} * need.half()][need.block()];
        start = std::min(start, need.sourceByte);
        shuffles.starts[(2 * need.half()) + 1][need.block()] = start + blockBytes;
    }
    for (const Need& need : needs) {
        const int byte = need.sourceByte - shuffles.starts[std::size_t{2} * need.half()][need.block()];
        shuffles.picks[need.step].at((2 * need.half()) + (byte / blockBytes))[need.laneByte] =
            static_cast<std::uint8_t>(byte % blockBytes);
    }
    for (int window = 0; window < kernels::maxWindows; ++window) {
        for (int word = 0; word < lanes / 2; ++word) {
            const int start = shuffles.starts[window][word / wordsInBlock] - shuffles.starts[window & ~1][0];
            shuffles.words[window][word] = lanes == kernels::maxLanes ? (start / 4) + (word % wordsInBlock) : 0;
        }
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
std::vector<Need> planLanes(Shuffles& shuffles, const Plane& plane, std::span<const std::vector<Pick>> steps,
                            int firstPixel, int endPixel, int lanes) {
    std::vector<Need> needs;
    needs.reserve(2 * steps.size() * lanes);
    for (int lane = 0; lane < lanes; ++lane) {
        const int pixel = firstPixel + (lane % lanesInBlock / 4 * (lanes / 2)) + (lane / lanesInBlock * 4) + (lane % 4);
        const int groupStart = pixel / plane.groupPixels * plane.groupBytes;
        for (int step = 0; step < std::ssize(steps) && pixel < endPixel; ++step) {
            const Pick& pick = steps[step][pixel % plane.groupPixels];
            needs.push_back({step, (2 * lane) + 1, groupStart + pick.highByte});
            if (pick.lowByte != pick.highByte) {
                needs.push_back({step, 2 * lane, groupStart + pick.lowByte});
            }
            shuffles.multipliers[step][lane] = pick.multiplier;
        }
    }
    return needs;
}

/// Returns the fewest windows that serve. Loads that start on a word cross fewer cache lines.
int planWindows(Shuffles& shuffles, std::span<const Need> needs, int lanes) {
    for (const int windows : {1, 2}) {
        if (planMovedWindows(shuffles, needs, windows, 4, lanes) ||
            planMovedWindows(shuffles, needs, windows, 1, lanes)) {
            return windows;
        }
    }
    planBlockWindows(shuffles, needs, lanes);
    return kernels::maxWindows;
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

int pixelsInAdvance(const Plane& plane) {
    const int lanes = kernels::vectorLanes();
    return lanes % plane.groupPixels == 0 ? lanes : plane.groupPixels;
}

kernels::Gather planGather(const Plane& plane, std::span<const BitField> fields, int topBit, int firstPixel) {
    const int lanes = kernels::vectorLanes();
    kernels::Gather gather{.shuffles = emptyShuffles(),
                           .advancePixels = pixelsInAdvance(plane),
                           .stepCount = static_cast<int>(fields.size())};
    gather.advanceBytes = gather.advancePixels / plane.groupPixels * plane.groupBytes;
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
    const std::vector<Need> needs = planLanes(gather.shuffles, plane, std::span(picks).first(fields.size()), firstPixel,
                                              gather.advancePixels, lanes);
    gather.windows = planWindows(gather.shuffles, needs, lanes);
    if (wordsHighByte || areWholeBytes) {
        gather.picking = wordsHighByte ? kernels::Picking::OneWord : kernels::Picking::WholeBytes;
    }
    return gather;
}

kernels::Gather planPlacing(int pixelBytes, int sampleBytes, const std::array<int, 4>& samples) {
    const int lanes = kernels::vectorLanes();
    std::vector<Need> needs;
    for (int byte = 0; byte < 2 * lanes; ++byte) {
        const int sample = (byte / 4 * pixelBytes / sampleBytes) + samples[byte % 4];
        // Packing puts eight words of the first vector in each block, then eight of the second.
        const int packed =
            (sample % lanes / lanesInBlock * blockBytes) + (sample / lanes * lanesInBlock) + (sample % lanesInBlock);
        if (samples[byte % 4] >= 0) {
            needs.push_back({0, byte, sampleBytes == 1 ? sample : packed});
        }
    }
    kernels::Gather gather{emptyShuffles(), lanes, lanes * pixelBytes};
    planMovedWindows(gather.shuffles, needs, 1, 4, lanes);
    return gather;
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
