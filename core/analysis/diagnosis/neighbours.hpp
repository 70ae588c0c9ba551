#pragma once

#include "core/frame/frame_view.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace framescope::diagnosis {

/// Two samples of one component that lie side by side.
struct Neighbours {
    std::uint16_t left = 0;
    std::uint16_t right = 0;
    std::uint16_t distant = 0; ///< For comparison, one from a third of a row away.
};

/// With fewer pairs than this, their statistics say nothing. Tuned.
inline constexpr std::size_t minNeighbours = 1000;

/// Neighbours from rows all over the frame, at the same places under any corrections. Alpha is left out.
std::vector<Neighbours> neighboursIn(const FrameView& view, std::optional<Component> only = std::nullopt);

/// The bits that are set in any left sample.
unsigned bitsEverSet(const std::vector<Neighbours>& pairs);

} // namespace framescope::diagnosis
