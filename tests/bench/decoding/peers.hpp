#pragma once

#include "core/frame/frame_view.hpp"

#include <functional>

namespace framescope::bench {

struct Peer {
    std::string_view name;
    std::function<void()> decode;
};

/// Each library that can turn the view into 32-bit pixels, set up for its fastest way on one thread.
std::vector<Peer> peersFor(const FrameView& view, std::uint32_t* pixels);

} // namespace framescope::bench
