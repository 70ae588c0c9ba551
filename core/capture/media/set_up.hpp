// Makes a route valid: its links, its routing tables, and then the formats from the sensor outwards.
#pragma once

#include "core/capture/media/editor.hpp"
#include "core/capture/media/routes.hpp"

namespace framescope {

/// What a route is to be set to. Whatever is empty stays as it is, or follows the pad before it.
struct RoutePlan {
    std::vector<std::uint32_t> codes; ///< The bus code for each hop.
    std::optional<Size> sensorSize;
    std::optional<Field> field;
    std::optional<Size> size; ///< For a scaler, if the route has one.
    std::optional<std::uint32_t> fourcc;
    /// Also sets what is right already, so that the changes alone are a whole recipe.
    bool setsEverything = false;
};

/// The step of the hop that leaves the route's last sub-device that may scale.
std::optional<std::size_t> scalerStepOf(const MediaGraph& graph, const Route& route);

/// The links and the routing tables alone.
Status connectRoute(GraphEditor& editor, const Route& route, bool setsEverything = false);

/// Gives a sink pad a format, and lets the source pads behind it follow. Fails if the pad does not take it.
Status feedSink(GraphEditor& editor, const Hop& hop);

/// A side branch that cannot be made to agree is switched off. After a failure, the changes so far stand.
Status setUpRoute(GraphEditor& editor, const Route& route, const RoutePlan& plan);

} // namespace framescope
