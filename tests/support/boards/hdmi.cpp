// DV timings and EDID, which have the same ioctls on a sub-device and on a video node.
#include "tests/support/boards/kernel.hpp"

#include <numeric>

namespace framescope::test::boards {
namespace {

constexpr std::size_t edidBlockBytes = 128;

bool areSame(const v4l2_dv_timings& one, const v4l2_dv_timings& other) {
    return one.bt.width == other.bt.width && one.bt.height == other.bt.height &&
           one.bt.pixelclock == other.bt.pixelclock;
}

int getEdid(const HdmiInput& input, v4l2_edid& edid) {
    const auto blocks = static_cast<unsigned>(input.edid.size() / edidBlockBytes);
    if (edid.start_block == 0 && edid.blocks == 0) {
        edid.blocks = blocks;
        return 0;
    }
    if (blocks == 0) {
        return ENODATA;
    }
    if (edid.start_block >= blocks || edid.blocks == 0) {
        return EINVAL;
    }
    edid.blocks = std::min(edid.blocks, blocks - edid.start_block);
    std::copy_n(&input.edid[edid.start_block * edidBlockBytes], edid.blocks * edidBlockBytes, edid.edid);
    return 0;
}

} // namespace

v4l2_dv_timings timingsOf(const HdmiSignal& signal) {
    // The blanking is 1080p's, whatever the size. Like the tc358743, this counts all of it as sync.
    constexpr unsigned blankColumns = 280;
    constexpr unsigned blankRows = 45;
    v4l2_dv_timings timings{.type = V4L2_DV_BT_656_1120};
    timings.bt.width = signal.width;
    timings.bt.height = signal.height;
    timings.bt.hsync = blankColumns;
    timings.bt.vsync = blankRows;
    timings.bt.pixelclock = std::uint64_t{signal.width + blankColumns} * (signal.height + blankRows) * signal.rate;
    return timings;
}

std::vector<std::uint8_t> plainEdid() {
    std::vector<std::uint8_t> edid = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00};
    edid.resize(edidBlockBytes);
    edid.back() = static_cast<std::uint8_t>(-std::accumulate(edid.begin(), edid.end(), 0));
    return edid;
}

bool HdmiInput::followsSignal() const {
    return hasSignal() && areSame(timings, timingsOf(*plugged));
}

void Entity::signalChanged() {
    assign(control(V4L2_CID_DV_RX_POWER_PRESENT), hdmi->plugged ? 1 : 0);
    v4l2_event event{.type = V4L2_EVENT_SOURCE_CHANGE};
    event.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION;
    raiseEvent(*this, event);
}

int hdmiIoctl(Entity& receiver, unsigned long request, void* argument) {
    if (!receiver.hdmi) {
        return ENOTTY;
    }
    HdmiInput& input = *receiver.hdmi;
    switch (request) {
    case VIDIOC_G_DV_TIMINGS: as<v4l2_dv_timings>(argument) = input.timings; return 0;
    case VIDIOC_S_DV_TIMINGS: {
        const auto& asked = as<v4l2_dv_timings>(argument);
        if (asked.bt.width == 0 || asked.bt.height == 0) {
            return ERANGE;
        }
        return areSame(asked, input.timings) ? 0 : receiver.setTimings(asked);
    }
    case VIDIOC_QUERY_DV_TIMINGS:
        as<v4l2_dv_timings>(argument) = input.hasSignal() ? timingsOf(*input.plugged) : v4l2_dv_timings{};
        return input.hasSignal() ? 0 : ENOLINK;
    case VIDIOC_DV_TIMINGS_CAP: {
        auto& limits = as<v4l2_dv_timings_cap>(argument);
        limits.type = V4L2_DV_BT_656_1120;
        limits.bt = {640, 1920, 350, 1200, 13'000'000, 165'000'000, V4L2_DV_BT_STD_CEA861, V4L2_DV_BT_CAP_PROGRESSIVE};
        return 0;
    }
    case VIDIOC_G_EDID: return getEdid(input, as<v4l2_edid>(argument));
    case VIDIOC_S_EDID: {
        const auto& edid = as<v4l2_edid>(argument);
        input.edid.assign(edid.edid, edid.edid + (edid.blocks * edidBlockBytes));
        receiver.signalChanged();
        return 0;
    }
    default: return ENOTTY;
    }
}

} // namespace framescope::test::boards
