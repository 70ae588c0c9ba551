#pragma once

#include "core/format/layout.hpp"

#include <algorithm>
#include <cstdlib>

namespace framescope {

/// The two subsampled values around a pixel, each named by the first pixel that it serves.
struct ChromaTaps {
    int first = 0;
    int second = 0;
    float secondShare = 0;
};

/// V4L2 sites chroma in the middle of the pixels that it serves.
inline ChromaTaps chromaTaps(int position, int pixelsServed, int length) {
    // Distances are in half pixels, since a middle may lie between two pixels.
    const int spacing = 2 * pixelsServed;
    const int fromFirstSample = std::max(0, (2 * position) + 1 - pixelsServed);
    const int first = fromFirstSample / spacing * pixelsServed;
    const int second = first + pixelsServed < length ? first + pixelsServed : first;
    return {first, second, static_cast<float>(fromFirstSample % spacing) / static_cast<float>(spacing)};
}

/// The taps down the picture. Each field has its own rows of chroma, so a row takes only those of its field.
inline ChromaTaps chromaRowTaps(const Geometry& geometry, int y, int rowsServed) {
    const int height = geometry.size.height;
    if (!hasFields(geometry.rowOrder)) {
        return chromaTaps(y, rowsServed, height);
    }
    const int parity = y % 2;
    const int fieldHeight = (height + 1 - parity) / 2;
    const ChromaTaps inField = chromaTaps(y / 2, rowsServed, fieldHeight);
    return {(2 * inField.first) + parity, (2 * inField.second) + parity, inField.secondShare};
}

/// Reflects about the edge pixel, which keeps the colour of a Bayer site.
inline int mirrored(int position, int length) {
    const int reflected = position >= length ? (2 * (length - 1)) - position : std::abs(position);
    return std::clamp(reflected, 0, length - 1);
}

} // namespace framescope
