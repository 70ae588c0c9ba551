#include "core/codec/probe.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/plain_decoder.hpp"
#include "core/codec/samples.hpp"

namespace framescope {
namespace {

std::optional<ProbedTile> tileAt(const PlaneGeometry& plane, RowPlace place) {
    if (!plane.isTiled()) {
        return std::nullopt;
    }
    const Tiling& size = plane.tiles.tiling;
    const TilePlace tile{place.byte / size.bytes, place.row / size.rows};
    return ProbedTile{tile, plane.tiles.indexOf(tile), {place.row % size.rows, place.byte % size.bytes}};
}

void probePlane(const FrameView& view, int planeIndex, Probe& probe) {
    const Format& format = view.format();
    const Plane& plane = format.planeSlots[planeIndex];
    const int pixel = probe.x % plane.groupPixels;
    const std::int64_t inRow = std::int64_t{probe.x / plane.groupPixels} * plane.groupBytes;
    const PlaneGeometry& rows = view.geometry().planes[planeIndex];
    const int row = view.geometry().storedRow(planeIndex, probe.y);
    Bytes spare;
    const ByteSpan present = view.bytesOfRow(planeIndex, probe.y, inRow, plane.groupBytes, spare);
    const std::vector<BitRole> roles = bitMap(format, planeIndex, probe.x - pixel, probe.y);

    ProbedGroup group{.plane = planeIndex,
                      .firstX = probe.x - pixel,
                      .pixels = plane.groupPixels,
                      .wordBytes = plane.wordBytes,
                      .wordOrder = bytesInWordOrder(plane),
                      .tile = tileAt(rows, {row, inRow})};
    for (int index = 0; index < plane.groupBytes; ++index) {
        ProbedByte& byte = group.bytes.emplace_back();
        const std::int64_t offset = rows.offsetOf({row, inRow + index});
        byte.position = view.positionOf(offset);
        byte.offset = view.storedOffset(offset);
        if (index < std::ssize(present)) {
            byte.value = present[index];
        }
        std::copy_n(roles.begin() + (std::ptrdiff_t{8} * index), 8, byte.roles.begin());
    }
    for (const Sample& sample : plane.samples()) {
        if (!sample.serves(pixel)) {
            continue;
        }
        ProbedComponent component{.component = format.componentAt(sample.component, probe.x, probe.y),
                                  .depth = sample.depth,
                                  .value = readSample(view, sample.component, probe.x, probe.y),
                                  .runs = runsOf(sample),
                                  .invertedBits = format.flipMask(sample.component)};
        for (const int place : std::span(sample.place).first(sample.depth)) {
            component.bits.push_back({group.bytes[place / 8].position, place % 8});
            group.bytes[place / 8].ownBits |= static_cast<std::uint8_t>(1 << (place % 8));
        }
        probe.components.push_back(std::move(component));
    }
    probe.groups.push_back(std::move(group));
}

std::vector<std::string> notesOn(const FrameView& view, const Probe& probe) {
    std::vector<std::string> notes;
    for (const ProbedGroup& group : probe.groups) {
        if (const std::optional<ProbedTile>& place = group.tile) {
            notes.push_back(fmt::format("Plane {}: tile {} ({} across, {} down), at its row {}, byte {}.",
                                        group.plane + 1, place->index, place->tile.column, place->tile.row,
                                        place->within.row, place->within.byte));
        }
    }
    if (view.frame().isDecoded) {
        notes.emplace_back("These values are decoded, not stored: the source holds them in an encoded form.");
    }
    if (view.frame().isUnpacked && !view.frame().isDecoded) {
        notes.emplace_back(
            "The file holds these bytes as text or compressed. Their positions count in what is decoded from it.");
    }
    if (!probe.rgb) {
        notes.emplace_back("The frame ends before some of this pixel's bytes.");
    }
    const auto hasStrayBits = [](const ProbedGroup& group) {
        return std::ranges::any_of(group.bytes, [](const ProbedByte& byte) { return byte.strayBits() != 0; });
    };
    if (std::ranges::any_of(probe.groups, hasStrayBits)) {
        notes.emplace_back("Padding that must be zero is set. The format or the byte order may be wrong.");
    }
    if (view.format().topBitFlipped) {
        notes.emplace_back("Read as signed: each value's top bit is the inverse of the stored bit.");
    }
    if (view.format().coding == Coding::Inverted) {
        notes.emplace_back("Zero is stored for white, so each bit of a value is the inverse of the stored one.");
    }
    if (std::string caveat = caveatOf(view.format()); !caveat.empty()) {
        notes.push_back(std::move(caveat));
    }
    return notes;
}

} // namespace

std::uint8_t ProbedByte::strayBits() const {
    int mustBeZero = 0;
    for (int bit = 0; bit < 8; ++bit) {
        if (roles[bit].kind == BitRole::Kind::ZeroPadding) {
            mustBeZero |= 1 << bit;
        }
    }
    return static_cast<std::uint8_t>(value.value_or(0) & mustBeZero);
}

std::string ProbedComponent::binary() const {
    std::vector<std::string> parts;
    parts.reserve(runs.size());
    for (const BitRun& run : runs) {
        if (value) {
            const int runValue = (*value >> run.lowBitInValue) & largestValue(run.length);
            parts.push_back(fmt::format("{:0{}b}", runValue, run.length));
        } else {
            parts.emplace_back(run.length, '?');
        }
    }
    return joined(parts, " ");
}

std::string ProbedComponent::hex() const {
    return value ? fmt::format("0x{:0{}X}", *value, divideUp(depth, 4)) : "";
}

Result<Probe> probePixel(const FrameView& view, const Display& display, int x, int y) {
    if (!view.size().contains(x, y)) {
        return fail(ErrorCode::BadArgument, "Pixel {},{} is outside the {} frame. Use 0 to {} for X and 0 to {} for Y.",
                    x, y, toText(view.size()), view.size().width - 1, view.size().height - 1);
    }
    Probe probe{.x = x, .y = y};
    for (int plane = 0; plane < view.format().planeCount; ++plane) {
        probePlane(view, plane, probe);
    }
    std::ranges::sort(probe.components, {}, &ProbedComponent::component);
    if (std::ranges::all_of(probe.components,
                            [](const ProbedComponent& component) { return component.value.has_value(); })) {
        const Colour colour = plainColour(view, Shading(view.format(), view.colorimetry(), display), x, y);
        probe.rgb = {quantised(colour.red, 255), quantised(colour.green, 255), quantised(colour.blue, 255)};
    }
    probe.notes = notesOn(view, probe);
    probe.isDecoded = view.frame().isDecoded || view.frame().isUnpacked || view.format().topBitFlipped ||
                      view.format().coding == Coding::Inverted;
    return probe;
}

} // namespace framescope
