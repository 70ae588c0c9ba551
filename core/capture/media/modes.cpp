#include "core/capture/media/modes.hpp"

#include "core/base/text.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/format/table.hpp"

#include <algorithm>

namespace framescope {
namespace {

using CodeChain = std::vector<std::uint32_t>;

template <class T>
void appendIfNew(std::vector<T>& list, const T& value) {
    if (std::ranges::count(list, value) == 0) {
        list.push_back(value);
    }
}

/// The codes that a source pad's sinks are set to.
std::vector<std::uint32_t> codesAwaitedFrom(const MediaGraph& graph, StreamId source) {
    std::vector<std::uint32_t> codes;
    for (const Link& link : graph.links) {
        const PadFormat* taken =
            link.source == source.pad && link.isEnabled ? graph.format({link.sink, source.stream}) : nullptr;
        if (taken != nullptr && !graph.entityOf(link.sink).isVideoNode()) {
            codes.push_back(taken->code);
        }
    }
    return codes;
}

/// The codes that a source pad grants: the one that it has, then those that would change least behind it, then the
/// rest. A pad without a format gives the code `unknown`.
std::vector<std::uint32_t> grantedCodes(GraphEditor& trial, StreamId source, std::uint32_t unknown) {
    if (trial.graph().format(source) == nullptr) {
        return {unknown};
    }
    PadFormat format = *trial.graph().format(source);
    std::vector<std::uint32_t> granted{format.code};
    std::vector<std::uint32_t> candidates = codesAwaitedFrom(trial.graph(), source);
    std::ranges::move(trial.codesOf(source), std::back_inserter(candidates));
    for (const std::uint32_t code : candidates) {
        format.code = code;
        if (trial.apply(FormatChange{source, format}) && trial.graph().format(source)->code == code) {
            appendIfNew(granted, code);
        }
    }
    return granted;
}

/// Finds the bus codes that can follow one another along a route.
class ChainSearch {
public:
    ChainSearch(const GraphEditor& connected, const Route& route) : m_connected(&connected), m_route(&route) {}

    /// For each code of the sensor, one chain to each code that can arrive at the node.
    std::vector<CodeChain> run() {
        std::vector<CodeChain> all;
        for (const std::uint32_t sensorCode : grantedCodes(*m_connected->trial(), m_route->hops.front().source, 0)) {
            std::vector<CodeChain> chains{{sensorCode}};
            for (std::size_t step = 1; step < m_route->hops.size(); ++step) {
                chains = lengthened(chains, step);
            }
            std::ranges::move(chains, std::back_inserter(all));
        }
        return all;
    }

private:
    std::vector<CodeChain> lengthened(const std::vector<CodeChain>& chains, std::size_t step) {
        std::vector<CodeChain> longer;
        std::set<std::uint32_t> reached;
        for (const CodeChain& chain : chains) {
            for (const std::uint32_t code : codesAfter(chain, step)) {
                // Some sub-devices let their output be given any Bayer order, though they pass the mosaic as it is.
                const bool keepsOrder = withBayerOrderOf(code, chain.back()) == code;
                if (keepsOrder && reached.insert(code).second) {
                    longer.push_back(chain);
                    longer.back().push_back(code);
                }
            }
        }
        return longer;
    }

    /// What the entity before this step can make of the chain's last code.
    const std::vector<std::uint32_t>& codesAfter(const CodeChain& chain, std::size_t step) {
        const auto [entry, isNew] = m_outputs.try_emplace({step, chain.back()});
        if (!isNew) {
            return entry->second;
        }
        const std::unique_ptr<GraphEditor> trial = m_connected->trial();
        for (std::size_t earlier = 0; earlier < step; ++earlier) {
            if (!passes(*trial, m_route->hops[earlier], chain[earlier])) {
                return entry->second;
            }
        }
        entry->second = grantedCodes(*trial, m_route->hops[step].source, chain.back());
        return entry->second;
    }

    /// Only the code must get through here. Sizes are tried later, on the whole route.
    static bool passes(GraphEditor& trial, const Hop& hop, std::uint32_t code) {
        const MediaGraph& graph = trial.graph();
        if (graph.format(hop.source) == nullptr || graph.format(hop.sink) == nullptr) {
            return true;
        }
        PadFormat format = *graph.format(hop.source);
        if (format.code != code) {
            format.code = code;
            static_cast<void>(trial.apply(FormatChange{hop.source, format}));
        }
        static_cast<void>(feedSink(trial, hop));
        return graph.format(hop.sink)->code == code;
    }

