// NVIDIA's and Rockchip's own drivers. They have a graph, but nothing in it needs setting or is checked.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

/// Has no format of its own, and answers with the sensor's.
class Relay final : public Subdevice {
public:
    Relay(const std::string& entityName, Subdevice* sensor)
        : Subdevice(entityName, MEDIA_ENT_F_V4L2_SUBDEV_UNKNOWN, {sinkPad, sourcePad}, {}), m_sensor(sensor) {}

    [[nodiscard]] WireFormat formatIn(const SubdeviceState& /*state*/, PadStream /*where*/) const override {
        return m_sensor->formatIn(m_sensor->active, {0, 0});
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        format = formatIn(state, where);
        return 0;
    }

private:
    Subdevice* m_sensor;
};

constexpr std::int64_t microhertz = 1'000'000;

class TegraSensor final : public Sensor {
public:
    TegraSensor()
        : Sensor(
              "imx219 9-0010", {MEDIA_BUS_FMT_SRGGB10_1X10},
              {{3280, 2464, 0, 0, {21}}, {1920, 1080, 0, 0, {30}}, {1640, 1232, 0, 0, {30}}, {1280, 720, 0, 0, {60}}}) {
        addSlider(tegraGain, "Gain", 16, 170, 16);
        addSlider(tegraExposure, "Exposure", 13, 683'709, 2495);
        addSlider(tegraFrameRate, "Frame Rate", 2 * microhertz, 21 * microhertz, 21 * microhertz);
    }

    /// The mode table overwrites the registers, and the controls do not learn of it.
    void start() override {
        const std::int64_t modeRate = nearestMode(activeFormat(0).width, activeFormat(0).height).rates[0] * microhertz;
        setRange(tegraFrameRate, 2 * microhertz, modeRate, modeRate);
        const bool overrides = kernel->find("/dev/video0").control(tegraOverrideEnable).value != 0;
        for (Control& each : controls) {
            each.inForce = overrides ? each.value : each.initial;
        }
    }

    [[nodiscard]] double frameRate() const override {
        return static_cast<double>(control(tegraFrameRate).inForce) / microhertz;
    }

private:
    /// The range is set after the control is made, which leaves its value at the minimum and not at the default.
    void addSlider(unsigned controlId, const char* label, std::int64_t minimum, std::int64_t maximum,
                   std::int64_t initial) {
        addControl({controlId, label, minimum, maximum, initial, V4L2_CTRL_TYPE_INTEGER64, V4L2_CTRL_FLAG_SLIDER});
        control(controlId).value = minimum;
    }
};

class TegraNode final : public SensorNode {
public:
    TegraNode(const NodeKind& nodeKind, Subdevice* sensor) : SensorNode(nodeKind.card, nodeKind, sensor) {
        numbersLostFrames = false;
        timesOut = true;
        addControl({tegraOverrideEnable, "Override Enable", 0, 1, 0, V4L2_CTRL_TYPE_INTEGER_MENU, 0, {"0", "1"}});
    }

protected:
    void timedOut() override {
        kernel->now += std::chrono::milliseconds(2500);
        kernel->log("tegra-camrtc-capture-vi tegra-capture-vi: uncorr_err: request timed out after 2500 ms");
        kernel->log("tegra-camrtc-capture-vi tegra-capture-vi: err_rec: attempting to reset the capture channel");
    }
};

/// It never sets the sensor: a smaller size is a crop.
class CifNode final : public VideoNode {
public:
    CifNode(const NodeKind& nodeKind, Subdevice* sensor) : VideoNode("stream_cif_mipi_id0", nodeKind) {
        lender = sensor;
    }

protected:
    [[nodiscard]] MemoryFormat adjusted(MemoryFormat format) const override {
        format.stride = 0;
        return VideoNode::adjusted(format);
    }

    int prepare() override { return findSource() != nullptr ? 0 : ENODEV; }
};

} // namespace

BoardPtr jetson() {
    const auto kernel = std::make_shared<Kernel>("Linux 5.15.148-tegra aarch64");
    kernel->addGraph("tegra-camrtc-ca", "NVIDIA Tegra Video Input Device", "platform:tegra-capture-vi:2");
    Subdevice& sensor = kernel->add<TegraSensor>();
    auto& receiver = kernel->add<Relay>("13e40000.host1x:nvcsi@15a00000-", &sensor);
    // Orin puts the samples at the top of each word, whatever the fourcc promises.
    const NodeKind kind{.driver = "tegra-video",
                        .card = "vi-output, imx219 9-0010",
                        .caps = V4L2_CAP_VIDEO_CAPTURE,
                        .formats = {{V4L2_PIX_FMT_SRGGB10, MEDIA_BUS_FMT_SRGGB10_1X10, 16, 10, Packing::Words, 6}},
                        .initial = {V4L2_PIX_FMT_SRGGB10, 3280, 2464}};
    kernel->link(sensor, 0, receiver, 0, linkOn);
    kernel->link(receiver, 1, kernel->add<TegraNode>(kind, &sensor), 0, linkOn);
    return std::make_shared<FakeBoard>(kernel);
}

BoardPtr rockchipCif() {
    const auto kernel = std::make_shared<Kernel>("Linux 5.10.160-rockchip aarch64");
    kernel->addGraph("rkcif", "rkcif-mipi-lvds", "platform:rkcif-mipi-lvds");
    const std::vector<unsigned> codes = {MEDIA_BUS_FMT_SRGGB10_1X10, MEDIA_BUS_FMT_SRGGB12_1X12};
    Subdevice& sensor = kernel->add<RawSensor>("m00_b_imx327 3-001a", codes,
                                               std::vector<Mode>{{1920, 1080, 4400, 1125}}, 148'500'000, 222'750'000);
    auto& phy = kernel->add<Relay>("rockchip-csi2-dphy0", &sensor);
    auto& receiver = kernel->add<Relay>("rockchip-mipi-csi2", &sensor);
    NodeKind kind{.driver = "rkcif",
                  .card = "rkcif",
                  .caps = V4L2_CAP_VIDEO_CAPTURE_MPLANE,
                  .initial = {V4L2_PIX_FMT_SRGGB10, 1920, 1080},
                  .least = {64, 64},
                  .most = {1920, 1080},
                  .strideAlignment = 256};
    // Compact mode: the fourccs promise words, but the samples are a stream of bits, and not in CSI-2's order.
    for (const unsigned bits : {8U, 10U, 12U}) {
        addBayer(kind.formats, bits, Packing::LowBitsFirst);
    }
    kernel->link(sensor, 0, phy, 0, linkOn);
    kernel->link(phy, 1, receiver, 0, linkOn);
    kernel->link(receiver, 1, kernel->add<CifNode>(kind, &sensor), 0, linkOn);
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
