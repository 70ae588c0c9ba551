#pragma once

#include "core/base/file.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

enum class SourceKind : std::uint8_t { File, Pattern, Pipe, Device };

/// Tells what a SOURCE argument names, without opening it.
SourceKind kindOfSource(const std::string& source);

/// What the user said about a camera, beside its format.
struct CameraChoices {
    std::string sensor;           ///< The entity to capture from, where several can feed the node.
    bool keepsPipeline = false;   ///< No link, route or pad of the media controller may change.
    bool marksAllBuffers = false; ///< Otherwise only the first frames are checked for unwritten bytes.

    bool operator==(const CameraChoices&) const = default;
};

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
    /// Set where a preset has filled gaps in the options: what they were before.
    std::optional<ReadOptions> typed;
    CameraChoices camera;

    /// What the user asked for outright, which must be obeyed or refused. A preset's values apply where they can.
    [[nodiscard]] const ReadOptions& typedOptions() const { return typed ? *typed : options; }
};

} // namespace framescope
