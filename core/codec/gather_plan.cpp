// Turns a row of the format table into a gather: the shuffles, multipliers and masks with which a kernel brings stored
// bits into 16-bit lanes. kernels/gather.hpp defines window, block, step and split order. Planning is done once for a
// frame, so it need not be fast.
//
// Example: Y10P, which has 4 pixels in 5 bytes.
//
//     byte   0        1        2        3        4
//     holds  Y0[9:2]  Y1[9:2]  Y2[9:2]  Y3[9:2]  Y3[1:0] Y2[1:0] Y1[1:0] Y0[1:0]
//
// 1. fieldsOf() cuts Y into the fields 9..2 and 1..0, since those lie apart. So there are two steps.
//
// 2. selectorsOfGroup() finds each field's byte for each pixel of a group. That byte will be the high byte of a lane,
//    and the multiplier shifts the field to the top of it.
//
//                       pixel  0   1   2  3     mask    shift down
//     step 0, bits 9..2  byte  0   1   2  3     0xff00  0
//                  multiplier  1   1   1  1
//     step 1, bits 1..0  byte  4   4   4  4     0xc000  8
//                  multiplier  64  16  4  1
//
// 3. sourceBytesOfVector() repeats that over a vector. With 16 lanes (AVX2), a vector takes 20 bytes:
//
//     lane    0 1 2 3   4  5  6  7  |  8 9 10 11  12 13 14 15
//     pixel   0 1 2 3   8  9 10 11  |  4 5  6  7  12 13 14 15
//     step 0  0 1 2 3  10 11 12 13  |  5 6  7  8  15 16 17 18
//     step 1  4 4 4 4  14 14 14 14  |  9 9  9  9  19 19 19 19
//
// 4. planWindows() brings those bytes into reach. The first block needs bytes 0 to 14, which are in the 32-bit words
//    0 to 3. The second needs bytes 5 to 19, in words 1 to 4. So one window serves, with its words in this order:
//
//     0 1 2 3 | 1 2 3 4
//
//    The second block then starts at byte 4, so lane 9 has the byte indices 2 and 5.
//
// The kernel then reads pixel 1 like this, if byte 1 is 0x99 and byte 4 is 0xc9:
//
//     step 0   (0x9900 *  1 & 0xff00) >> 0 = 0x9900
//     step 1   (0xc900 * 16 & 0xc000) >> 8 = 0x0080     together 0x9980, which is 614 << 6
//
// That is the value at the top of its lane, as the shaders want it. For the plain value, kernels/unpack.cpp shifts each
// field down by 6 more.

#include "core/codec/gather_plan.hpp"

#include <algorithm>
#include <bit>
#include <climits>

