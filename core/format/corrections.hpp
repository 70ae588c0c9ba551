#pragma once

#include "core/base/choices.hpp"
#include "core/base/error.hpp"
#include "core/format/format.hpp"

#include <optional>
#include <utility>
#include <vector>

namespace framescope {

/// Parts of each word that are stored in reverse, as after a bus or a DMA engine of another width. Words count from the
/// start of the frame. Each value is the mask that turns a byte's offset into that of the place where it is stored.
enum class Reordering : std::uint8_t { None = 0, Halves32 = 2, Bytes32 = 3, Halves64 = 4, Quarters64 = 6, Bytes64 = 7 };

inline constexpr std::array<Choice<Reordering>, 6> reorderingChoices = {{
    {Reordering::None, "none", "As stored"},
    {Reordering::Halves32, "halves32", "Halves of 32 bits"},
    {Reordering::Bytes32, "bytes32", "Bytes of 32 bits"},
    {Reordering::Halves64, "halves64", "Halves of 64 bits"},
    {Reordering::Quarters64, "quarters64", "Quarters of 64 bits"},
    {Reordering::Bytes64, "bytes64", "Bytes of 64 bits"},
}};

/// Ways in which stored bytes depart from their format. They apply in the order of the members.
struct Corrections {
    bool swapBytes = false;
    std::optional<int> bits;
    std::optional<int> shift;
    std::vector<std::pair<int, int>> swapBits;
    bool isSigned = false;
    std::optional<FilterPattern> mosaic;
    /// This one comes first, and is the geometry's to apply, since words need not start with a group.
    Reordering reordering = Reordering::None;

    bool operator==(const Corrections&) const = default;
};

/// Whether swapped bytes can be said by rewriting the plane's group.
bool canSwapBytesIn(const Plane& plane);

/// The format as the bytes really are. Only the table changes, so every bit keeps its true place in the source.
Result<Format> corrected(Format format, const Corrections& corrections);

} // namespace framescope
