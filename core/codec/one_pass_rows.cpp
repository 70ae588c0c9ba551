#include "core/codec/one_pass_rows.hpp"

namespace framescope {

OnePassRows::OnePassRows(const Format& format, const Shading& shading) {
    if (shading.sites != Shading::Sites::AsStored || shading.smoothChroma || shading.usesAlpha ||
        format.topBitFlipped) {
        return;
    }
    const std::size_t mostSteps = shading.channelCount() == 1 ? 2 : 1;
    kernels::StoredRow shape{.isPlanar = shading.channelCount() > 1 && format.planeCount > 1};
    for (int channel = 0; channel < shading.channelCount(); ++channel) {
        const Unpacker unpacker(format, shading.inputs[channel], Alignment::Top);
        if (unpacker.steps().size() > mostSteps || unpacker.steps().front().cyclePixels != kernels::cycleLanes) {
            return;
        }
        for (const kernels::UnpackStep& step : unpacker.steps()) {
            m_planes[shape.stepCount++] = unpacker.plane();
            m_steps.push_back(step);
            shape.windows = std::max(shape.windows, step.windows);
        }
    }
    if (!shape.isPlanar || shape.windows == 1) {
        m_shape = shape;
    }
}

std::optional<kernels::StoredRow> OnePassRows::row(const FrameView& view, int x, int y) const {
    if (m_shape.stepCount == 0 || x % kernels::blockLanes != 0 || view.completePixels(y) < view.size().width) {
        return std::nullopt;
    }
    kernels::StoredRow row = m_shape;
    for (int index = 0; index < row.stepCount; ++index) {
        const kernels::UnpackStep& step = m_steps[index];
        const ByteSpan bytes = view.bytesFromRow(m_planes[index], y);
        if (std::ssize(bytes) <
            view.geometry().planes[m_planes[index]].rowBytes + step.cycleBytes + kernels::blockBytes) {
            return std::nullopt;
        }
        row.steps[index] = &step;
        row.sources[index] =
            &bytes[static_cast<std::size_t>(x / kernels::blockLanes) * (step.cycleBytes / kernels::cycleBlocks)];
    }
    return row;
}

} // namespace framescope
