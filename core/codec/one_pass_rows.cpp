#include "core/codec/one_pass_rows.hpp"

#include "core/base/numbers.hpp"

#include <algorithm>
#include <iterator>

namespace framescope {
namespace {

/// Whether the bits lie in order at the top of one aligned, little-endian unit of that size.
bool fillsTopOf(const Sample& sample, int bytes) {
    const std::span places = std::span(sample.place).first(sample.depth);
    const auto hasGap = [](int lower, int higher) { return higher != lower + 1; };
    const bool isContiguous = std::ranges::adjacent_find(places, hasGap) == places.end();
    const bool endsAtTop = (places.back() + 1) % (8 * bytes) == 0;
    return isContiguous && endsAtTop && sample.depth <= 8 * bytes;
}

/// A pixel has at most four samples, so one of over four bytes has 16-bit samples.
int swizzledSampleBytes(const Plane& plane) {
    return plane.groupBytes > 4 ? 2 : 1;
}

/// The gather for a format whose pixels only need their samples reordered: 8-bit samples that are screen levels
/// already, or 16-bit words that all take the same ramp. Empty for any other.
std::optional<kernels::Gather> swizzleGatherFor(const Format& format, const Shading& shading) {
    const Plane& plane = format.planeSlots[0];
    const bool isGrey = shading.kind == Shading::Kind::Grey;
    const bool mixesChannels = !isGrey && shading.kind != Shading::Kind::Rgb;
    if (mixesChannels || format.planeCount != 1 || plane.groupPixels != 1) {
        return std::nullopt;
    }
    const int sampleBytes = swizzledSampleBytes(plane);
    const int depth = sampleBytes == 1 ? 8 : format.depthOf(shading.inputs[0]);
    const Scale scale = sampleBytes == 1 ? Scale{0, topAligned(255, 8)} : shading.scales[0];

    // A screen pixel's bytes are blue, green, red and alpha.
    using ChannelOrder = std::array<int, 4>;
    const ChannelOrder channels = isGrey ? ChannelOrder{0, 0, 0, alphaChannel} : ChannelOrder{2, 1, 0, alphaChannel};
    Swizzle swizzle = {opaqueSample, opaqueSample, opaqueSample, opaqueSample};
    const int bytesWithSamples = shading.usesAlpha ? 4 : 3;
    for (int byte = 0; byte < bytesWithSamples; ++byte) {
        const int channel = channels[byte];
        const Component component = channel == alphaChannel ? Component::A : shading.inputs[channel];
        const Sample& sample = *plane.find(component);
        if (sample.depth != depth || !fillsTopOf(sample, sampleBytes) || shading.scales[channel] != scale) {
            return std::nullopt;
        }
        swizzle[byte] = sample.place[0] / (8 * sampleBytes);
    }
    std::optional<kernels::Gather> gather = planSwizzle(plane.groupBytes, sampleBytes, swizzle);
    if (gather) {
        gather->masks[0] = static_cast<std::uint16_t>(topAligned(largestValue(depth), depth));
    }
    return gather;
}

} // namespace

OnePassRows::OnePassRows(const Format& format, const Shading& shading) {
    const bool needsNeighbours = shading.sites != Shading::Sites::AsStored || shading.smoothChroma;
    if (needsNeighbours || format.flipMask(shading.inputs[0]) != 0 || format.topBitFlipped) {
        return;
    }
    const Plane& first = format.planeSlots[0];
    if (const std::optional<kernels::Gather> swizzle = swizzleGatherFor(format, shading)) {
        using enum kernels::ShadeSource::Path;
        m_path = swizzledSampleBytes(first) == 1 ? Swizzle8 : Swizzle16To8;
        m_gathers = {*swizzle};
        m_planes = {0};
        return;
    }
    const auto fillsVectors = [](const Plane& plane) { return pixelsInAdvance(plane) == kernels::vectorLanes(); };
    if (std::ranges::all_of(format.planes(), fillsVectors) && !shading.usesAlpha) {
        planGathers(format, shading);
    }
}

void OnePassRows::planGathers(const Format& format, const Shading& shading) {
    // A kernel has at most three steps: one for each colour, or two for a grey.
    const std::size_t mostFields = shading.channelCount() == 1 ? 2 : 1;
    std::vector<std::vector<BitField>> fieldsByPlane;
    std::vector<int> planes;
    for (const Component input : std::span(shading.inputs).first(shading.channelCount())) {
        const int plane = format.shapeOf(input).plane;
        const std::vector<BitField> fields = fieldsOf(format.planeSlots[plane], input);
        if (fields.size() > mostFields) {
            return;
        }
        if (planes.empty() || planes.back() != plane) {
            planes.push_back(plane);
            fieldsByPlane.emplace_back();
        }
        std::ranges::copy(fields, std::back_inserter(fieldsByPlane.back()));
    }
    // The kernels for several planes take luma alone from the first.
    if (planes.size() > 1 && (shading.kind != Shading::Kind::Yuv || fieldsByPlane.front().size() > 1)) {
        return;
    }
    m_planes = planes;
    for (std::size_t index = 0; index < planes.size(); ++index) {
        const Plane& plane = format.planeSlots[planes[index]];
        const std::vector<BitField>& fields = fieldsByPlane[index];
        const std::optional<kernels::Gather> gather = planGather(plane, fields, fields.front().high);
        if (!gather) {
            m_gathers.clear();
            return;
        }
        m_gathers.push_back(*gather);
        m_startPixels = std::max(m_startPixels, plane.groupPixels);
    }
}

std::optional<kernels::ShadeSource> OnePassRows::source() const {
    if (m_gathers.empty()) {
        return std::nullopt;
    }
    kernels::ShadeSource result{.path = m_path};
    for (std::size_t index = 0; index < m_gathers.size(); ++index) {
        result.gathers[index] = &m_gathers[index];
    }
    return result;
}

void OnePassRows::moveTo(const FrameView& view, int y, kernels::ShadeSource& source, SpareRows& spare) const {
    for (std::size_t index = 0; index < m_planes.size(); ++index) {
        source.bytes[index] = readableRow(view, m_planes[index], y, spare[index]);
    }
}

} // namespace framescope
