// The text that `media-ctl -p` prints, as people paste it into reports.
#pragma once

#include "core/capture/media/graph.hpp"

namespace framescope {

/// Far more than any board prints. A longer text is an error.
inline constexpr std::size_t maxMediaTextBytes = std::size_t{4} << 20;

struct MediaText {
    std::vector<MediaGraph> graphs;    ///< At least one. A loop over /dev/media* prints several.
    std::vector<std::string> warnings; ///< What was assumed, or was left out because it could not be read.
    bool isWhole = true; ///< False if the text is cut off, or lacks an entity or a link that it refers to.
};

/// Whether the text has an entity line of media-ctl's. Quick enough to ask of anything that is pasted.
bool looksLikeMediaText(std::string_view text);

/// The text may be in any encoding that `decodeText` knows, and have prose around it.
/// An entity that only a link names is stood in for by one with id 0, of kind Other, whose pads have no formats.
/// media-ctl prints neither a video node's format nor which sensor a lens belongs to, so the graph has neither.
Result<MediaText> parseMediaText(std::string_view text);

} // namespace framescope
