#pragma once

// A gather is the table's description of a plane, turned into the shuffles that bring its bits into 16-bit lanes.
//
// Byte shuffles stay within blocks of 16 bytes, so 32-bit words are first moved into the blocks that need them. Lanes
// are in *split order*: block n has the nth four pixels of the vector's first half, then those of its second half.
// Screen pixels are twice as wide, and come out of that order with no further moves between blocks.

#include <array>
#include <cstdint>
#include <vector>

namespace framescope::kernels {

inline constexpr int blockBytes = 16;
inline constexpr int maxVectorBytes = 64;
inline constexpr int maxLanes = maxVectorBytes / 2;
inline constexpr int maxWindows = 4;
inline constexpr int maxSteps = 3;
/// How far past a row's last byte a kernel may read: a vector of the widest pixels, and one more load.
inline constexpr int overreach = (8 * maxLanes) + maxVectorBytes;

/// 16-bit lanes in a vector of the target in use. A gather serves only that target.
int vectorLanes();

/// The shuffles for one vector of pixels.
struct alignas(maxVectorBytes) Shuffles {
    static constexpr std::uint8_t noByte = 0x80;

    /// A window is a vector's load, with its words then moved. Of four windows, each draws on two loads.
    std::array<std::array<std::int32_t, maxVectorBytes / 4>, maxWindows> words{};
    /// For each step and window, the two bytes that hold each lane's bits.
    std::array<std::array<std::array<std::uint8_t, maxVectorBytes>, maxWindows>, maxSteps> picks{};
    /// For each step, what shifts those bits to the top.
    std::array<std::array<std::uint16_t, maxLanes>, maxSteps> multipliers{};
    /// Where each window starts. Four windows may be loaded block by block instead, and use the second index.
    std::array<std::array<int, maxVectorBytes / blockBytes>, maxWindows> starts{};
};

/// The work that a gather's steps can spare themselves.
enum class Picking : std::uint8_t {
    Bits,       ///< None.
    WholeBytes, ///< Nothing needs to be shifted or masked.
    OneWord,    ///< All steps pick the same two bytes.
};

/// Each step takes some consecutive bits of one component's samples.
struct Gather {
    Shuffles shuffles;
    /// From one vector to the next. Groups that do not fit a vector evenly are taken one at a time.
    int advancePixels = 0;
    int advanceBytes = 0;
    int windows = 1;
    int stepCount = 0;
    std::array<std::uint16_t, maxSteps> masks{};
    std::array<int, maxSteps> shiftsDown{}; ///< From the top to the bits' place in the value.
    Picking picking = Picking::Bits;
};

/// One or two steps of one component, for whole vectors. The values are combined with `flip`, or added to those there.
struct UnpackPass {
    Gather gather;
    int firstPixel = 0; ///< A group that is longer than a vector takes several passes.
    std::uint16_t flip = 0;
    bool addsToOutput = false;
};

void unpack(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values);

} // namespace framescope::kernels
