#pragma once

#include "core/format/aliases.hpp"
#include "core/store/commands.hpp"

#include <string>

namespace framescope {

/// A frame as a tool that reads raw video must be told of it.
struct RawInput {
    std::string formatName; ///< The tool's own.
    Geometry geometry;      ///< With each plane where it lies in this frame, which a driver's buffers may decide.
    std::int64_t skippedBytes = 0; ///< Before the first frame to show.
    std::int64_t frameBytes = 0;   ///< From one frame to the next. The frames of a file are taken to have no gaps.
};

/// Fails for whatever keeps any such tool from showing our picture. Each tool then has limits of its own.
Result<RawInput> rawInputFor(Ecosystem tool, const CommandSubject& subject);

} // namespace framescope
