#pragma once

#include "core/codec/shading.hpp"
#include "core/format/bit_map.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

struct ProbedByte {
    std::int64_t position = 0;         ///< From the start of the source.
    std::int64_t offset = 0;           ///< Among the frame's bytes.
    std::optional<std::uint8_t> value; ///< Empty past the end of the frame.
    std::array<BitRole, 8> roles{};    ///< By bit number.
    std::uint8_t ownBits = 0;          ///< The bits that make this pixel.

    /// Must-be-zero padding that is set.
    [[nodiscard]] std::uint8_t strayBits() const;
};

/// Where a group starts, in a tiled plane.
struct ProbedTile {
    TilePlace tile;
    std::int64_t index = 0; ///< How many tiles of the plane are stored before it.
    RowPlace within;
};

/// The whole group that holds a pixel, in one plane.
struct ProbedGroup {
    int plane = 0;
    int firstX = 0;
    int pixels = 0;
    int wordBytes = 1;
    std::vector<ProbedByte> bytes;
    std::vector<int> wordOrder;
    std::optional<ProbedTile> tile;
};

struct BitPlace {
    std::int64_t byte = 0;
    int bit = 0;

    bool operator==(const BitPlace&) const = default;
};

struct ProbedComponent {
    Component component = Component::Y;
    int depth = 0;
    std::optional<int> value;
    std::vector<BitPlace> bits; ///< By bit of the value.
    std::vector<BitRun> runs;
    int invertedBits = 0; ///< The bits of the value that are the inverse of the stored ones.

    /// The value in binary, with a space wherever its bits lie apart: "10011001 00".
    [[nodiscard]] std::string binary() const;
    [[nodiscard]] std::string hex() const;
};

/// One pixel, bit by bit.
struct Probe {
    int x = 0;
    int y = 0;
    std::vector<ProbedGroup> groups;
    std::vector<ProbedComponent> components;
    std::optional<std::array<int, 3>> rgb; ///< As displayed. Empty if a component is missing.
    std::vector<std::string> notes;
    /// False only if the file's bits at the places given are, as they stand, the bits of the values.
    bool isDecoded = false;
};

Result<Probe> probePixel(const FrameView& view, const Display& display, int x, int y);

} // namespace framescope
