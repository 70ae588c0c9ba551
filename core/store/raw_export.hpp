#pragma once

#include "core/base/file.hpp"
#include "core/codec/decoder.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

/// One frame's bytes as they are, with a sidecar, so that the file opens with no options.
Status saveRawFrame(const Path& path, const Frame& frame, const Reading& reading);

/// A region in the frame's own format, widened to whole chroma samples or Bayer cells so that no value changes.
Status saveRawRegion(const Path& path, const FrameView& view, Region region);

/// After a raw file is replaced, a sidecar left from before would misread it. This rewrites one, but creates none.
Status updateSidecarIfPresent(const Path& path, const Reading& reading);

} // namespace framescope
