#pragma once

// One loader to a file. Each gives nothing for a file that is not of its kind, and an error for one that is damaged.

#include "core/base/file.hpp"
#include "core/frame/frame_record.hpp"
#include "core/input/clip.hpp"

#include <functional>

namespace framescope::loaders {

/// Enough of a file's start for any header.
inline constexpr std::int64_t startBytes = 1 << 16;

struct LoaderInput {
    const File* file = nullptr;
    ByteSpan start;
    ReadOptions known; ///< From the user, a sidecar and the file's name.
    ReadOptions given; ///< The same without the name, which a header outweighs.
    int radix = 0;
    bool isText = false; ///< Known without looking.

    /// Zero unless the layout is known.
    [[nodiscard]] std::int64_t frameBytes() const;
    /// Whether the file, taken as raw, is a whole number of frames.
    [[nodiscard]] bool fitsAsRaw() const;
    /// The file's name, then the problem.
    [[nodiscard]] tl::unexpected<Error> refuse(std::string_view kind, const Error& problem) const;
};

struct Loaded {
    ClipInfo info;
    std::vector<FrameRecord> records;
    std::optional<File> unpacked; ///< To read instead of the file.
};

using Loader = Result<std::optional<Loaded>>(const LoaderInput& input);
Loader loadY4m;
Loader loadStreamDump;
Loader loadNpy;
Loader loadGzip;
Loader loadText;
/// Not a container, but known the same way: by the file's length.
Loader loadGstreamerRows;

/// Each row is rounded up to 4 bytes. In 4:2:0, and in planar 4:2:2 of over 8 bits, the height is made even too.
Layout asGstreamerLaysOut(Layout layout);

} // namespace framescope::loaders
