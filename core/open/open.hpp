#pragma once

#include "core/input/clip.hpp"
#include "core/input/source_request.hpp"
#include "core/open/layout_choice.hpp"

namespace framescope {

/// For a file, a content or a pattern.
Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request);

/// Options that are meant for two sources skip a picture, unless the other is one too.
bool keepsOwnLayoutBesideAnother(const SourceRequest& request, const SourceRequest& other);

} // namespace framescope
