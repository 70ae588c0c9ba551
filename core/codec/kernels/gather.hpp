#pragma once

// A gather brings a plane's samples from their stored bytes into the 16-bit lanes of a vector, one pixel a lane. It is
// only data, made from the format table by gather_plan.cpp, which has a worked example. For each vector of pixels, a
// kernel does this with it:
//
//     1. Load a vector of stored bytes. This is a *window*. Wide pixels need two or four windows.
//     2. Permute the window's 32-bit words, so that each 16-byte *block* holds the bytes of its own pixels. A byte
//        shuffle cannot cross from one block to another.
//     3. For each *step*, which takes one bit field of one component: shuffle the field's bytes into each lane,
//        multiply to shift the field to the top of the lane, and mask off the other bits.
//
// The lanes are in *split order*: block n has the nth four pixels of the vector's first half, then the nth four of its
// second half. Screen pixels are twice as wide as lanes, and come out of that order with no move between blocks.

#include <array>
#include <cstdint>

namespace framescope::kernels {

inline constexpr int blockBytes = 16;
inline constexpr int lanesInBlock = blockBytes / 2;
inline constexpr int bytesInWord = 4;
inline constexpr int wordsInBlock = blockBytes / bytesInWord;
inline constexpr int maxVectorBytes = 64;
inline constexpr int maxLanes = maxVectorBytes / 2;
inline constexpr int maxWindows = 4;
inline constexpr int maxSteps = 3;
/// How far past a row's last byte a kernel may read: a vector of the widest pixels, and one more load.
inline constexpr int maxOverRead = (8 * maxLanes) + maxVectorBytes;

/// 16-bit lanes in a vector of the target in use. A gather serves only that target.
int vectorLanes();

/// The shuffles for one vector of pixels.
struct alignas(maxVectorBytes) Shuffles {
    /// The byte index that gives zero.
    static constexpr std::uint8_t noByte = 0x80;

    /// For each window, the loaded word that goes to each place. Four windows under AVX-512 each draw on two loads.
    std::array<std::array<std::int32_t, maxVectorBytes / bytesInWord>, maxWindows> words{};
    /// For each step and window, the byte of the same block that goes to each byte of the lanes.
    std::array<std::array<std::array<std::uint8_t, maxVectorBytes>, maxWindows>, maxSteps> byteIndices{};
    /// For each step, the power of two that shifts each lane's field to its top. AVX2 has no such shift by lane.
    std::array<std::array<std::uint16_t, maxLanes>, maxSteps> multipliers{};
    /// The byte at which each window is loaded. With four windows, each block has a start of its own.
    std::array<std::array<int, maxVectorBytes / blockBytes>, maxWindows> starts{};
};

/// How the steps extract their fields. Simple formats let a kernel leave out some of the work.
enum class Extraction : std::uint8_t {
    ShiftAndMask, ///< Each step shuffles, shifts and masks.
    WholeBytes,   ///< The fields are whole bytes, as in YUYV, so each step only shuffles.
    OneWord,      ///< The fields share one 16-bit word, as in RGB565, so one shuffle serves all steps.
};

struct Gather {
    Shuffles shuffles;
    /// From one vector to the next. Lanes beyond the last whole group are not used.
    int advancePixels = 0;
    int advanceBytes = 0;
    int windows = 1;
    int stepCount = 0;
    std::array<std::uint16_t, maxSteps> masks{};
    std::array<int, maxSteps> shiftsDown{}; ///< From the top of the lane to the field's place in the value.
    Extraction extraction = Extraction::ShiftAndMask;
};

/// One or two steps of one component. A component with more fields takes several passes.
struct UnpackPass {
    Gather gather;
    int firstPixel = 0;        ///< A group that is longer than a vector takes a pass for each vector of it.
    std::uint16_t flip = 0;    ///< The bits to invert in each value, in a component's first pass.
    bool addsToOutput = false; ///< Set in later passes, whose bits join those that are in `values` already.
};

/// Writes a row's values in picture order, in whole vectors.
void unpack(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values);

} // namespace framescope::kernels
