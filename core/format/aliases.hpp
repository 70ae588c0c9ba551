#pragma once

// The same layouts as other projects name them.

#include "core/format/ecosystem.hpp"
#include "core/format/format.hpp"

#include <optional>

namespace framescope {

/// Whether the two put the same bits in the same places.
bool sameLayout(const Format& a, const Format& b);

/// Empty where that project has no name for the layout. A corrected format has the name of the layout it became.
std::string_view aliasOf(const Format& format, Ecosystem ecosystem);

/// "DRM XRGB8888", for each project that has a name.
std::vector<std::string> aliasListOf(const Format& format);

/// What a name means in one project.
struct Meaning {
    /// Empty for a spelling in common use that is no project's own.
    std::optional<Ecosystem> ecosystem;
    const Format* format = nullptr; ///< Null for a layout that the table lacks.
    std::string_view description;   ///< Of such a layout.
    double bitsPerPixel = 0;        ///< Of such a layout.

    [[nodiscard]] std::string_view project() const;
};

/// In any letter case. For DRM, fourccs count as names.
std::vector<Meaning> meaningsOf(std::string_view name);

} // namespace framescope
