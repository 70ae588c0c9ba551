#include "core/format/relation.hpp"

#include "core/format/aliases.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/corrections.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace framescope {
namespace {

using Kind = Relation::Kind;

std::string labelOf(Kind kind) {
    return std::string(choiceFor(relationChoices, kind).label);
}

template <class Change>
Format withEachSample(Format format, Change change) {
    for (Plane& plane : format.planes()) {
        std::ranges::for_each(plane.samples(), [&](Sample& sample) { change(sample, plane); });
    }
    return format;
}

Format exchanged(Format format, Component first, Component second) {
    const auto exchange = [&](Component& component) {
        if (component == first) {
            component = second;
        } else if (component == second) {
            component = first;
        }
    };
    if (format.family == Family::Bayer) {
        std::ranges::for_each(format.filter.sites, exchange);
    }
    return withEachSample(format, [&](Sample& sample, const Plane& /*plane*/) { exchange(sample.component); });
}

Format withoutAlpha(Format format) {
    for (Plane& plane : format.planes()) {
        const auto removed = std::ranges::remove(plane.samples(), Component::A, &Sample::component);
        plane.sampleCount -= static_cast<int>(removed.size());
    }
    return format;
}

/// Reverses the bytes of each pixel. Groups of several pixels stay as they are.
Format bytesReversed(const Format& format) {
    return withEachSample(format, [](Sample& sample, const Plane& plane) {
        if (plane.groupPixels != 1) {
            return;
        }
        for (std::uint8_t& place : std::span(sample.place).first(sample.depth)) {
            const int byte = plane.groupBytes - 1 - (place / 8);
            place = static_cast<std::uint8_t>((8 * byte) + (place % 8));
        }
    });
}

/// Swaps the bytes of each 16-bit word. Formats of longer words stay as they are.
Format bytePairsSwapped(const Format& format) {
    if (format.planeSlots[0].wordBytes > 2) {
        return format;
    }
    return corrected(format, {.swapBytes = true}).value_or(format);
}

bool changesLeadTo(const std::vector<Kind>& changes, Format from, Format to) {
    for (const Kind change : changes) {
        switch (change) {
        case Kind::RedBlueExchanged: from = exchanged(from, Component::R, Component::B); break;
        case Kind::ChromaExchanged: from = exchanged(from, Component::Cb, Component::Cr); break;
        case Kind::BytesSwapped: from = bytePairsSwapped(from); break;
        case Kind::BytesReversed: from = bytesReversed(from); break;
        case Kind::AlphaForPadding:
            from = withoutAlpha(from);
            to = withoutAlpha(to);
            break;
        default: return false;
        }
    }
    return sameLayout(from, to);
}

/// Reversed bytes together with another reordering are harder to follow than a plain list of the bytes.
bool isEasyToFollow(const std::vector<Kind>& changes) {
    const auto reorderings = std::ssize(changes) - std::ranges::count(changes, Kind::AlphaForPadding);
    return reorderings <= 1 || std::ranges::count(changes, Kind::BytesReversed) == 0;
}

/// The fewest simple changes that turn one into the other, found by trying every subset of them.
std::optional<std::vector<Kind>> simpleChanges(const Format& first, const Format& second) {
    // Among equally short explanations, an earlier change is preferred.
    constexpr std::array candidates = {Kind::RedBlueExchanged, Kind::ChromaExchanged, Kind::BytesSwapped,
                                       Kind::BytesReversed, Kind::AlphaForPadding};
    std::optional<std::vector<Kind>> best;
    for (unsigned subset = 0; subset < 1U << candidates.size(); ++subset) {
        std::vector<Kind> changes;
        for (std::size_t index = 0; index < candidates.size(); ++index) {
            if (((subset >> index) & 1U) != 0) {
                changes.push_back(candidates[index]);
            }
        }
        const bool isShorter = !best || changes.size() < best->size();
        if (isShorter && isEasyToFollow(changes) && changesLeadTo(changes, first, second)) {
            best = changes;
        }
    }
    return best;
}

/// How far up its word every colour bit of the second lies from the first's, or 0 unless that is the same for all.
int commonShift(const Format& first, const Format& second) {
    std::set<int> shifts;
    for (int index = 0; index < first.planeCount; ++index) {
        const Plane& from = first.planeSlots[index];
        const Plane& to = second.planeSlots[index];
        if (from.groupBytes != to.groupBytes || from.groupPixels != to.groupPixels || from.wordBytes != to.wordBytes ||
            from.bigEndian || to.bigEndian) {
            return 0;
        }
        for (const Sample& sample : from.samples()) {
            if (sample.component == Component::A) {
                continue;
            }
            const Sample* counterpart = to.find(sample.component, sample.firstPixel);
            if (counterpart == nullptr) {
                return 0;
            }
            for (int bit = 0; bit < sample.depth; ++bit) {
                shifts.insert(counterpart->place[bit] - sample.place[bit]);
            }
        }
    }
    return shifts.size() == 1 ? *shifts.begin() : 0;
}

bool sameSamples(const Format& first, const Format& second) {
    return first.filter == second.filter &&
           std::ranges::all_of(withoutAlpha(first).storedComponents(), [&](Component component) {
               const ComponentShape a = first.shapeOf(component);
               const ComponentShape b = second.shapeOf(component);
               return a.depth == b.depth && a.pixelsServed == b.pixelsServed && a.rowsServed == b.rowsServed;
           });
}

bool samePlaces(const Format& first, const Format& second) {
    const auto anonymous = [](Format format) {
        format.filter = {};
        return withEachSample(format, [](Sample& sample, const Plane& /*plane*/) { sample.component = Component::Y; });
    };
    return sameLayout(anonymous(first), anonymous(second));
}

/// A relation whose sentence is the kind's label and then `detail`.
Relation relationWith(Kind kind, const std::string& detail = {}) {
    return {{kind}, labelOf(kind) + detail};
}

std::string contrastedSummaries(const Format& first, const Format& second) {
    return fmt::format(": {} against {}", summaryOf(first), summaryOf(second));
}

/// For formats with the same components, which no simple changes turn into each other.
Relation withinOneModel(const Format& first, const Format& second) {
    if (!sameSamples(first, second)) {
        const bool differOnlyInFilter = first.filter != second.filter && samePlaces(first, second);
        const Kind kind = differOnlyInFilter ? Kind::OtherFilter : Kind::OtherPrecision;
        return relationWith(kind, contrastedSummaries(first, second));
    }
    const int shift = first.planeCount == second.planeCount ? commonShift(first, second) : 0;
    const bool movesAlpha = first.has(Component::A) || second.has(Component::A);
    const auto firstBytes = byteListOf(first);
    const auto secondBytes = byteListOf(second);
    if (firstBytes && secondBytes && firstBytes != secondBytes &&
        std::ranges::is_permutation(split(*firstBytes, ","), split(*secondBytes, ","))) {
        std::string detail = fmt::format(": {} against {}", *firstBytes, *secondBytes);
        if (shift != 0) {
            detail += fmt::format(", so {} moves to the other end and the colour bits are shifted by {}",
                                  movesAlpha ? "alpha" : "the padding", std::abs(shift));
        }
        return relationWith(Kind::BytesReordered, detail);
    }
    if (shift != 0) {
        std::string detail =
            fmt::format(" by {}, {} in {}", std::abs(shift), shift > 0 ? "higher" : "lower", second.name);
        if (movesAlpha) {
            detail += ", with alpha at the other end";
        }
        return relationWith(Kind::Shifted, detail);
    }
    if (first.isTiled() || second.isTiled() || first.coding != second.coding ||
        first.topBitFlipped != second.topBitFlipped) {
        return relationWith(Kind::Repacked, contrastedSummaries(first, second));
    }
    if (first.bitsPerPixel() != second.bitsPerPixel()) {
        return relationWith(Kind::Repacked, fmt::format(": {:.4g} against {:.4g} bits a pixel", first.bitsPerPixel(),
                                                        second.bitsPerPixel()));
    }
    return relationWith(Kind::Repacked);
}

Relation relationWithoutNames(const Format& first, const Format& second) {
    if (sameLayout(first, second)) {
        std::string detail;
        if (first.storage != second.storage) {
            detail += " in a file; a driver delivers the M form in a buffer for each plane";
        }
        if (first.isFullRange != second.isFullRange) {
            detail += ", but only one of them is taken at full range";
        }
        if (first.alphaMeaning != second.alphaMeaning) {
            detail += ", but only one of them defines its alpha";
        }
        return relationWith(Kind::Identical, detail);
    }
    if (withoutAlpha(first).storedComponents() != withoutAlpha(second).storedComponents()) {
        const Kind kind = samePlaces(first, second) ? Kind::OtherMeaning : Kind::Unrelated;
        return relationWith(kind, contrastedSummaries(first, second));
    }
    const std::optional<std::vector<Kind>> kinds = simpleChanges(first, second);
    if (!kinds) {
        return withinOneModel(first, second);
    }
    std::vector<std::string> parts(kinds->size());
    std::ranges::transform(*kinds, parts.begin(), &labelOf);
    if (kinds->back() == Kind::AlphaForPadding) {
        parts.back() += fmt::format(" in {}", first.has(Component::A) ? first.name : second.name);
    }
    return {*kinds, joined(parts, ", and ")};
}

} // namespace

