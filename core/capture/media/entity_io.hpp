// Reading and setting one entity through its node.
#pragma once

#include "core/capture/media/editor.hpp"

namespace framescope {

/// Beside the state that is in force, a sub-device keeps a scratch copy for each descriptor.
enum class Which : std::uint8_t { Active, Scratch };

/// Asks a sub-device to show its streams. A kernel without that interface then shows stream 0 alone.
void optIntoStreams(const Node& subDevice);

/// Reads the routing table and the pads. Of a video node it reads the format, if that is the end of a pipeline.
void readEntity(const Node& node, Which which, Entity& entity);
/// Gives the node this state, as far as its driver goes along. What is right already is left alone.
void writeEntity(const Node& node, Which which, const Entity& entity);

/// These fail with Unsupported where the driver refuses the change as such.
Status writeRouting(const Node& subDevice, Which which, const std::vector<InnerRoute>& routes);
Status writeSelection(const Node& subDevice, Which which, const SelectionChange& change);
/// Returns what was granted.
Result<PadFormat> writePadFormat(const Node& subDevice, Which which, const FormatChange& change);
Result<PadFormat> writeNodeFormat(const Node& videoNode, Which which, const PadFormat& format);

std::vector<std::uint32_t> listBusCodes(const Node& subDevice, StreamId source);
SizeOffer listPadSizes(const Node& subDevice, StreamId source, std::uint32_t code);
std::vector<std::uint32_t> listFourccs(const Node& videoNode, std::uint32_t code);

/// Whether another descriptor holds a video node's buffers, as it does while it streams.
bool isHeldByAnother(const Node& videoNode);

} // namespace framescope
