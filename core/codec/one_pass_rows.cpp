#include "core/codec/one_pass_rows.hpp"

namespace framescope {

OnePassRows::OnePassRows(const Format& format, const Shading& shading) {
    if (shading.sites != Shading::Sites::AsStored || shading.smoothChroma || format.topBitFlipped ||
        planAsCopy(format, shading) || shading.usesAlpha) {
        return;
    }
    const std::size_t mostFields = shading.channelCount() == 1 ? 2 : 1;
    std::vector<std::vector<BitField>> byPlane;
    std::vector<int> planes;
    for (const Component input : std::span(shading.inputs).first(shading.channelCount())) {
        const int plane = format.shapeOf(input).plane;
        const std::vector<BitField> fields = fieldsOf(format.planeSlots[plane], input);
        if (fields.size() > mostFields) {
            return;
        }
        if (planes.empty() || planes.back() != plane) {
            planes.push_back(plane);
            byPlane.emplace_back();
        }
        std::ranges::copy(fields, std::back_inserter(byPlane.back()));
    }
    m_planes = planes;
    for (std::size_t index = 0; index < planes.size(); ++index) {
        const Plane& plane = format.planeSlots[planes[index]];
        m_gathers.push_back(planGather(plane, byPlane[index], byPlane[index].front().high));
        m_startPixels =
            std::max(m_startPixels, m_gathers.back().phases.size() > 1 ? kernels::vectorLanes() : plane.groupPixels);
    }
}

bool OnePassRows::planAsCopy(const Format& format, const Shading& shading) {
    const Plane& plane = format.planeSlots[0];
    if ((shading.kind != Shading::Kind::Grey && shading.kind != Shading::Kind::Rgb) || format.planeCount != 1 ||
        plane.groupPixels != 1 || plane.groupBytes > 4) {
        return false;
    }
    std::array sourceBytes = {-1, -1, -1, -1};
    for (int byte = 0; byte < (shading.usesAlpha ? 4 : 3); ++byte) {
        const int channel = byte == alphaChannel ? byte : (2 - byte) % shading.channelCount();
        const Sample& sample = *plane.find(byte == alphaChannel ? Component::A : shading.inputs[channel]);
        const bool isOneByte = sample.depth == 8 && sample.place[0] % 8 == 0 &&
                               sample.place[7] == sample.place[0] + 7 && fieldsOf(plane, sample.component).size() == 1;
        if (!isOneByte || shading.scales[channel].zero != 0 || shading.scales[channel].span != topAligned(255, 8)) {
            return false;
        }
        sourceBytes[byte] = sample.place[0] / 8;
    }
    m_way = kernels::ShadeSource::Way::Copied;
    m_gathers = {planCopy(plane.groupBytes, sourceBytes)};
    m_planes = {0};
    return true;
}

std::optional<kernels::ShadeSource> OnePassRows::source() const {
    kernels::ShadeSource result{.way = m_way};
    std::ranges::transform(m_gathers, result.gathers.begin(), [](const kernels::Gather& gather) { return &gather; });
    return m_gathers.empty() ? std::nullopt : std::optional(result);
}

void OnePassRows::moveTo(const FrameView& view, int y, kernels::ShadeSource& source, SpareRows& spare) const {
    for (std::size_t index = 0; index < m_planes.size(); ++index) {
        source.bytes[index] = readableRow(view, m_planes[index], y, spare[index]);
    }
}

} // namespace framescope
