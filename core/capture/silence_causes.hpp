// Why a camera may give no frame.
#pragma once

#include "core/capture/report.hpp"

namespace framescope {

struct Symptoms {
    const Camera* camera;
    const Attempt* attempt;
    const std::optional<PipelineReview>* pipeline;
    const ControlList* controls;
    std::vector<std::string> kernelLines;
};

/// What is known to be wrong comes first, then what the signs suggest, and last what is usual for this kind of camera.
std::vector<std::string> likelyCauses(const Symptoms& symptoms);

/// "no power, no signal". Empty if the input's status has no fault.
std::string inputTrouble(const InputOffer& input);

} // namespace framescope
