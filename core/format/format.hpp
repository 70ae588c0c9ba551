#pragma once

#include "core/format/mosaic.hpp"
#include "core/format/tiling.hpp"

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace framescope {

inline constexpr int maxPlanes = 4;
inline constexpr int maxDepth = 16;
inline constexpr int maxGroupBytes = 32;
inline constexpr int maxGroupSamples = 32;

/// One stored value in a plane's repeating group.
struct Sample {
    Component component = Component::Y;
    std::uint8_t firstPixel = 0;
    std::uint8_t pixels = 1; ///< How many pixels of the row it serves.
    std::uint8_t depth = 0;
    /// Where bit i of the value lies: 8 times the byte in the group, plus the bit in that byte.
    std::array<std::uint8_t, maxDepth> place{};

    [[nodiscard]] constexpr bool serves(int pixelInGroup) const {
        return pixelInGroup >= firstPixel && pixelInGroup < firstPixel + pixels;
    }
    bool operator==(const Sample&) const = default;
};

/// A plane is one group of bytes, repeated along each row.
struct Plane {
    int groupBytes = 0;
    int groupPixels = 0;
    int rowsServed = 1; ///< The vertical subsampling: picture rows for each stored row.
    int wordBytes = 1;
    bool bigEndian = false;
    int strideAlignment = 1; ///< A stride that is not given is the next multiple of this.
    Tiling tiling;
    int sampleCount = 0;
    std::array<Sample, maxGroupSamples> sampleSlots{};
    /// For each byte, the padding bits that must be zero. Other bits outside any sample may hold anything.
    std::array<std::uint8_t, maxGroupBytes> mustBeZero{};

    [[nodiscard]] constexpr std::span<const Sample> samples() const {
        return std::span(sampleSlots).first(sampleCount);
    }
    [[nodiscard]] constexpr std::span<Sample> samples() { return std::span(sampleSlots).first(sampleCount); }

    /// The sample of a component that serves a pixel of the group, or null.
    [[nodiscard]] constexpr const Sample* find(Component component, int pixelInGroup = 0) const {
        for (const Sample& sample : samples()) {
            if (sample.component == component && sample.serves(pixelInGroup)) {
                return &sample;
            }
        }
        return nullptr;
    }
    bool operator==(const Plane&) const = default;
};

enum class Family : std::uint8_t {
    Luma,
    Rgb,
    PackedYuv,
    SemiPlanarYuv,
    PlanarYuv,
    Bayer,
    Hsv,
    DepthStereo,
    TwoChannels,
    Compressed
};

enum class ColourModel : std::uint8_t { Grey, Rgb, Yuv, Hsv, Bayer };

enum class PlaneStorage : std::uint8_t {
    Consecutive,
    SeparateBuffers, ///< A driver delivers each plane in its own buffer; a file holds them one after another.
    /// Each row of the second plane follows the rows of the first that it serves. In columns, each column of the
    /// second plane follows that of the first.
    InterleavedRows,
};

enum class AlphaMeaning : std::uint8_t { Defined, Undefined, AlphaOrPadding };

/// What a stored value stands for, where that is not simply an amount of light.
enum class Coding : std::uint8_t { Plain, Inverted, ALaw, Dpcm, PaletteIndex, Confidence };

/// What one component of a format looks like, wherever it lies.
struct ComponentShape {
    int plane = -1;
    int depth = 0;
    int pixelsServed = 1; ///< The horizontal subsampling.
    int rowsServed = 1;   ///< The vertical subsampling.

    [[nodiscard]] bool exists() const { return plane >= 0; }
};

/// Those of the table and those that users type last as long as the program, so a pointer to one stands for it.
struct Format {
    std::string_view name;
    std::string_view notation; ///< Empty for a compressed format. Corrections leave it as it was.
    std::uint32_t fourcc = 0;  ///< Zero if it has none.
    Family family = Family::Luma;
    int planeCount = 0; ///< Zero for compressed formats.
    std::array<Plane, maxPlanes> planeSlots{};
    PlaneStorage storage = PlaneStorage::Consecutive;
    AlphaMeaning alphaMeaning = AlphaMeaning::Defined;
    FilterPattern filter;
    Coding coding = Coding::Plain;
    bool topBitFlipped = false; ///< Its samples are signed.
    bool isFullRange = false;   ///< Of Y'CbCr, unless the reading says otherwise.
    bool isInV4l2 = false;

    [[nodiscard]] constexpr std::span<const Plane> planes() const { return std::span(planeSlots).first(planeCount); }
    [[nodiscard]] constexpr std::span<Plane> planes() { return std::span(planeSlots).first(planeCount); }
    [[nodiscard]] constexpr bool isCompressed() const { return family == Family::Compressed; }
    [[nodiscard]] constexpr bool isTiled() const { return planeSlots[0].tiling.exists(); }

    [[nodiscard]] ColourModel model() const;
    [[nodiscard]] ComponentShape shapeOf(Component component) const;
    [[nodiscard]] bool has(Component component) const { return shapeOf(component).exists(); }
    /// The components in the table, in the order of the enum. A mosaic has only `Site`.
    [[nodiscard]] std::vector<Component> storedComponents() const;
    /// The components as users name them. A mosaic has its colours.
    [[nodiscard]] std::vector<Component> namedComponents() const;
    /// The bits in a sample of a named or a stored component.
    [[nodiscard]] int depthOf(Component component) const {
        return shapeOf(family == Family::Bayer ? Component::Site : component).depth;
    }
    /// The colour of a Bayer site; any other component is itself.
    [[nodiscard]] Component componentAt(Component stored, int x, int y) const;
    /// The depth of the components that black and white points apply to; the deepest, where they differ.
    [[nodiscard]] int toneDepth() const;
    /// The bits that turn a stored value of this component into the value read.
    [[nodiscard]] int flipMask(Component component) const;
    [[nodiscard]] double bitsPerPixel() const;
};

inline constexpr std::uint32_t bigEndianFourccBit = 1U << 31;

constexpr std::uint32_t makeFourcc(std::string_view code) {
    std::uint32_t fourcc = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        fourcc |= std::uint32_t{static_cast<unsigned char>(i < code.size() ? code[i] : ' ')} << (8 * i);
    }
    return fourcc;
}

/// The four characters alone, trailing spaces included. Four spaces for no fourcc.
std::string fourccCharacters(std::uint32_t fourcc);
/// As v4l2-ctl prints it, less the spaces: "Y16-BE".
std::string fourccLabel(std::uint32_t fourcc);

} // namespace framescope
