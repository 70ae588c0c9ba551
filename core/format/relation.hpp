#pragma once

#include "core/base/choices.hpp"
#include "core/format/format.hpp"

namespace framescope {

/// How the second of two layouts comes from the first, worked out from the table.
struct Relation {
    enum class Kind : std::uint8_t {
        Identical,
        BytesSwapped,
        BytesReversed,
        RedBlueExchanged,
        ChromaExchanged,
        AlphaForPadding,
        Shifted,
        BytesReordered,
        OtherFilter,
        OtherMeaning,
        Repacked,
        OtherPrecision,
        Unrelated,
    };

    std::vector<Kind> kinds; ///< Several where several simple changes combine.
    std::string sentence;
};

inline constexpr std::array<Choice<Relation::Kind>, 13> relationChoices = {{
    {Relation::Kind::Identical, "identical", "identical"},
    {Relation::Kind::BytesSwapped, "bytes-swapped", "bytes swapped in each 16-bit word"},
    {Relation::Kind::BytesReversed, "bytes-reversed", "bytes reversed in each pixel"},
    {Relation::Kind::RedBlueExchanged, "red-blue-exchanged", "red and blue exchanged"},
    {Relation::Kind::ChromaExchanged, "cb-cr-exchanged", "Cb and Cr exchanged"},
    {Relation::Kind::AlphaForPadding, "alpha-for-padding", "alpha in place of padding"},
    {Relation::Kind::Shifted, "shifted", "the same bits shifted"},
    {Relation::Kind::BytesReordered, "bytes-reordered", "the same bytes in another order"},
    {Relation::Kind::OtherFilter, "other-filter", "the same packing under another colour filter"},
    {Relation::Kind::OtherMeaning, "other-meaning", "the same bits with another meaning"},
    {Relation::Kind::Repacked, "repacked", "the same samples, differently packed"},
    {Relation::Kind::OtherPrecision, "other-precision", "the same components at another precision"},
    {Relation::Kind::Unrelated, "unrelated", "different components"},
}};

/// Whether the same bytes give the same opaque picture in both.
bool looksTheSame(const Format& first, const Format& second);

/// Whether they look the same, or would with red and blue, or Cb and Cr, exchanged.
bool areTwins(const Format& first, const Format& second);

/// The first of a format's twins that shows other colours, or null.
const Format* exchangedAmong(std::span<const Format* const> twins, const Format& format);

/// Neither format may be compressed.
Relation relationOf(const Format& first, const Format& second);

} // namespace framescope
