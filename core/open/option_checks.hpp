// Every option is obeyed or refused.
#pragma once

#include "core/input/clip.hpp"
#include "core/input/source_request.hpp"

namespace framescope {

/// Fails for an option that the source cannot obey. Otherwise gives a note for each that has nothing to act on, such
/// as a matrix for RGB. `reading` is what the options came to. For a pipe or a device, `info` has what is known of it.
Result<std::vector<std::string>> checkOptions(const SourceRequest& request, const ClipInfo& info,
                                              const Reading& reading);

/// The part of that which needs a frame: a JPEG states its size, and marked frames have a length.
Status checkOptionsOnFrame(const SourceRequest& request, const ClipInfo& info, const Reading& reading,
                           const FrameView& view);

} // namespace framescope