    const GraphEditor* m_connected;
    const Route* m_route;
    std::map<std::pair<std::size_t, std::uint32_t>, std::vector<std::uint32_t>> m_outputs;
};

/// What arrives at the node under a plan.
struct Arrival {
    std::uint32_t sensorCode = 0;
    PadFormat given; ///< By the last sub-device.
    std::optional<std::uint32_t> fourcc;
};

Result<Arrival> arrivalUnder(const GraphEditor& editor, const Route& route, const RoutePlan& plan) {
    const std::unique_ptr<GraphEditor> trial = editor.trial();
    FS_CHECK(setUpRoute(*trial, route, plan));
    const PadFormat* given = trial->graph().format(route.hops.back().source);
    const PadFormat* taken = trial->graph().format(route.hops.back().sink);
    const PadFormat* sent = trial->graph().format(route.hops.front().source);
    return Arrival{.sensorCode = sent != nullptr ? sent->code : 0,
                   .given = given != nullptr ? *given : PadFormat{},
                   .fourcc = taken != nullptr ? std::optional(taken->code) : std::nullopt};
}

/// A sensor lists a range without its step, so that is found by asking for a little more than the least.
Size stepOfRange(const GraphEditor& editor, const Route& route, const CodeChain& codes, Size smallest) {
    constexpr int largestStep = 64;
    Size step;
    for (int more = 1; more <= largestStep && (step.width == 0 || step.height == 0); more *= 2) {
        const Size asked{smallest.width + more, smallest.height + more};
        const Result<Arrival> arrival = arrivalUnder(editor, route, {.codes = codes, .sensorSize = asked});
        if (arrival && step.width == 0 && arrival->given.size.width == asked.width) {
            step.width = more;
        }
        if (arrival && step.height == 0 && arrival->given.size.height == asked.height) {
            step.height = more;
        }
    }
    return {std::max(step.width, 1), std::max(step.height, 1)};
}

std::optional<RouteMode> modeOf(GraphEditor& connected, const Route& route, const CodeChain& codes) {
    const SizeOffer offered = connected.sizesOf(route.hops.front().source, codes.front());
    std::vector<std::optional<Size>> sensorSizes(offered.sizes.begin(), offered.sizes.end());
    if (sensorSizes.empty()) {
        sensorSizes.emplace_back();
    }
    RouteMode mode{.codes = codes, .fourccs = connected.fourccsFor(route.node(), codes.back())};
    for (const std::optional<Size>& size : sensorSizes) {
        const Result<Arrival> arrival = arrivalUnder(connected, route, {.codes = codes, .sensorSize = size});
        if (arrival && arrival->sensorCode == codes.front() && arrival->given.code == codes.back()) {
            mode.sizes.sizes.push_back(arrival->given.size);
            mode.sensorSizes.push_back(size.value_or(arrival->given.size));
        }
    }
    if (mode.sensorSizes.empty()) {
        return std::nullopt;
    }
    if (offered.range && offered.sizes.empty()) {
        mode.sizes = {.range = offered.range};
        mode.sizes.range->step = stepOfRange(connected, route, codes, offered.range->smallest);
        mode.sensorSizes.clear();
    }
    return mode;
}

/// The size to ask of the sensor so that `size` arrives: its own mode for it, or else the least that a scaler can
/// reduce.
std::optional<Size> sensorSizeFor(const RouteMode& mode, std::optional<Size> size, bool hasScaler) {
    const std::vector<Size>& sizes = mode.sizes.sizes;
    if (!size || sizes.empty()) {
        return size;
    }
    const auto distance = [&](Size each) {
        const bool isTooSmall = hasScaler && (each.width < size->width || each.height < size->height);
        return std::pair(isTooSmall, std::abs(each.width - size->width) + std::abs(each.height - size->height));
    };
    return mode.sensorSizes[std::ranges::min_element(sizes, {}, distance) - sizes.begin()];
}

/// Flipping a sensor changes its Bayer order, and nothing else of the format.
bool differInBayerOrderAlone(std::uint32_t a, std::uint32_t b) {
    const Format* first = formatWithFourcc(a);
    const Format* second = formatWithFourcc(b);
    return first != nullptr && second != nullptr && first->family == Family::Bayer && second->family == Family::Bayer &&
           first->planeSlots == second->planeSlots;
}

/// The fourcc itself if a mode has it, or else the same in another Bayer order.
Result<std::uint32_t> deliverableFourcc(const MediaGraph& graph, const Route& route,
                                        const std::vector<RouteMode>& modes, std::uint32_t wanted) {
    std::vector<std::uint32_t> fourccs;
    for (const RouteMode& mode : modes) {
        for (const std::uint32_t fourcc : mode.fourccs) {
            appendIfNew(fourccs, fourcc);
        }
    }
    if (std::ranges::count(fourccs, wanted) != 0) {
        return wanted;
    }
    const auto flipped =
        std::ranges::find_if(fourccs, [&](std::uint32_t fourcc) { return differInBayerOrderAlone(fourcc, wanted); });
    if (flipped != fourccs.end()) {
        return *flipped;
    }
    std::vector<std::string> names(fourccs.size());
    std::ranges::transform(fourccs, names.begin(), &nameOfFourcc);
    return fail(ErrorCode::Unsupported, "{} does not offer the format {} from the sensor {}. Choose one of: {}.",
                inQuotes(graph.entities[route.node()].node), nameOfFourcc(wanted), graph.nameOf(route.sensor()),
                joined(names, ", "));
}

/// Plans in the modes that can deliver the fourcc.
std::vector<RoutePlan> plansInModes(const MediaGraph& graph, const Route& route, std::vector<RouteMode> modes,
                                    const RouteRequest& request) {
    if (request.fourcc) {
        std::erase_if(modes,
                      [&](const RouteMode& mode) { return std::ranges::count(mode.fourccs, *request.fourcc) == 0; });
    }
    std::vector<RoutePlan> plans;
    for (const RouteMode& mode : modes) {
        RoutePlan plan{.codes = mode.codes,
                       .sensorSize = sensorSizeFor(mode, request.size, scalerStepOf(graph, route).has_value()),
                       .field = request.field,
                       .size = request.size,
                       .fourcc = request.fourcc};
        plans.push_back(plan);
        // The sensor's present size may be one that the route does not take in this mode.
        if (!request.size && !mode.sensorSizes.empty()) {
            plan.sensorSize = mode.sensorSizes.front();
            plans.push_back(plan);
        }
    }
    return plans;
}

} // namespace

std::vector<RouteMode> modesOf(const GraphEditor& editor, const Route& route) {
    const std::unique_ptr<GraphEditor> connected = editor.trial();
    if (!connectRoute(*connected, route)) {
        return {};
    }
    std::vector<RouteMode> modes;
    for (const CodeChain& codes : ChainSearch(*connected, route).run()) {
        if (std::optional<RouteMode> mode = modeOf(*connected, route, codes)) {
            modes.push_back(std::move(*mode));
        }
    }
    return modes;
}

Result<RoutePlan> planRoute(const GraphEditor& editor, const Route& route, const RouteRequest& request) {
    const auto hasFourcc = [](const Result<Arrival>& arrival, const RoutePlan& plan) {
        return arrival && (!plan.fourcc || arrival->fourcc == plan.fourcc);
    };
    const auto hasSize = [&](const Arrival& arrival) { return !request.size || arrival.given.size == *request.size; };

    RoutePlan asItIs{.field = request.field, .fourcc = request.fourcc};
    const Result<Arrival> unchanged = arrivalUnder(editor, route, asItIs);
    if (hasFourcc(unchanged, asItIs) && hasSize(*unchanged)) {
        return asItIs;
    }
    const std::vector<RouteMode> modes = modesOf(editor, route);
    if (modes.empty()) {
        // Some drivers keep no proper scratch formats. Only the real attempt can tell, and it is undone if it fails.
        return RoutePlan{
            .sensorSize = request.size, .field = request.field, .size = request.size, .fourcc = request.fourcc};
    }
    RouteRequest deliverable = request;
    if (request.fourcc) {
        FS_TRY(fourcc, deliverableFourcc(editor.graph(), route, modes, *request.fourcc));
        deliverable.fourcc = fourcc;
    }
    std::optional<RoutePlan> inOtherSize;
    Error refusal{ErrorCode::Unsupported, "The drivers grant none of the sensor's modes in that format."};
    for (const RoutePlan& plan : plansInModes(editor.graph(), route, modes, deliverable)) {
        const Result<Arrival> arrival = arrivalUnder(editor, route, plan);
        if (!arrival) {
            refusal = arrival.error();
        } else if (hasFourcc(arrival, plan) && hasSize(*arrival)) {
            return plan;
        } else if (hasFourcc(arrival, plan) && !inOtherSize) {
            inOtherSize = plan;
        }
    }
    if (!inOtherSize) {
        return fail(refusal);
    }
    return *inOtherSize;
}

} // namespace framescope
