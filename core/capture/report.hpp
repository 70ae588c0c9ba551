// All that is known of a camera that gives no picture.
#pragma once

#include "core/capture/camera.hpp"
#include "core/capture/health.hpp"

namespace framescope {

/// What came of starting it.
struct Attempt {
    std::optional<Error> failure;
    Health health;
    std::optional<double> silentSeconds; ///< Set if it streams, and no frame has come for this long.
    std::string damage;                  ///< Of the first frame that was not wholly written.
    std::vector<std::string> changes;    ///< To the pipeline, as in NegotiatedFormat.
};

struct ReportSection {
    std::string title;
    std::vector<std::string> lines;

    [[nodiscard]] std::string text() const;
    bool operator==(const ReportSection&) const = default;
};

struct CameraReport {
    std::optional<PipelineReview> pipeline;
    std::vector<std::string> causes;     ///< The likeliest first. Empty while whole frames come.
    std::vector<ReportSection> sections; ///< The rest, with the device and the stream first.

    /// All of it, to paste into a bug report.
    [[nodiscard]] std::string text() const;

    bool operator==(const CameraReport&) const = default;
};

/// It changes nothing, but has the drivers write their status to the kernel log.
CameraReport reportOn(const Camera& camera, const Attempt& attempt);

/// A refusal to stream, with what the pipeline or the kind of device says about it.
Error explainRefusal(const Camera& camera, Error refusal);

} // namespace framescope
