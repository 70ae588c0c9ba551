// Finds the far end of each printed link. A name is not enough, since media-ctl cuts names short: on Jetson and Xilinx
// boards several entities then have the same one.
#pragma once

#include "core/capture/media/media_text_listing.hpp"

namespace framescope::mediactl {

/// The graph has the listing's entities, in its order and with all their pads. This adds each link once, and a stand-in
/// for each entity that only a link names. It fails if that makes more than `entityRoom` entities.
Status addLinks(MediaGraph& graph, const Listing& listing, std::size_t entityRoom, Doubts& doubts);

} // namespace framescope::mediactl
