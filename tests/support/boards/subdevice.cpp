// What a sub-device does with formats and routes, unless its driver says otherwise.
#include "tests/support/boards/subdevice.hpp"

namespace framescope::test::boards {
namespace {

PadStream sinkOf(const StreamRoute& route) {
    return {route.sinkPad, route.sinkStream};
}

PadStream sourceOf(const StreamRoute& route) {
    return {route.sourcePad, route.sourceStream};
}

PadState stateWith(const WireFormat& format) {
    return {format, wholeOf(format), wholeOf(format)};
}

unsigned gapBetween(unsigned one, unsigned other) {
    return std::max(one, other) - std::min(one, other);
}

std::string textOf(const PadArea& area) {
    return fmt::format("({},{})/{}x{}", area.left, area.top, area.width, area.height);
}

} // namespace

PadArea wholeOf(const WireFormat& format) {
    return {0, 0, format.width, format.height};
}

PadArea fittedInto(PadArea area, const PadArea& bounds) {
    area.width = std::min(area.width, bounds.width);
    area.height = std::min(area.height, bounds.height);
    area.left = std::clamp(area.left, bounds.left, bounds.left + static_cast<int>(bounds.width - area.width));
    area.top = std::clamp(area.top, bounds.top, bounds.top + static_cast<int>(bounds.height - area.height));
    return area;
}

int logStatusOf(Entity& entity, const std::string& prefix) {
    entity.kernel->log(prefix + ": =================  START STATUS  =================");
    entity.logStatus();
    entity.kernel->log(prefix + ": ==================  END STATUS  ==================");
    return entity.hasStatus ? 0 : ENOTTY;
}

Subdevice::Subdevice(std::string entityName, unsigned entityFunction, std::vector<unsigned> padFlags,
                     const WireFormat& initialFormat)
    : Entity(std::move(entityName), entityFunction, std::move(padFlags)), m_initialFormat(initialFormat) {
    for (unsigned pad = 0; pad < pads.size(); ++pad) {
        active.pads[{pad, 0}] = stateWith(initialFormat);
    }
    defaults = active;
}

void Subdevice::describe(std::string& lines) const {
    for (const auto& [where, pad] : active.pads) {
        const WireFormat format = formatIn(active, where);
        lines += fmt::format("pad {}:{}/{} {:#x} {}x{} field {} colorspace {} crop {} compose {}\n", name, where.first,
                             where.second, format.code, format.width, format.height, format.field, format.colorspace,
                             textOf(pad.crop), textOf(pad.compose));
    }
    for (const StreamRoute& route : active.routes) {
        lines += fmt::format("route {} {}/{} -> {}/{} {}\n", name, route.sinkPad, route.sinkStream, route.sourcePad,
                             route.sourceStream, route.isActive ? "on" : "off");
    }
    if (rate != 0) {
        lines += fmt::format("interval {} 1/{}\n", name, rate);
    }
}

bool Subdevice::joins(unsigned sink, unsigned source) const {
    return !hasRoutes || std::ranges::any_of(active.routes, [&](const StreamRoute& route) {
        return route.isActive && route.sinkPad == sink && route.sourcePad == source;
    });
}

std::optional<unsigned> Subdevice::inputOf(unsigned source) const {
    for (unsigned pad = 0; pad < pads.size(); ++pad) {
        if (isSink(pad) && joins(pad, source)) {
            return pad;
        }
    }
    return std::nullopt;
}

int Subdevice::validate(const Link& link) {
    const auto* source = dynamic_cast<const Subdevice*>(link.source.entity);
    if (source == nullptr) {
        return 0;
    }
    for (const auto& entry : active.pads) {
        const auto [pad, stream] = entry.first;
        if (pad != link.sink.index) {
            continue;
        }
        if (!source->active.pads.contains({link.source.index, stream})) {
            kernel->log(fmt::format("{} {}: Dangling sink streams: mask {:#x}", graph->driver,
                                    graph->bus.substr(graph->bus.find(':') + 1), std::uint64_t{1} << stream));
            return EINVAL;
        }
        const WireFormat sent = source->activeFormat(link.source.index, stream);
        const WireFormat taken = activeFormat(pad, stream);
        const bool fieldsAgree = sent.field == taken.field || taken.field == V4L2_FIELD_NONE;
        if (sent.code != taken.code || sent.width != taken.width || sent.height != taken.height || !fieldsAgree) {
            return EPIPE;
        }
    }
    return 0;
}

WireFormat Subdevice::accepted(WireFormat format) const {
    if (!codes.empty() && !has(codes, format.code)) {
        format.code = codes.front();
    }
    format.width = std::clamp(format.width, least.width, most.width);
    format.height = std::clamp(format.height, least.height, most.height);
    format.field = V4L2_FIELD_NONE;
    return format;
}

const Mode& Subdevice::nearestMode(unsigned width, unsigned height) const {
    return *std::ranges::min_element(modes, {}, [&](const Mode& mode) {
        return std::uint64_t{gapBetween(mode.width, width)} + gapBetween(mode.height, height);
    });
}

int Subdevice::setFormat(SubdeviceState& state, PadStream where, WireFormat& format) {
    if (isLockedByStreaming && isActive(state) && kernel->isStreaming({this, where.first})) {
        return EBUSY;
    }
    if (!isSink(where.first)) {
        format = formatIn(state, where);
        return 0;
    }
    format = accepted(format);
    state.pads[where] = stateWith(format);
    for (const StreamRoute& route : state.routes) {
        if (route.isActive && sinkOf(route) == where) {
            state.pads[sourceOf(route)] = stateWith(format);
        }
    }
    for (unsigned pad = 0; pad < pads.size() && !hasRoutes; ++pad) {
        if (!isSink(pad)) {
            state.at(pad) = stateWith(format);
        }
    }
    return 0;
}

WireFormat Subdevice::formatIn(const SubdeviceState& state, PadStream where) const {
    return state.pads.at(where).format;
}

WireFormat Subdevice::activeFormat(unsigned pad, unsigned stream) const {
    return active.pads.contains({pad, stream}) ? formatIn(active, {pad, stream}) : WireFormat{.field = 0};
}

std::vector<unsigned> Subdevice::codesOf(SubdeviceState& state, unsigned pad) const {
    if (isSink(pad) || codes.empty() || !state.pads.contains({pad, 0})) {
        return codes;
    }
    return {state.at(pad).format.code};
}

int Subdevice::setRoutes(SubdeviceState& state, const std::vector<StreamRoute>& routes) {
    constexpr unsigned lastStream = 63;
    SubdeviceState next{.routes = routes};
    for (const StreamRoute& route : routes) {
        if (std::max(route.sinkPad, route.sourcePad) >= pads.size() || !isSink(route.sinkPad) ||
            isSink(route.sourcePad) || std::max(route.sinkStream, route.sourceStream) > lastStream) {
            return EINVAL;
        }
        // The core's check of the table counts inactive routes too.
        const bool merges = std::ranges::count(routes, sourceOf(route), sourceOf) > 1;
        const bool splits = std::ranges::count(routes, sinkOf(route), sinkOf) > 1;
        if (merges || (splits && !canSplitStream)) {
            return ENXIO;
        }
        if (route.isActive) {
            next.pads[sinkOf(route)] = stateWith(m_initialFormat);
            next.pads[sourceOf(route)] = stateWith(m_initialFormat);
        }
    }
    for (unsigned pad = 0; pad < pads.size(); ++pad) {
        if (isLockedByStreaming && isActive(state) && kernel->isStreaming({this, pad})) {
            return EBUSY;
        }
    }
    state = next;
    return 0;
}

void Subdevice::routeByDefault(const std::vector<StreamRoute>& routes) {
    hasRoutes = true;
    setRoutes(defaults, routes);
    active = defaults;
}

} // namespace framescope::test::boards
