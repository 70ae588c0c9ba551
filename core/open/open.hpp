#pragma once

#include "core/input/clip.hpp"
#include "core/input/source_request.hpp"

namespace framescope {

/// For a file, a content or a pattern.
Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request);

/// The user's options over the clip's own, over those in the file's name.
inline ReadOptions optionsFor(const SourceRequest& request, const ClipInfo& info) {
    return request.options.over(info.stated.over(info.named));
}

} // namespace framescope
