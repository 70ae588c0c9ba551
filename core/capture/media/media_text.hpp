// The text that `media-ctl -p` prints, as people paste it into reports.
#pragma once

#include "core/capture/media/graph.hpp"

namespace framescope {

struct MediaText {
    std::vector<MediaGraph> graphs;    ///< At least one. A loop over /dev/media* prints several.
    std::vector<std::string> warnings; ///< What was assumed, or was left out because it could not be read.
    bool isWhole = true; ///< False if the text is cut off, or lacks an entity or a link that it refers to.
};

/// Whether the text has an entity line of media-ctl's. Quick enough to ask of anything that is pasted.
bool looksLikeMediaText(std::string_view text);

Result<MediaText> parseMediaText(std::string_view text);

} // namespace framescope
