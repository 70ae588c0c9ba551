// Video nodes that have no graph, and are their own source of frames.
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

class HdmiRxNode final : public VideoNode {
public:
    explicit HdmiRxNode(const NodeKind& nodeKind) : VideoNode("stream_hdmirx", nodeKind) {
        inputName = "HDMI IN";
        hdmi = HdmiInput{HdmiSignal{1280, 720, 60, V4L2_PIX_FMT_NV16}, timingsOf({640, 480}), plainEdid()};
        addControl(
            {V4L2_CID_DV_RX_POWER_PRESENT, "Power Present", 0, 1, 1, V4L2_CTRL_TYPE_BITMASK, V4L2_CTRL_FLAG_READ_ONLY});
    }

    /// The stored format takes the new size, and keeps its fourcc.
    int setTimings(const v4l2_dv_timings& timings) override {
        if (hasBuffers()) {
            return EBUSY;
        }
        hdmi->timings = timings;
        stored = adjusted(stored);
        return 0;
    }

    [[nodiscard]] bool isSending() const override { return !isSilent && hdmi->followsSignal(); }
    [[nodiscard]] double frameRate() const override { return hdmi->plugged.value_or(HdmiSignal{}).rate; }

protected:
    [[nodiscard]] MemoryFormat adjusted(MemoryFormat format) const override {
        return VideoNode::adjusted({format.fourcc, hdmi->timings.bt.width, hdmi->timings.bt.height});
    }

    /// Made afresh from the source's encoding, and not stored.
    MemoryFormat reported() override { return adjusted({listedFormats().front().fourcc}); }

    [[nodiscard]] PixelFormats listedFormats() const override {
        return {layoutOf(hdmi->plugged.value_or(HdmiSignal{}).fourcc)};
    }

    int prepare() override { return 0; }
    Entity* findSource() override { return this; }
};

/// The writer has fixed the format.
class LoopbackNode final : public VideoNode {
public:
    explicit LoopbackNode(const NodeKind& nodeKind) : VideoNode("v4l2loopback-000", nodeKind) {
        inputName = "loopback";
    }

protected:
    [[nodiscard]] MemoryFormat adjusted(MemoryFormat /*format*/) const override { return stored; }
    [[nodiscard]] std::vector<Mode> listedModes() const override { return {{stored.width, stored.height}}; }
    int prepare() override { return 0; }
    Entity* findSource() override { return this; }
};

} // namespace

BoardPtr rk3588Hdmi() {
    const auto kernel = std::make_shared<Kernel>("Linux 6.15.0 aarch64");
    kernel->add<HdmiRxNode>(NodeKind{.driver = "snps_hdmirx",
                                     .card = "snps_hdmirx",
                                     .caps = V4L2_CAP_VIDEO_CAPTURE_MPLANE,
                                     .formats = {{V4L2_PIX_FMT_BGR24, 0, 24},
                                                 semiPlanar(V4L2_PIX_FMT_NV16, 0, 1),
                                                 semiPlanar(V4L2_PIX_FMT_NV12, 0, 2)},
                                     .initial = {V4L2_PIX_FMT_BGR24, 640, 480},
                                     .strideAlignment = 64});
    return std::make_shared<FakeBoard>(kernel);
}

BoardPtr oldLoopback(bool hasExclusiveCaps) {
    const auto kernel = std::make_shared<Kernel>("Linux 5.10.0 x86_64");
    // It claims to be a memory-to-memory device, which it is not.
    const unsigned caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_M2M | V4L2_CAP_READWRITE;
    kernel->add<LoopbackNode>(NodeKind{.driver = "v4l2 loopback",
                                       .card = "Dummy video device (0x0000)",
                                       .caps = caps | (hasExclusiveCaps ? 0 : V4L2_CAP_VIDEO_OUTPUT),
                                       .formats = {{V4L2_PIX_FMT_YUYV, 0, 16}},
                                       .initial = {V4L2_PIX_FMT_YUYV, 640, 480},
                                       .mostBuffers = 2});
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
