// From one open file to its frames.
#pragma once

#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"
#include "core/input/source_request.hpp"

namespace framescope {

/// Takes off whatever the file's content shows to be around its frames. `info` has what is known beforehand.
Result<std::shared_ptr<const Clip>> openByContent(File file, const SourceRequest& request, ClipInfo info);

/// Takes the bytes as they are.
Result<std::shared_ptr<const Clip>> openAsRaw(File file, const SourceRequest& request, ClipInfo info,
                                              std::vector<FrameRecord> records = {});

} // namespace framescope
