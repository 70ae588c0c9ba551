#pragma once

#include "core/format/bit_map.hpp"
#include "core/format/layout.hpp"
#include "core/frame/frame.hpp"

#include <functional>

namespace framescope {

/// Like measure(), but refuses what cannot be written.
Result<Geometry> measureForWriting(const Layout& layout);

/// Like forEachBand(), with bands that share no stored row in any format.
void forEachPackingBand(Size size, const std::function<void(int first, int end)>& work);

/// Builds a frame's bytes from rows of values. Threads may fill different stored rows at once.
class Packer {
public:
    /// Free padding bits are set, so that a reader who takes them for alpha sees the picture. Other padding is zero.
    explicit Packer(Geometry geometry);

    /// Stores a component's row, given as one value for each pixel; each sample takes that of its first pixel.
    /// Call it once for each stored row. The samples that only fill the last group repeat the last pixel.
    void pack(Component stored, int y, const std::uint16_t* values);

    [[nodiscard]] Frame finish() &&;

private:
    struct SampleRuns {
        Sample sample;
        std::vector<BitRun> runs;
    };

    [[nodiscard]] Bytes inTiles() const;

    Geometry m_target;
    Geometry m_geometry; ///< Of `m_bytes`. Tiles are packed as plain rows first.
    std::vector<SampleRuns> m_samples;
    Bytes m_bytes;
};

} // namespace framescope
