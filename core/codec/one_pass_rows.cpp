#include "core/codec/one_pass_rows.hpp"

#include "core/base/numbers.hpp"

namespace framescope {
namespace {

/// Whether the bits lie in order at the top of one aligned, little-endian unit of that size.
bool fillsTopOf(const Sample& sample, int bytes) {
    const std::span places = std::span(sample.place).first(sample.depth);
    return (places.back() + 1) % (8 * bytes) == 0 && std::ranges::adjacent_find(places, [](int lower, int higher) {
                                                         return higher != lower + 1;
                                                     }) == places.end();
}

} // namespace

OnePassRows::OnePassRows(const Format& format, const Shading& shading) {
    if (shading.sites != Shading::Sites::AsStored || shading.smoothChroma || format.topBitFlipped ||
        planAsPlacing(format, shading) || shading.usesAlpha ||
        pixelsInAdvance(format.planeSlots[0]) != kernels::vectorLanes()) {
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
        m_startPixels = std::max<int>(m_startPixels, plane.groupPixels);
    }
}

bool OnePassRows::planAsPlacing(const Format& format, const Shading& shading) {
    const Plane& plane = format.planeSlots[0];
    const int sampleBytes = plane.groupBytes > 4 ? 2 : 1;
    if ((shading.kind != Shading::Kind::Grey && shading.kind != Shading::Kind::Rgb) || format.planeCount != 1 ||
        plane.groupPixels != 1) {
        return false;
    }
    const int depth = sampleBytes == 1 ? 8 : format.depthOf(shading.inputs[0]);
    const Scale scale = sampleBytes == 1 ? Scale{0, topAligned(255, 8)} : shading.scales[0];
    std::array samples = {-1, -1, -1, -1};
    for (int byte = 0; byte < (shading.usesAlpha ? 4 : 3); ++byte) {
        const int channel = byte == alphaChannel ? byte : (2 - byte) % shading.channelCount();
        const Sample& sample = *plane.find(byte == alphaChannel ? Component::A : shading.inputs[channel]);
        if (sample.depth != depth || !fillsTopOf(sample, sampleBytes) || shading.scales[channel] != scale) {
            return false;
        }
        samples[byte] = sample.place[0] / (8 * sampleBytes);
    }
    m_way = sampleBytes == 1 ? kernels::ShadeSource::Way::Copied : kernels::ShadeSource::Way::Narrowed;
    m_gathers = {planPlacing(plane.groupBytes, sampleBytes, samples)};
    m_gathers[0].masks[0] = static_cast<std::uint16_t>(topAligned(largestValue(depth), depth));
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
