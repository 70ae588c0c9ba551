#pragma once

#include "app/options.hpp"
#include "core/codec/display.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope::app {

struct DisplayArguments {
    Display display;
    std::optional<int> black;
    std::optional<int> white;
    bool autoFit = false;

    /// Fails if they do not suit the frame's format.
    [[nodiscard]] Result<Display> displayFor(const FrameView& view) const;
    bool operator==(const DisplayArguments&) const = default;
};

void addDisplayOptions(CLI::App& parser, DisplayArguments& arguments);

} // namespace framescope::app
