#pragma once

#include "core/frame/frame_view.hpp"

#include <random>

namespace framescope::evaluation {

/// A camera's view of a photograph.
struct Scene {
    const FrameView* photo = nullptr;
    double zoom = 1; ///< The share of the photograph's width or height, whichever binds, that is in view.
    double left = 0; ///< Where the view lies in the room that this leaves, from 0 to 1.
    double top = 0;
    double exposure = 1;
    double noise = 0; ///< A standard deviation, as a share of the range.
    std::array<double, 3> gains{1, 1, 1};
    std::uint32_t seed = 0;
};

/// Draws everything that a case is made of from one seed.
class Dice {
public:
    /// No frame is wider than `maxWidth`, which is at least 320.
    Dice(std::uint32_t seed, const std::vector<FrameView>& photos, int maxWidth = maxSide)
        : m_generator(seed), m_photos(&photos), m_maxWidth(maxWidth) {}

    /// From `least` to `most`, both included. Not the standard distributions, which differ between libraries.
    int between(int least, int most) {
        return least + static_cast<int>(m_generator() % static_cast<std::uint32_t>(most - least + 1));
    }
    double real(double least, double most) { return least + ((most - least) * between(0, 9999) / 9999); }
    bool chance(double share) { return real(0, 1) < share; }

    template <class List>
    auto oneOf(const List& list) {
        return *std::next(std::begin(list), between(0, static_cast<int>(std::size(list)) - 1));
    }

    /// One of these space-separated names.
    const Format& formatAmong(std::string_view names);
    /// Every family is equally likely.
    const Format& anyFormat();
    /// Half are usual sizes, and half arbitrary multiples of 8 by 4.
    Size size();
    Scene scene(const Format& format);
    /// The next multiple of a usual alignment that lies beyond the row.
    std::int64_t paddedStride(const Layout& layout);
    Bytes noiseBytes(std::int64_t count);

private:
    Size anySize();

    std::mt19937 m_generator;
    const std::vector<FrameView>* m_photos;
    int m_maxWidth;
};

Bytes render(const Scene& scene, const Reading& reading);

/// An RGB24 photograph in other light: linear as a raw sensor gives it, at dusk, and at night with a few lamps.
std::vector<FrameView> inOtherLight(const FrameView& photo);

} // namespace framescope::evaluation
