// A PipelineReview in words. The rest of it is in review.cpp.

#include "core/base/text.hpp"
#include "core/capture/media/review.hpp"

#include <algorithm>

namespace framescope {
namespace {

std::string_view shortFaultOf(std::string_view kind) {
    if (kind == "link-disabled") {
        return "link is off";
    }
    return kind == "stream-unfed" ? "a stream is missing" : "link should be off";
}

} // namespace

std::string PipelineReview::title() const {
    std::vector<std::string> details = {graph.driver, graph.bus};
    std::erase(details, "");
    const std::string name = graph.model.empty() ? "Media device" : graph.model;
    const std::string place = graph.path.empty() ? "" : graph.path + ": ";
    return printable(place + name + (details.empty() ? "" : fmt::format(" ({})", joined(details, ", "))));
}

std::vector<std::string> PipelineReview::linesOf(const Route& route) const {
    std::size_t width = 0;
    for (const Hop& hop : route.hops) {
        width = std::max({width, graph.nameOf(hop.source).size(), graph.nameOf(hop.sink).size()});
    }
    const auto padLine = [&](StreamId id) {
        const PadStream* stream = graph.stream(id);
        std::string line = fmt::format("  {:<{}}  {}", graph.nameOf(id), width, graph.formatText(id));
        if (stream != nullptr && stream->crop && stream->crop->size != stream->format.size) {
            line +=
                fmt::format(", crop {} at {},{}", toText(stream->crop->size), stream->crop->left, stream->crop->top);
        }
        return line.substr(0, line.find_last_not_of(' ') + 1);
    };
    const std::string& node = graph.entities[route.node()].node;
    std::vector<std::string> lines = {fmt::format("Route from {} to {}{}", graph.nameOf(route.sensor()),
                                                  graph.nameOf(route.node()),
                                                  node.empty() ? "" : fmt::format(" ({})", printable(node)))};
    for (const Hop& hop : route.hops) {
        const std::string fault = faultOfLink(hop.link);
        lines.push_back(padLine(hop.source));
        lines.push_back(fault.empty() ? "    |" : "    X  " + fault);
        lines.push_back(padLine(hop.sink));
    }
    return lines;
}

std::string PipelineReview::faultOfLink(int link) const {
    std::vector<std::string> faults;
    for (const PipelineProblem& problem : problems) {
        if (problem.link != link) {
            continue;
        }
        if (!problem.fields.empty()) {
            faults.push_back(fmt::format("{} {}", joined(problem.fields, " and "),
                                         problem.fields.size() == 1 ? "differs" : "differ"));
        } else {
            faults.emplace_back(shortFaultOf(problem.kind));
        }
    }
    return joined(faults, ", ");
}

std::vector<std::string> PipelineReview::lines() const {
    std::vector<std::string> lines = {title()};
    const auto addBlock = [&](const std::vector<std::string>& block) {
        if (!block.empty()) {
            lines.emplace_back();
            lines.insert(lines.end(), block.begin(), block.end());
        }
    };
    for (const Route& route : routes) {
        addBlock(linesOf(route));
    }
    std::vector<std::string> findings;
    findings.reserve(problems.size() + notes.size() + 1);
    for (const PipelineProblem& problem : problems) {
        findings.push_back(fmt::format("Problem ({}): {}", problem.kind, problem.message));
    }
    if (problems.empty() && !routes.empty()) {
        findings.emplace_back(soundVerdict);
    }
    for (const std::string& note : notes) {
        findings.push_back("Note: " + note);
    }
    addBlock(findings);
    if (!commands.empty()) {
        addBlock({"These commands set it up:"});
        for (const std::string& command : commands) {
            lines.push_back("  " + command);
        }
    }
    return lines;
}

} // namespace framescope