namespace framescope {
namespace {

using kernels::blockBytes;
using kernels::bytesInWord;
using kernels::lanesInBlock;
using kernels::Shuffles;
using kernels::wordsInBlock;

/// The lowest bit of the field that starts at bit `high` of a sample. The field goes on while each bit lies just below
/// the last, and may go on once from the bottom of one byte to the top of any other.
int lowestBitOfField(const Sample& sample, int high) {
    int low = high;
    bool isInSecondByte = false;
    while (low > 0) {
        const int place = sample.place[low];
        const int nextPlace = sample.place[low - 1];
        const bool leavesByte = place % 8 == 0;
        const bool entersSecondByte = leavesByte && !isInSecondByte && nextPlace % 8 == 7 && nextPlace / 8 != place / 8;
        const bool staysInByte = !leavesByte && nextPlace == place - 1;
        if (!entersSecondByte && !staysInByte) {
            break;
        }
        isInSecondByte = isInSecondByte || entersSecondByte;
        --low;
    }
    return low;
}

/// If a pixel is one 16-bit word with a field for each of three components, as in RGB565: the index of its high byte.
std::optional<int> highByteOfSharedWord(const Plane& plane, std::span<const BitField> fields) {
    if (plane.groupPixels != 1 || plane.groupBytes != 2 || fields.size() != 3) {
        return std::nullopt;
    }
    for (const int highByte : {1, 0}) {
        const int byteSwap = highByte == 0 ? 8 : 0;
        const auto isContiguous = [&](const BitField& field) {
            const auto& places = plane.find(field.component)->place;
            const int topInWord = places[field.high] ^ byteSwap;
            const int bottomInWord = places[field.low] ^ byteSwap;
            return topInWord - bottomInWord == field.high - field.low;
        };
        if (std::ranges::all_of(fields, isContiguous)) {
            return highByte;
        }
    }
    return std::nullopt;
}

/// The bytes of a group that become one pixel's lane, and the multiplier that shifts its field to the top of the lane.
struct ByteSelector {
    int highByte = 0;
    int lowByte = 0; ///< The same as `highByte` if one byte holds the field. The lane's low byte is then zero.
    std::uint16_t multiplier = 1;
};

/// For each pixel of a group.
using GroupSelectors = std::vector<ByteSelector>;

GroupSelectors selectorsOfGroup(const Plane& plane, const BitField& field, std::optional<int> sharedHighByte) {
    GroupSelectors selectors;
    for (int pixel = 0; pixel < plane.groupPixels; ++pixel) {
        const auto& places = plane.find(field.component, pixel)->place;
        const int topPlace = places[field.high];
        ByteSelector selector{.highByte = topPlace / 8, .lowByte = places[field.low] / 8};
        if (sharedHighByte) {
            selector = {.highByte = *sharedHighByte, .lowByte = 1 - *sharedHighByte};
        }
        const bool startsInHighByte = topPlace / 8 == selector.highByte;
        const int topInLane = (topPlace % 8) + (startsInHighByte ? 8 : 0);
        selector.multiplier = static_cast<std::uint16_t>(1 << (maxDepth - 1 - topInLane));
        selectors.push_back(selector);
    }
    return selectors;
}

/// The pixel that a lane holds in split order. With 16 lanes:
///
///     lane    0 1 2 3  4 5  6  7 | 8 9 10 11 12 13 14 15
///     pixel   0 1 2 3  8 9 10 11 | 4 5  6  7 12 13 14 15
///
/// Interleaving the low halves of the blocks then gives pixels 0 to 7, with no move between blocks.
int pixelOfLane(int lane, int lanes) {
    constexpr int run = lanesInBlock / 2;
    const int block = lane / lanesInBlock;
    const int half = lane % lanesInBlock / run;
    return (half * (lanes / 2)) + (block * run) + (lane % run);
}

/// A stored byte that one step needs in one byte of its lanes.
struct SourceByte {
    int step = 0;
    int laneByte = 0; ///< Where it goes, from the start of the vector.
    int offset = 0;   ///< Where it is stored, from the first byte of the vector's first group.

