#pragma once

#include "core/format/format.hpp"

#include <optional>
#include <string>
#include <vector>

namespace framescope {

/// What one bit of a group holds.
struct BitRole {
    enum class Kind : std::uint8_t { FreePadding, ZeroPadding, Value };

    Kind kind = Kind::FreePadding;
    Component component = Component::Y;
    int pixel = 0; ///< The first pixel of the group that the sample serves.
    int bit = 0;   ///< Within the sample's value.

    [[nodiscard]] bool isPadding() const { return kind != Kind::Value; }
    /// "Y1.9", "0" or "x".
    [[nodiscard]] std::string label() const;
    bool operator==(const BitRole&) const = default;
};

/// The role of each bit of a plane's group, by its place. Bayer sites take their colours from the group at x, y.
std::vector<BitRole> bitMap(const Format& format, int plane, int x = 0, int y = 0);

/// For each byte of a group, the bits outside any colour sample: padding and alpha.
std::array<std::uint8_t, maxGroupBytes> spareBitsOf(const Plane& plane);

/// The bytes of a group with the most significant byte of each word first.
std::vector<int> bytesInWordOrder(const Plane& plane);

/// Consecutive bits of a sample that lie side by side in one byte.
struct BitRun {
    int byte = 0;
    int lowBitInByte = 0;
    int lowBitInValue = 0;
    int length = 0;
};

/// A sample's runs, from its highest bits down.
std::vector<BitRun> runsOf(const Sample& sample);

/// One byte from its highest bit down: "000000, Y1 9..8". `roles` is indexed by bit number.
std::string runsText(const std::array<BitRole, 8>& roles);

/// "B,G,R,A", if the format is one plane of whole bytes.
std::optional<std::string> byteListOf(const Format& format);

/// "in tiles of 16 bytes by 32 rows".
std::string tilingText(const Tiling& tiling);

/// "10-bit luma", "8-bit Y'CbCr 4:2:0, 2 planes".
std::string summaryOf(const Format& format);

/// What a reader of this format must know and the bits do not show, or nothing.
std::string caveatOf(const Format& format);

} // namespace framescope
