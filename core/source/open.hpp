#pragma once

#include "core/source/clip.hpp"
#include "core/source/file.hpp"

namespace framescope {

enum class SourceKind : std::uint8_t { File, Pattern, Pipe, Device };

/// Tells what a SOURCE argument names, without opening it.
SourceKind kindOfSource(const std::string& source);

/// A source and what the user said about it.
struct SourceRequest {
    std::string source;
    ReadOptions options;
    bool forceRaw = false; ///< Take the file's bytes as they are, whatever they or a sidecar seem to say.
};

/// For a file or a pattern.
Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request);

/// The user's options over the clip's own, over those in the file's name.
ReadOptions optionsFor(const SourceRequest& request, const ClipInfo& info);

} // namespace framescope