    [[nodiscard]] int block() const { return laneByte / blockBytes; }
    /// 0 if its pixel is in the first half of the vector's pixels, and 1 if in the second.
    [[nodiscard]] int half() const { return laneByte % blockBytes / (blockBytes / 2); }
};

/// Lists the bytes for the vector that starts at `firstPixel`, and sets its multipliers. Lanes from `endPixel` on stay
/// empty.
std::vector<SourceByte> sourceBytesOfVector(Shuffles& shuffles, const Plane& plane,
                                            std::span<const GroupSelectors> steps, int firstPixel, int endPixel,
                                            int lanes) {
    std::vector<SourceByte> sources;
    sources.reserve(2 * steps.size() * lanes);
    for (int lane = 0; lane < lanes; ++lane) {
        const int pixel = firstPixel + pixelOfLane(lane, lanes);
        if (pixel >= endPixel) {
            continue;
        }
        const int groupStart = pixel / plane.groupPixels * plane.groupBytes;
        for (int step = 0; step < std::ssize(steps); ++step) {
            const ByteSelector& selector = steps[step][pixel % plane.groupPixels];
            sources.push_back({.step = step, .laneByte = (2 * lane) + 1, .offset = groupStart + selector.highByte});
            if (selector.lowByte != selector.highByte) {
                sources.push_back({.step = step, .laneByte = 2 * lane, .offset = groupStart + selector.lowByte});
            }
            shuffles.multipliers[step][lane] = selector.multiplier;
        }
    }
    return sources;
}

Shuffles emptyShuffles() {
    Shuffles shuffles;
    for (auto& indicesOfStep : shuffles.byteIndices) {
        for (auto& indices : indicesOfStep) {
            indices.fill(Shuffles::noByte);
        }
    }
    return shuffles;
}

/// Plans one window for all pixels, or two with one for each half of them. A window starts at a multiple of
/// `alignment`. Returns false, and changes nothing, if its bytes are over a vector apart or a block needs more words
/// than it holds.
[[nodiscard]] bool planPermutedWindows(Shuffles& shuffles, std::span<const SourceByte> sources, int windows,
                                       int alignment, int lanes) {
    const auto windowOf = [&](const SourceByte& source) { return windows == 1 ? 0 : source.half(); };
    std::array starts = {INT_MAX, INT_MAX};
    for (const SourceByte& source : sources) {
        int& start = starts[windowOf(source)];
        start = std::min(start, source.offset / alignment * alignment);
    }

    // For each window and block, a bit for each loaded word that the block needs.
    std::array<std::array<unsigned, kernels::maxLanes / lanesInBlock>, 2> neededWords{};
    const int vectorBytes = 2 * lanes;
    for (const SourceByte& source : sources) {
        const int byte = source.offset - starts[windowOf(source)];
        if (byte >= vectorBytes) {
            return false;
        }
        unsigned& words = neededWords[windowOf(source)][source.block()];
        words |= 1U << (byte / bytesInWord);
        if (vectorBytes == blockBytes) {
            // A vector of one block is not permuted, so it keeps all its words in place.
            words = (1U << wordsInBlock) - 1;
        }
        if (std::popcount(words) > wordsInBlock) {
            return false;
        }
    }

    // A block takes its words in order, so a word's slot is the number of needed words before it.
    for (const SourceByte& source : sources) {
        const int window = windowOf(source);
        const int byte = source.offset - starts[window];
        const int word = byte / bytesInWord;
        const unsigned wordsBefore = neededWords[window][source.block()] & ((1U << word) - 1);
        const int slot = std::popcount(wordsBefore);
        shuffles.starts[window][0] = starts[window];
        shuffles.words[window][(wordsInBlock * source.block()) + slot] = word;
        shuffles.byteIndices[source.step][window][source.laneByte] =
            static_cast<std::uint8_t>((bytesInWord * slot) + (byte % bytesInWord));
    }
    return true;
}

/// Plans four windows in which each block is loaded from its own place. Half a block is four pixels, and each half has
/// a pair of windows with 16 bytes in each. So this works for the planes that suitsBlockWindows() accepts.
void planBlockWindows(Shuffles& shuffles, std::span<const SourceByte> sources, int lanes) {
    for (auto& starts : shuffles.starts) {
        starts.fill(INT_MAX);
    }
    for (const SourceByte& source : sources) {
        const int firstOfPair = 2 * source.half();
        int& start = shuffles.starts[firstOfPair][source.block()];
        start = std::min(start, source.offset);
        shuffles.starts[firstOfPair + 1][source.block()] = start + blockBytes;
    }
    for (const SourceByte& source : sources) {
        const int firstOfPair = 2 * source.half();
        const int byte = source.offset - shuffles.starts[firstOfPair][source.block()];
        const int window = firstOfPair + (byte / blockBytes);
        shuffles.byteIndices[source.step].at(window)[source.laneByte] = static_cast<std::uint8_t>(byte % blockBytes);
    }
    if (lanes != kernels::maxLanes) {
        return;
    }
    // AVX-512 loads two whole vectors for a pair of windows instead, and permutes each block's words out of those.
    for (int window = 0; window < kernels::maxWindows; ++window) {
        const int pairStart = shuffles.starts[window & ~1][0];
        for (int word = 0; word < lanes / 2; ++word) {
            const int blockStart = shuffles.starts[window][word / wordsInBlock] - pairStart;
            shuffles.words[window][word] = (blockStart / bytesInWord) + (word % wordsInBlock);
        }
    }
}

/// Whether every four pixels are whole groups and whole 32-bit words, of at most two blocks.
bool suitsBlockWindows(const Plane& plane) {
    constexpr int pixelsInHalfBlock = lanesInBlock / 2;
    const int bytes = plane.groupBytes * pixelsInHalfBlock / plane.groupPixels;
    return pixelsInHalfBlock % plane.groupPixels == 0 && bytes % bytesInWord == 0 && bytes <= 2 * blockBytes;
}

/// Plans the fewest windows that hold all the bytes, and returns their number. Empty if no windows can.
std::optional<int> planWindows(Shuffles& shuffles, const Plane& plane, std::span<const SourceByte> sources, int lanes) {
    for (const int windows : {1, 2}) {
        // Loads that start on a word cross fewer cache lines, so those are tried first.
        for (const int alignment : {bytesInWord, 1}) {
            const bool isPlanned = planPermutedWindows(shuffles, sources, windows, alignment, lanes);
            if (isPlanned) {
                return windows;
            }
        }
    }
    if (!suitsBlockWindows(plane)) {
        return std::nullopt;
    }
    planBlockWindows(shuffles, sources, lanes);
    return kernels::maxWindows;
}

/// Where a 16-bit sample lies once two vectors of them are narrowed to one of bytes. Narrowing fills each block with
/// eight samples of the first vector, then eight of the second.
int offsetAfterNarrowing(int sample, int lanes) {
    const int vector = sample / lanes;
    const int block = sample % lanes / lanesInBlock;
    return (block * blockBytes) + (vector * lanesInBlock) + (sample % lanesInBlock);
}

} // namespace

std::vector<BitField> fieldsOf(const Plane& plane, Component component) {
    std::vector<BitField> fields;
    int high = plane.find(component)->depth - 1;
    while (high >= 0) {
        // One step serves every pixel, so the field ends where it first does in any sample.
        int low = 0;
        for (const Sample& sample : plane.samples()) {
            if (sample.component == component) {
                low = std::max(low, lowestBitOfField(sample, high));
            }
        }
        fields.push_back({component, high, low});
        high = low - 1;
    }
    return fields;
}

int pixelsInAdvance(const Plane& plane) {
    const int lanes = kernels::vectorLanes();
    return std::max(lanes / plane.groupPixels, 1) * plane.groupPixels;
}

std::optional<kernels::Gather> planGather(const Plane& plane, std::span<const BitField> fields, int topBit,
                                          int firstPixel) {
    const int lanes = kernels::vectorLanes();
    kernels::Gather gather{.shuffles = emptyShuffles(),
                           .advancePixels = pixelsInAdvance(plane),
                           .stepCount = static_cast<int>(fields.size())};
    gather.advanceBytes = gather.advancePixels / plane.groupPixels * plane.groupBytes;

    const std::optional<int> sharedHighByte = highByteOfSharedWord(plane, fields);
    const auto needsNoShift = [](const ByteSelector& selector) { return selector.multiplier == 1; };
    bool areWholeBytes = true;
    std::vector<GroupSelectors> steps;
    for (int step = 0; step < gather.stepCount; ++step) {
        const BitField& field = fields[step];
        const int bits = field.high - field.low + 1;
        gather.masks[step] = static_cast<std::uint16_t>(0xffff << (maxDepth - bits));
        gather.shiftsDown[step] = std::max(0, topBit - field.high);
        steps.push_back(selectorsOfGroup(plane, field, sharedHighByte));
        areWholeBytes = areWholeBytes && bits % 8 == 0 && std::ranges::all_of(steps.back(), needsNoShift);
    }
    if (sharedHighByte) {
        gather.extraction = kernels::Extraction::OneWord;
    } else if (areWholeBytes) {
        gather.extraction = kernels::Extraction::WholeBytes;
    }

    const std::vector<SourceByte> sources =
        sourceBytesOfVector(gather.shuffles, plane, steps, firstPixel, gather.advancePixels, lanes);
    const std::optional<int> windows = planWindows(gather.shuffles, plane, sources, lanes);
    if (!windows) {
        return std::nullopt;
    }
    gather.windows = *windows;
    return gather;
}

std::optional<kernels::Gather> planSwizzle(int pixelBytes, int sampleBytes, const Swizzle& swizzle) {
    constexpr int screenPixelBytes = 4;
    if (pixelBytes > screenPixelBytes * sampleBytes || pixelBytes % sampleBytes != 0) {
        // The kernel loads no more samples than it stores bytes.
        return std::nullopt;
    }
    const int lanes = kernels::vectorLanes();
    std::vector<SourceByte> sources;
    for (int byte = 0; byte < 2 * lanes; ++byte) {
        const int sampleInPixel = swizzle[byte % screenPixelBytes];
        if (sampleInPixel == opaqueSample) {
            continue;
        }
        const int pixel = byte / screenPixelBytes;
        const int sample = (pixel * pixelBytes / sampleBytes) + sampleInPixel;
        const int offset = sampleBytes == 1 ? sample : offsetAfterNarrowing(sample, lanes);
        sources.push_back({.laneByte = byte, .offset = offset});
    }
    kernels::Gather gather{.shuffles = emptyShuffles(), .advancePixels = lanes, .advanceBytes = lanes * pixelBytes};
    const bool isPlanned = planPermutedWindows(gather.shuffles, sources, 1, bytesInWord, lanes);
    if (!isPlanned) {
        return std::nullopt;
    }
    return gather;
}

const std::uint8_t* readableRow(const FrameView& view, int plane, int y, Bytes& spare) {
    const PlaneGeometry& rows = view.geometry().planes[plane];
    const std::int64_t needed = rows.rowBytes + kernels::maxOverRead;
    if (rows.isTiled()) {
        spare.resize(needed);
        const ByteSpan present = view.bytesOfRow(plane, y, 0, rows.rowBytes, spare);
        std::fill(spare.begin() + std::ssize(present), spare.end(), 0);
        return spare.data();
    }
    const ByteSpan bytes = view.bytesFromRow(plane, y);
    if (std::ssize(bytes) >= needed) {
        return bytes.data();
    }
    spare.assign(needed, 0);
    std::ranges::copy(bytes, spare.begin());
    return spare.data();
}

} // namespace framescope
