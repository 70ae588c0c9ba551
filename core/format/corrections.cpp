// A correction leaves the frame's bytes alone, and rewrites the format's list of where each bit lies. A place is
// 8 * byte + bit within the group. For Y10, whose sample has places 0 to 9:
//
//     --swap-bytes       8 9 10 11 12 13 14 15 0 1
//     --shift 6          6 7 8 9 10 11 12 13 14 15
//     --swap-bits 0,1    1 0 2 3 4 5 6 7 8 9

#include "core/format/corrections.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// Moves every bit of the group, padding included, from `place` to `move(place)`.
template <class Move>
void moveBits(Plane& plane, Move move) {
    for (Sample& sample : plane.samples()) {
        for (int bit = 0; bit < sample.depth; ++bit) {
            sample.place[bit] = static_cast<std::uint8_t>(move(sample.place[bit]));
        }
    }
    const auto before = std::exchange(plane.mustBeZero, {});
    for (int place = 0; place < 8 * plane.groupBytes; ++place) {
        const int isZero = (before[place / 8] >> (place % 8)) & 1;
        plane.mustBeZero[move(place) / 8] |= static_cast<std::uint8_t>(isZero << (move(place) % 8));
    }
}

void doubleGroup(Plane& plane) {
    const Plane single = plane;
    for (Sample sample : single.samples()) {
        sample.firstPixel = static_cast<std::uint8_t>(sample.firstPixel + single.groupPixels);
        for (int bit = 0; bit < sample.depth; ++bit) {
            sample.place[bit] = static_cast<std::uint8_t>(sample.place[bit] + (8 * single.groupBytes));
        }
        plane.sampleSlots.at(plane.sampleCount++) = sample;
    }
    std::copy_n(single.mustBeZero.begin(), single.groupBytes, plane.mustBeZero.begin() + single.groupBytes);
    plane.groupBytes *= 2;
    plane.groupPixels *= 2;
}

void swapPlaneBytes(Plane& plane) {
    if (plane.groupBytes % 2 != 0) {
        doubleGroup(plane);
    }
    const int swappedBytes = plane.wordBytes == 4 ? 4 : 2;
    moveBits(plane, [&](int place) { return place ^ (8 * (swappedBytes - 1)); });
    if (plane.wordBytes == swappedBytes) {
        plane.bigEndian = !plane.bigEndian;
    } else {
        plane.wordBytes = 1;
    }
}

/// The places of the bits that a sample may be shifted within, lowest first: its word if it has one to itself.
std::vector<std::uint8_t> containerOf(const Plane& plane, const Sample& sample) {
    if (plane.wordBytes > 2 || plane.sampleCount * plane.wordBytes != plane.groupBytes ||
        sample.depth > 8 * plane.wordBytes) {
        return {sample.place.begin(), sample.place.begin() + sample.depth};
    }
    const int wordBits = 8 * plane.wordBytes;
    const int wordStart = sample.place[0] / wordBits * wordBits;
    std::vector<std::uint8_t> places(wordBits);
    for (int bit = 0; bit < wordBits; ++bit) {
        places[bit] = static_cast<std::uint8_t>(wordStart + (plane.bigEndian ? bit ^ (wordBits - 8) : bit));
    }
    return places;
}

Status realignSamples(Plane& plane, const Corrections& corrections, std::string_view formatName) {
    const int shift = corrections.shift.value_or(0);
    for (Sample& sample : plane.samples()) {
        if (sample.component == Component::A) {
            continue;
        }
        const std::vector<std::uint8_t> container = containerOf(plane, sample);
        const auto room = static_cast<int>(container.size());
        const int bits = corrections.bits.value_or(std::min<int>(sample.depth, room - std::clamp(shift, 0, room)));
        if (shift < 0 || bits < 1 || shift > room || bits > room - shift) {
            return fail(ErrorCode::BadLayout,
                        "{} bits shifted by {} do not fit in the {} bits that hold a sample of {}. "
                        "Use at least 1 bit, and keep bits plus shift within {}.",
                        bits, shift, room, formatName, room);
        }
        for (const std::uint8_t place : container) {
            plane.mustBeZero[place / 8] &= static_cast<std::uint8_t>(~(1 << (place % 8)));
        }
        sample.depth = static_cast<std::uint8_t>(bits);
        sample.place = {};
        std::copy_n(container.begin() + shift, bits, sample.place.begin());
    }
    return {};
}

/// Samples of 8 bits or more cross a bus whole. Shallower ones are packed first, so the bus carries bytes.
Status swapBusLines(Format& format, int first, int second) {
    const bool busCarriesSamples = format.toneDepth() >= 8;
    const int lines = busCarriesSamples ? format.toneDepth() : 8;
    if (first == second || std::min(first, second) < 0 || std::max(first, second) >= lines) {
        return fail(ErrorCode::BadLayout,
                    "Bits {} and {} of {} cannot be swapped. Name two different bits from 0 to {}.", first, second,
                    format.name, lines - 1);
    }
    for (Plane& plane : format.planes()) {
        if (!busCarriesSamples) {
            moveBits(plane, [&](int place) {
                const int byteStart = place / 8 * 8;
                if (place % 8 == first) {
                    return byteStart + second;
                }
                if (place % 8 == second) {
                    return byteStart + first;
                }
                return place;
            });
            continue;
        }
        for (Sample& sample : plane.samples()) {
            if (sample.component != Component::A && sample.depth > std::max(first, second)) {
                std::swap(sample.place[first], sample.place[second]);
            }
        }
    }
    return {};
}

Status applyMosaic(Format& format, const FilterPattern& filter) {
    const std::vector<Component> components = format.storedComponents();
    if (components != std::vector{Component::Y} && components != std::vector{Component::Site}) {
        return fail(ErrorCode::BadLayout, "{} cannot have a mosaic. Choose a Bayer format, or one of luma alone.",
                    format.name);
    }
    for (Sample& sample : format.planeSlots[0].samples()) {
        sample.component = Component::Site;
    }
    format.family = Family::Bayer;
    format.filter = filter;
    return {};
}

} // namespace

bool canSwapBytesIn(const Plane& plane) {
    return plane.groupBytes % 2 == 0 ||
           (2 * plane.groupBytes <= maxGroupBytes && 2 * plane.sampleCount <= maxGroupSamples);
}

Result<Format> corrected(Format format, const Corrections& corrections) {
    for (Plane& plane : format.planes()) {
        if (corrections.swapBytes && !canSwapBytesIn(plane)) {
            return fail(ErrorCode::BadLayout, "The group of {} is too long for its bytes to be swapped.", format.name);
        }
        if (corrections.swapBytes) {
            swapPlaneBytes(plane);
        }
        if (corrections.bits || corrections.shift) {
            FS_CHECK(realignSamples(plane, corrections, format.name));
        }
    }
    for (const auto& [first, second] : corrections.swapBits) {
        FS_CHECK(swapBusLines(format, first, second));
    }
    format.topBitFlipped = format.topBitFlipped || corrections.isSigned;
    if (corrections.mosaic) {
        FS_CHECK(applyMosaic(format, *corrections.mosaic));
    }
    return format;
}

} // namespace framescope
