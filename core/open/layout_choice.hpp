// Which layout wins: the one rule for the command line, the window and the library.
#pragma once

#include "core/input/clip.hpp"
#include "core/input/source_request.hpp"

namespace framescope {

/// Where the format and the size came from, the strongest first.
enum class LayoutOrigin : std::uint8_t {
    Stated,     ///< By the user, or else by a sidecar or a header.
    Remembered, ///< From the last time that the window showed the file.
    FileName,
    SameAsA, ///< From the source that it is compared with.
    Guessed,
    Assumed, ///< Nothing says.
};

/// A reading from outside the source. Its origin says how much it weighs.
struct FallbackReading {
    Reading reading;
    LayoutOrigin origin = LayoutOrigin::Remembered;
};

struct LayoutChoice {
    ReadOptions options; ///< They lack the format or the size if the origin is Assumed.
    LayoutOrigin origin = LayoutOrigin::Stated;
};

LayoutChoice chooseLayout(const SourceRequest& request, const ClipInfo& info,
                          const std::optional<FallbackReading>& fallback = std::nullopt);

/// The same, for callers that cannot guess.
inline ReadOptions optionsFor(const SourceRequest& request, const ClipInfo& info) {
    return chooseLayout(request, info).options;
}

/// A warning if the layout leaves bytes over, where that is the only sign that it may be wrong: the user has not
/// stated it, or has not seen the bytes, which came from text.
std::optional<std::string> leftOverWarning(const Clip& clip, const Layout& layout, LayoutOrigin origin);

} // namespace framescope
