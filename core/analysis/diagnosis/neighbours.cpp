#include "core/analysis/diagnosis/neighbours.hpp"

#include "core/codec/unpacker.hpp"

#include <algorithm>

namespace framescope::diagnosis {

std::vector<Neighbours> neighboursIn(const FrameView& view, std::optional<Component> only) {
    constexpr int rowsSampled = 140;    // Roughly; tuned for speed.
    constexpr int columnsSampled = 600; // Roughly; tuned for speed.
    const Format& format = view.format();
    // Both steps are odd, so that all Bayer colours are met.
    const int rowStep = std::max(1, view.size().height / rowsSampled) | 1;
    const int sampleStep = std::max(1, view.size().width / columnsSampled) | 1;
    std::vector<Neighbours> pairs;
    SampleRow row(view.size().width);
    for (const Component stored : format.storedComponents()) {
        if (stored == Component::A || stored != only.value_or(stored)) {
            continue;
        }
        const Unpacker unpacker(format, stored, Alignment::Value);
        const int subsampling = format.shapeOf(stored).pixelsServed;
        const int reach = stored == Component::Site ? 2 : subsampling;
        for (int y = rowStep / 2; y < view.size().height; y += rowStep) {
            unpacker.unpack(view, y, row);
            const std::uint16_t* values = row.data();
            const int end = view.completePixels(y);
            const int third = end / (3 * reach) * reach;
            for (int x = 0; x + reach < end; x += subsampling * sampleStep) {
                const int distantX = x + third < end ? x + third : x - third;
                pairs.push_back({.left = values[x], .right = values[x + reach], .distant = values[distantX]});
            }
        }
    }
    return pairs;
}

unsigned bitsEverSet(const std::vector<Neighbours>& pairs) {
    unsigned bits = 0;
    for (const Neighbours pair : pairs) {
        bits |= pair.left;
    }
    return bits;
}

} // namespace framescope::diagnosis
