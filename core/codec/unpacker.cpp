#include "core/codec/unpacker.hpp"

#include "core/base/numbers.hpp"

#include <algorithm>

namespace framescope {
namespace {

using kernels::blockBytes;
using kernels::blockLanes;
using kernels::cycleLanes;
using kernels::UnpackStep;

/// Where each bit of each pixel's sample lies within a cycle.
using LanePlaces = std::vector<std::array<int, maxDepth>>;

LanePlaces lanePlacesOf(const Plane& plane, Component component) {
    LanePlaces lanes(static_cast<std::size_t>(cycleLanes / plane.groupPixels) * plane.groupPixels);
    for (int lane = 0; lane < std::ssize(lanes); ++lane) {
        const Sample* sample = plane.find(component, lane % plane.groupPixels);
        const int groupStart = 8 * (lane / plane.groupPixels) * plane.groupBytes;
        std::ranges::transform(sample->place, lanes[lane].begin(), [&](int place) { return groupStart + place; });
    }
    return lanes;
}

/// The lowest bit down to which, in every lane, the bits from `high` run on within two bytes.
int lowestBitOfStep(const LanePlaces& lanes, int high) {
    int lowest = 0;
    for (const auto& places : lanes) {
        int low = high;
        for (bool inSecondByte = false; low > 0; --low) {
            const bool crossesByte = places[low] % 8 == 0;
            if (crossesByte ? inSecondByte || places[low - 1] % 8 != 7 : places[low - 1] != places[low] - 1) {
                break;
            }
            inSecondByte = inSecondByte || crossesByte;
        }
        lowest = std::max(lowest, low);
    }
    return lowest;
}

void planBlock(UnpackStep& step, const LanePlaces& lanes, int block, int high, int low) {
    const int firstLane = block * blockLanes;
    const int endLane = std::min(firstLane + blockLanes, static_cast<int>(lanes.size()));
    // In a full cycle, all blocks and all components of a plane then have the same windows.
    int start = step.cyclePixels == cycleLanes ? block * step.cycleBytes / kernels::cycleBlocks : step.cycleBytes;
    for (int lane = firstLane; lane < endLane; ++lane) {
        start = std::min({start, lanes[lane][high] / 8, lanes[lane][low] / 8});
    }
    for (int window = 0; window < kernels::maxWindows; ++window) {
        step.windowStarts[window][block] = start + (window * blockBytes);
    }
    const auto pick = [&](int laneByte, int place) {
        const int fromStart = (place / 8) - start;
        step.picks.at(fromStart / blockBytes)[laneByte] = static_cast<std::uint8_t>(fromStart % blockBytes);
        step.windows = std::max(step.windows, (fromStart / blockBytes) + 1);
    };
    for (int lane = firstLane; lane < endLane; ++lane) {
        pick((2 * lane) + 1, lanes[lane][high]);
        pick(2 * lane, lanes[lane][low]);
        step.multipliers[lane] = static_cast<std::uint16_t>(1 << (7 - (lanes[lane][high] % 8)));
    }
}

} // namespace

Unpacker::Unpacker(const Format& format, Component stored, Alignment alignment) {
    const ComponentShape shape = format.shapeOf(stored);
    m_plane = shape.plane;
    const Plane& plane = format.planeSlots.at(m_plane);
    const LanePlaces lanes = lanePlacesOf(plane, stored);
    for (int high = shape.depth - 1; high >= 0;) {
        const int low = lowestBitOfStep(lanes, high);
        UnpackStep step;
        step.cyclePixels = static_cast<int>(lanes.size());
        step.cycleBytes = step.cyclePixels / plane.groupPixels * plane.groupBytes;
        step.mask = static_cast<std::uint16_t>(0xffff << (maxDepth - (high - low + 1)));
        step.flip = m_steps.empty() && format.flipMask(stored) != 0 ? 0x8000 : 0;
        step.shiftDown = (alignment == Alignment::Top ? shape.depth : maxDepth) - 1 - high;
        step.addsToOutput = !m_steps.empty();
        for (UnpackStep::LaneBytes& picks : step.picks) {
            picks.fill(UnpackStep::noByte);
        }
        for (int block = 0; block < kernels::cycleBlocks; ++block) {
            planBlock(step, lanes, block, high, low);
        }
        m_steps.push_back(step);
        high = low - 1;
    }
}

void Unpacker::run(const std::uint8_t* source, int cycles, std::uint16_t* values) const {
    for (const UnpackStep& step : m_steps) {
        kernels::unpack(step, source, cycles, values);
    }
}

void Unpacker::unpack(const FrameView& view, int y, SampleRow& row) const {
    constexpr int overreach = kernels::maxWindows * blockBytes;
    const int cycleBytes = m_steps.front().cycleBytes;
    const int cyclePixels = m_steps.front().cyclePixels;
    const int cycles = divideUp(view.size().width, cyclePixels);
    const ByteSpan bytes = view.bytesFromRow(m_plane, y);
    const auto inPlace =
        static_cast<int>(std::clamp<std::int64_t>((std::ssize(bytes) - overreach) / cycleBytes, 0, cycles));
    run(bytes.data(), inPlace, row.data());

    // The kernel loads whole windows, so the last cycles of a frame go through a padded copy.
    for (int cycle = inPlace; cycle < cycles; ++cycle) {
        std::array<std::uint8_t, (cycleLanes * 8) + overreach> padded{};
        const ByteSpan rest = bytes.subspan(std::min(static_cast<std::size_t>(cycle) * cycleBytes, bytes.size()));
        std::ranges::copy(rest.first(std::min<std::size_t>(rest.size(), cycleBytes)), padded.begin());
        run(padded.data(), 1, row.data() + (std::ptrdiff_t{cycle} * cyclePixels));
    }
}

} // namespace framescope
