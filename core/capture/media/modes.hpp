// What a sensor can deliver through a route. Drivers adjust a format instead of refusing it, and none tells what a
// whole route takes, so each candidate is set up on trial.
#pragma once

#include "core/capture/media/set_up.hpp"

namespace framescope {

/// One bus code of the sensor, with one way of converting it.
struct RouteMode {
    std::vector<std::uint32_t> codes; ///< For each hop.
    std::vector<std::uint32_t> fourccs;
    SizeOffer sizes; ///< As they arrive at the node, with no scaling asked for.
    /// The sensor's own size for each in the list.
    std::vector<Size> sensorSizes;
};

/// Those nearest to the present state come first.
std::vector<RouteMode> modesOf(const GraphEditor& editor, const Route& route);

/// What is wanted of a route. Whatever is empty stays as it is, if it can.
struct RouteRequest {
    std::optional<std::uint32_t> fourcc;
    std::optional<Size> size;
    std::optional<Field> field;
};

/// The plan that changes the least and delivers the format, in the nearest size. Nothing is changed.
Result<RoutePlan> planRoute(const GraphEditor& editor, const Route& route, const RouteRequest& request);

} // namespace framescope
