// Changes to a graph, as shell commands and as sentences.
#pragma once

#include "core/capture/media/editor.hpp"

namespace framescope {

/// Lines for media-ctl and v4l2-ctl that make the editor's changes. They give entities by their names, since the
/// numbers of nodes change from boot to boot. `mediaDevice` is a bus or a path. A format that the tools cannot name is
/// left out.
std::vector<std::string> commandsFor(const GraphEditor& editor, const std::string& mediaDevice);

/// A phrase for each link, routing table and pad that differs between two readings of one graph.
std::vector<std::string> differencesBetween(const MediaGraph& before, const MediaGraph& after);

} // namespace framescope
