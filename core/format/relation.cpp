#include "core/format/relation.hpp"

#include "core/format/aliases.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/corrections.hpp"

#include <algorithm>
#include <bit>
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
        if (component == first || component == second) {
            component = component == first ? second : first;
        }
    };
    if (format.family == Family::Bayer) {
        std::ranges::for_each(format.filter, exchange);
    }
    return withEachSample(format, [&](Sample& sample, const Plane& /*plane*/) { exchange(sample.component); });
}

Format withoutAlpha(Format format) {
    for (Plane& plane : format.planes()) {
        plane.sampleCount -=
            static_cast<int>(std::ranges::remove(plane.samples(), Component::A, &Sample::component).size());
    }
    return format;
}

Format bytesReversed(const Format& format) {
    return withEachSample(format, [](Sample& sample, const Plane& plane) {
        for (std::uint8_t& place : std::span(sample.place).first(plane.groupPixels == 1 ? sample.depth : 0)) {
            place = static_cast<std::uint8_t>((8 * (plane.groupBytes - 1 - (place / 8))) + (place % 8));
        }
    });
}

/// The fewest simple changes that turn one into the other.
std::optional<std::vector<Kind>> simpleChanges(const Format& first, const Format& second) {
    // Among equally short explanations, an earlier change is preferred.
    constexpr std::array changes = {Kind::RedBlueExchanged, Kind::ChromaExchanged, Kind::BytesSwapped,
                                    Kind::BytesReversed, Kind::AlphaForPadding};
    std::optional<std::vector<Kind>> best;
    for (unsigned chosen = 0; chosen < 1U << changes.size(); ++chosen) {
        Format from = first;
        Format to = second;
        std::vector<Kind> kinds;
        for (unsigned rest = chosen; rest != 0; rest &= rest - 1) {
            switch (kinds.emplace_back(changes[std::countr_zero(rest)])) {
            case Kind::RedBlueExchanged: from = exchanged(from, Component::R, Component::B); break;
            case Kind::ChromaExchanged: from = exchanged(from, Component::Cb, Component::Cr); break;
            case Kind::BytesSwapped:
                from = from.planeSlots[0].wordBytes <= 2 ? corrected(from, {.swapBytes = true}).value_or(from) : from;
                break;
            case Kind::BytesReversed: from = bytesReversed(from); break;
            default: from = withoutAlpha(from); to = withoutAlpha(to);
            }
        }
        // Past one change of byte order and one other, the plain list of bytes is easier to follow.
        const auto reorderings = std::ranges::count_if(kinds, [](Kind kind) { return kind != Kind::AlphaForPadding; });
        const bool isClear = reorderings <= 1 || (chosen & 0b1000U) == 0;
        if (isClear && sameLayout(from, to) && (!best || kinds.size() < best->size())) {
            best = kinds;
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
            const Sample* twin = to.find(sample.component, sample.firstPixel);
            for (int bit = 0; sample.component != Component::A && bit < sample.depth; ++bit) {
                if (twin == nullptr) {
                    return 0;
                }
                shifts.insert(twin->place[bit] - sample.place[bit]);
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

Relation withinOneModel(const Format& first, const Format& second) {
    const auto relation = [](Kind kind, const std::string& detail) { return Relation{{kind}, labelOf(kind) + detail}; };
    const std::string summaries = fmt::format(": {} against {}", summaryOf(first), summaryOf(second));
    if (!sameSamples(first, second)) {
        return relation(first.filter != second.filter && samePlaces(first, second) ? Kind::OtherFilter
                                                                                   : Kind::OtherPrecision,
                        summaries);
    }
    const int shift = first.planeCount == second.planeCount ? commonShift(first, second) : 0;
    const bool movesAlpha = first.has(Component::A) || second.has(Component::A);
    const auto firstBytes = byteListOf(first);
    const auto secondBytes = byteListOf(second);
    if (firstBytes && secondBytes && std::ranges::is_permutation(split(*firstBytes, ","), split(*secondBytes, ","))) {
        const std::string rotation =
            shift != 0 ? fmt::format(", so {} moves to the other end and the colour bits are shifted by {}",
                                     movesAlpha ? "alpha" : "the padding", std::abs(shift))
                       : "";
        return relation(Kind::BytesReordered, fmt::format(": {} against {}{}", *firstBytes, *secondBytes, rotation));
    }
    if (shift != 0) {
        return relation(Kind::Shifted,
                        fmt::format(" by {}, {} in {}{}", std::abs(shift), shift > 0 ? "higher" : "lower", second.name,
                                    movesAlpha ? ", with alpha at the other end" : ""));
    }
    const bool differInSize = first.bitsPerPixel() != second.bitsPerPixel();
    return relation(Kind::Repacked, differInSize ? fmt::format(": {:.4g} against {:.4g} bits a pixel",
                                                               first.bitsPerPixel(), second.bitsPerPixel())
                                                 : "");
}

Relation relationWithoutNames(const Format& first, const Format& second) {
    if (sameLayout(first, second)) {
        std::string remark = first.storage != second.storage
                                 ? " in a file; a driver delivers the M form in a buffer for each plane"
                                 : "";
        remark += first.alphaMeaning != second.alphaMeaning ? ", but only one of them defines its alpha" : "";
        return {{Kind::Identical}, labelOf(Kind::Identical) + remark};
    }
    if (withoutAlpha(first).storedComponents() != withoutAlpha(second).storedComponents()) {
        const Kind kind = samePlaces(first, second) ? Kind::OtherMeaning : Kind::Unrelated;
        return {{kind}, fmt::format("{}: {} against {}", labelOf(kind), summaryOf(first), summaryOf(second))};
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
    const auto plain = [](const Format& format) {
        return exchanged(withoutAlpha(format), Component::Z, format.has(Component::Z) ? Component::Y : Component::Z);
    };
    return first.bitsPerPixel() == second.bitsPerPixel() && sameLayout(plain(first), plain(second));
}

bool areTwins(const Format& first, const Format& second) {
    return first.bitsPerPixel() == second.bitsPerPixel() && first.model() == second.model() &&
           (looksTheSame(first, second) ||
            looksTheSame(exchanged(exchanged(first, Component::R, Component::B), Component::Cb, Component::Cr),
                         second));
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