bool looksTheSame(const Format& first, const Format& second) {
    const auto asShown = [](const Format& format) {
        const Format opaque = withoutAlpha(format);
        // Depth is shown as luma.
        return format.has(Component::Z) ? exchanged(opaque, Component::Z, Component::Y) : opaque;
    };
    return first.bitsPerPixel() == second.bitsPerPixel() && first.isFullRange == second.isFullRange &&
           sameLayout(asShown(first), asShown(second));
}

bool areTwins(const Format& first, const Format& second) {
    if (first.bitsPerPixel() != second.bitsPerPixel() || first.model() != second.model()) {
        return false;
    }
    if (looksTheSame(first, second)) {
        return true;
    }
    const Format redForBlue = exchanged(first, Component::R, Component::B);
    return looksTheSame(exchanged(redForBlue, Component::Cb, Component::Cr), second);
}

const Format* exchangedAmong(std::span<const Format* const> twins, const Format& format) {
    const auto found = std::ranges::find_if(twins, [&](const Format* twin) { return !looksTheSame(*twin, format); });
    return found != twins.end() ? *found : nullptr;
}

Relation relationOf(const Format& first, const Format& second) {
    Relation relation = relationWithoutNames(first, second);
    relation.sentence = fmt::format("{} and {}: {}.", first.name, second.name, relation.sentence);
    return relation;
}

} // namespace framescope
