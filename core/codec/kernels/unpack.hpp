#pragma once

#include <array>
#include <cstdint>

namespace framescope::kernels {

/// Rows are unpacked in cycles of up to 32 pixels. A cycle is four blocks of 8, as byte shuffles span 16 bytes.
inline constexpr int cycleLanes = 32;
inline constexpr int blockLanes = 8;
inline constexpr int blockBytes = 16;
inline constexpr int cycleBlocks = cycleLanes / blockLanes;
inline constexpr int maxWindows = 4;

/// How to bring some consecutive bits of every pixel's sample into place: pick the two bytes that hold them,
/// multiply to shift them to the top, mask, and shift down.
struct UnpackStep {
    using LaneBytes = std::array<std::uint8_t, std::size_t{2} * cycleLanes>;
    static constexpr std::uint8_t noByte = 0x80;

    /// Each block picks from up to four windows of 16 source bytes.
    alignas(64) std::array<LaneBytes, maxWindows> picks{};
    alignas(64) std::array<std::uint16_t, cycleLanes> multipliers{};
    std::array<std::array<int, cycleBlocks>, maxWindows> windowStarts{};
    int windows = 1;
    int cyclePixels = cycleLanes;
    int cycleBytes = 0;
    std::uint16_t mask = 0;
    std::uint16_t flip = 0;
    int shiftDown = 0;
    bool addsToOutput = false;
};

/// Reads each cycle's windows whole, and writes 32 values for each cycle, however many pixels it has.
void unpack(const UnpackStep& step, const std::uint8_t* source, int cycles, std::uint16_t* values);

} // namespace framescope::kernels
