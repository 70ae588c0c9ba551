#include "core/capture/media/media_text.hpp"
#include "core/capture/media/review.hpp"
#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <cstdlib>

namespace framescope::fuzz {
namespace {

void promiseOfGraph(bool isKept) {
    if (!isKept) {
        std::abort();
    }
}

bool hasPadFacing(const Entity& entity, int pad, bool isSource) {
    return pad >= 0 && pad < std::ssize(entity.pads) && entity.pads[pad].isSource == isSource;
}

void checkGraph(const MediaGraph& graph) {
    promiseOfGraph(!graph.entities.empty());
    for (const Link& link : graph.links) {
        promiseOfGraph(hasPadFacing(graph.entities.at(link.source.entity), link.source.pad, true));
        promiseOfGraph(hasPadFacing(graph.entities.at(link.sink.entity), link.sink.pad, false));
    }
    for (const Entity& entity : graph.entities) {
        for (const InnerRoute& route : entity.routing.value_or(std::vector<InnerRoute>())) {
            promiseOfGraph(hasPadFacing(entity, route.sinkPad, false));
            promiseOfGraph(hasPadFacing(entity, route.sourcePad, true));
        }
    }
}

} // namespace

void mediaText(ByteSpan input) {
    const std::string_view text(reinterpret_cast<const char*>(input.data()), input.size());
    const Result<MediaText> read = parseMediaText(text);
    // Outside text must not reach a terminal as it is.
    const auto isPrintable = [](const std::string& message) { return printable(message) == message; };
    if (!read) {
        promiseOfGraph(isPrintable(read.error().message));
        return;
    }
    promiseOfGraph(std::ranges::all_of(read->warnings, isPrintable));
    promiseOfGraph(read->isWhole || !read->warnings.empty());
    promiseOfGraph(looksLikeMediaText(text));
    promiseOfGraph(!read->graphs.empty());
    std::ranges::for_each(read->graphs, checkGraph);
    for (const PipelineReview& review : reviewPipelineText(text, {}).value_or(std::vector<PipelineReview>())) {
        promiseOfGraph(std::ranges::all_of(review.lines(), isPrintable));
        promiseOfGraph(review.commands.empty() || !review.problems.empty());
    }
}

} // namespace framescope::fuzz
