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
    bool isSingle = false; ///< Leave out the files that are numbered after it.
    int radix = 0;         ///< Of a list of numbers that could be hex or decimal.
    /// If set, this is the file, and `source` only names it. For what was pasted or piped.
    std::shared_ptr<const File> content;
    bool isPasted = false; ///< The content is surely text.
    bool isCutOff = false; ///< The content is the start of a stream.
};

/// For a file, a content or a pattern.
Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request);

/// The user's options over the clip's own, over those in the file's name.
inline ReadOptions optionsFor(const SourceRequest& request, const ClipInfo& info) {
    return request.options.over(info.stated.over(info.named));
}

} // namespace framescope
