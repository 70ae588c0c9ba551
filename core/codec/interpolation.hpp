#pragma once

#include <algorithm>

namespace framescope {

/// The two subsampled values around a pixel, each named by the first pixel that it serves.
struct ChromaTaps {
    int first = 0;
    int second = 0;
    float secondShare = 0;
};

/// V4L2 sites chroma in the middle of the pixels that it serves.
inline ChromaTaps chromaTaps(int position, int pixelsServed, int length) {
    const int halfPixels = std::max(0, (2 * position) + 1 - pixelsServed);
    const int first = halfPixels / (2 * pixelsServed) * pixelsServed;
    const int second = first + pixelsServed < length ? first + pixelsServed : first;
    return {first, second, static_cast<float>(halfPixels % (2 * pixelsServed)) / static_cast<float>(2 * pixelsServed)};
}

/// Reflects about the edge pixel, which keeps the colour of a Bayer site.
inline int mirrored(int position, int length) {
    const int reflected = position >= length ? (2 * (length - 1)) - position : std::abs(position);
    return std::clamp(reflected, 0, length - 1);
}

} // namespace framescope
