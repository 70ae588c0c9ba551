#pragma once

// What the table is made from.

#include "core/format/ecosystem.hpp"

#include <string>
#include <vector>

namespace framescope::rows {

enum class Origin : std::uint8_t { V4l2, Elsewhere };

struct Row {
    std::string name;
    std::string code; ///< Its fourcc, with "-BE" after it for a big-endian one. Empty if it has none.
    std::string notation;
    Origin origin = Origin::V4l2;
};

/// A name in another project, of the row that has this notation.
struct Alias {
    Ecosystem ecosystem = Ecosystem::Drm;
    std::string name;
    std::string notation;
    bool isFourcc = false;
};

/// The formats that cameras and codecs commonly deliver.
std::vector<Row> usualRows();

/// Families of rarer formats. A row whose notation an earlier one has is the same format, and adds only its aliases.
struct RareRows {
    std::vector<Row> rows;
    std::vector<Alias> aliases;
};
const RareRows& rareRows();

struct Subsampling {
    int across = 1;
    int down = 1;
};

/// Nothing for full resolution.
std::string clauseFor(Subsampling chroma);
std::string twoPlanes(const std::string& luma, const std::string& chromaPlane, Subsampling chroma);

/// How a sample lies in a word of its own.
struct SampleWord {
    int depth = 8;
    bool isBigEndian = false;
    bool isAtTop = false;

    /// A plane with a word for each of these components, which stand between spaces. `x` is a word of padding.
    [[nodiscard]] std::string plane(std::string_view components) const;
    /// A plane for each of them. Those of chroma are subsampled.
    [[nodiscard]] std::string planes(std::string_view components, Subsampling chroma = {}) const;
};

inline constexpr std::array<std::string_view, 4> bayerOrders = {"BGGR", "GBRG", "GRBG", "RGGB"};
std::string withMosaic(const std::string& luma, std::string_view order);

} // namespace framescope::rows
