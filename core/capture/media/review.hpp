// Says what is wrong with a pipeline and how to mend it, without changing it.
#pragma once

#include "core/capture/media/media_device.hpp"
#include "core/capture/media/problems.hpp"

namespace framescope {

/// The camera that the user asks about. With neither name, it is every camera that is in use.
struct PipelineFocus {
    std::string node;
    std::string sensor;
    bool wantsCommands = false; ///< Also for a route that is sound, to make it so again after a boot.
};

struct PipelineReview {
    static constexpr std::string_view soundVerdict = "Every link of these routes is on, and no link's ends disagree.";

    MediaGraph graph;
    std::vector<Route> routes; ///< Those that were checked.
    std::vector<PipelineProblem> problems;
    std::vector<std::string> commands; ///< Empty if there is nothing that they could mend.
    std::vector<std::string> notes;    ///< What was assumed, or not checked.

    /// "/dev/media0: VIMC MDEV (vimc, platform:vimc.0)".
    [[nodiscard]] std::string title() const;
    /// The entities of a route with their formats, a line for each pad and each link.
    [[nodiscard]] std::vector<std::string> linesOf(const Route& route) const;
    /// The links that have a problem and are on no route.
    [[nodiscard]] std::vector<Hop> badSideLinks() const;
    /// In a few words, such as "size differs". Empty for a sound link.
    [[nodiscard]] std::string faultOfLink(int link) const;
    /// All of it, for a terminal or a report.
    [[nodiscard]] std::vector<std::string> lines() const;
    bool operator==(const PipelineReview&) const = default;
};

/// The focus is the held video node, if there is one.
Result<PipelineReview> reviewPipeline(MediaDevice& media, PipelineFocus focus);
/// The same for a video node or a media node.
Result<PipelineReview> reviewPipelineAt(const MachinePtr& machine, const std::string& path, const PipelineFocus& focus);
/// One for each graph in the text of `media-ctl -p`. With a focus, only those that have it.
Result<std::vector<PipelineReview>> reviewPipelineText(std::string_view text, const PipelineFocus& focus);

} // namespace framescope
