// The CSI-2 receiver of the Raspberry Pi 4 and before: mainline's driver, and Raspberry Pi's own in its legacy mode.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

/// The size of its format is that of the timings last set, whatever the source sends.
class Tc358743 final : public Subdevice {
public:
    Tc358743() : Subdevice("tc358743 10-000f", MEDIA_ENT_F_VID_IF_BRIDGE, {sourcePad}, {MEDIA_BUS_FMT_RGB888_1X24}) {
        codes = {MEDIA_BUS_FMT_RGB888_1X24, MEDIA_BUS_FMT_UYVY8_1X16};
        hasStatus = true;
        hdmi = HdmiInput{.plugged = HdmiSignal{1280, 720}, .timings = timingsOf({640, 480})};
        addControl(
            {V4L2_CID_DV_RX_POWER_PRESENT, "Power Present", 0, 1, 1, V4L2_CTRL_TYPE_BITMASK, V4L2_CTRL_FLAG_READ_ONLY});
    }

    [[nodiscard]] WireFormat formatIn(const SubdeviceState& /*state*/, PadStream where) const override {
        return formatWith(active.pads.at(where).format.code);
    }

    /// A TRY format is not kept.
    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        format = has(codes, format.code) ? formatWith(format.code) : formatIn(state, where);
        if (isActive(state)) {
            active.at(0).format.code = format.code;
            m_isTransmitting = false;
        }
        return 0;
    }

    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& /*state*/, unsigned /*pad*/) const override {
        return codes;
    }

    int setTimings(const v4l2_dv_timings& timings) override {
        hdmi->timings = timings;
        m_isTransmitting = false;
        return 0;
    }

    /// Once it has stopped, only a new start makes it send again.
    void signalChanged() override {
        m_isTransmitting = m_isTransmitting && hdmi->followsSignal();
        Subdevice::signalChanged();
    }

    void start() override { m_isTransmitting = true; }
    [[nodiscard]] bool isSending() const override { return !isSilent && m_isTransmitting && hdmi->followsSignal(); }
    [[nodiscard]] double frameRate() const override { return hdmi->plugged.value_or(HdmiSignal{}).rate; }

    void logStatus() override {
        kernel->log(name + ": -----Chip status-----");
        logFlag("Cable detected (+5V power)", hdmi->plugged.has_value());
        logFlag("Hotplug enabled", hdmi->hasSignal());
        kernel->log(name + ": -----Signal status-----");
        logFlag("TMDS signal detected", hdmi->hasSignal());
        logFlag("Stable sync signal", hdmi->hasSignal());
        if (!hdmi->hasSignal()) {
            kernel->log(name + ": No video detected");
        }
    }

private:
    [[nodiscard]] WireFormat formatWith(unsigned code) const {
        const unsigned colorspace = code == codes.front() ? V4L2_COLORSPACE_SRGB : V4L2_COLORSPACE_SMPTE170M;
        return {code, hdmi->timings.bt.width, hdmi->timings.bt.height, V4L2_FIELD_NONE, colorspace};
    }

    void logFlag(const std::string& label, bool isSet) {
        kernel->log(name + ": " + label + (isSet ? ": yes" : ": no"));
    }

    bool m_isTransmitting = false;
};

class UnicamNode final : public VideoNode {
public:
    UnicamNode(const std::string& entityName, const NodeKind& nodeKind) : VideoNode(entityName, nodeKind) {
        hasStatus = true;
    }

    void logStatus() override {
        for (const auto& entity : kernel->entities) {
            if (entity->hdmi) {
                entity->logStatus();
            }
        }
        kernel->log("unicam fe801000.csi: -----Receiver status-----");
        kernel->log(fmt::format("unicam fe801000.csi: V4L2 width/height:   {}x{}", stored.width, stored.height));
    }
};

NodeKind unicamKind() {
    NodeKind kind{.driver = "unicam",
                  .card = "unicam",
                  .formats = {{V4L2_PIX_FMT_YUYV, MEDIA_BUS_FMT_YUYV8_1X16, 16},
                              {V4L2_PIX_FMT_UYVY, MEDIA_BUS_FMT_UYVY8_1X16, 16},
                              {V4L2_PIX_FMT_RGB24, MEDIA_BUS_FMT_RGB888_1X24, 24},
                              {V4L2_PIX_FMT_BGR24, MEDIA_BUS_FMT_BGR888_1X24, 24}},
                  .initial = {V4L2_PIX_FMT_UYVY, 640, 480},
                  .strideAlignment = 32};
    addBayer(kind.formats, 8);
    addBayer(kind.formats, 10, Packing::Csi2);
    addBayer(kind.formats, 10, Packing::Words);
    return kind;
}

} // namespace

BoardPtr unicamWithHdmi() {
    const auto kernel = std::make_shared<Kernel>("Linux 6.12.0 aarch64");
    kernel->addGraph("unicam", "unicam", "platform:fe801000.csi");
    const NodeKind image = unicamKind();
    auto& receiver = kernel->add<Subdevice>("unicam", unsigned{MEDIA_ENT_F_VID_IF_BRIDGE},
                                            std::vector{sinkPad, sourcePad, sourcePad},
                                            WireFormat{MEDIA_BUS_FMT_UYVY8_1X16, 640, 480});
    receiver.codes = withBayerCodes(
        {MEDIA_BUS_FMT_YUYV8_1X16, MEDIA_BUS_FMT_UYVY8_1X16, MEDIA_BUS_FMT_RGB888_1X24, MEDIA_BUS_FMT_BGR888_1X24});
    receiver.least = image.least;
    receiver.isLockedByStreaming = true;
    receiver.routeByDefault({{0, 0, 1, 0}});
    const NodeKind embedded =
        metadataKind(image, V4L2_CAP_META_CAPTURE | V4L2_CAP_IO_MC, v4l2_fourcc('M', 'E', 'T', '8'), 1280);
    kernel->link(kernel->add<Tc358743>(), 0, receiver, 0, linkFixed);
    kernel->link(receiver, 1, kernel->add<UnicamNode>("unicam-image", image), 0, linkFixed);
    kernel->link(receiver, 2, kernel->add<UnicamNode>("unicam-embedded", embedded), 0, linkFixed);
    return std::make_shared<FakeBoard>(kernel);
}

BoardPtr legacyUnicam() {
    const auto kernel = std::make_shared<Kernel>("Linux 6.6.51+rpt-rpi-v8 aarch64");
    kernel->addGraph("unicam", "unicam", "platform:fe801000.csi");
    Subdevice& sensor = kernel->add<Imx219>("imx219 10-0010", true);
    sensor.isReadOnly = true;
    NodeKind image = unicamKind();
    image.caps = V4L2_CAP_VIDEO_CAPTURE;
    image.initial = {V4L2_PIX_FMT_SRGGB10P, 3280, 2464};
    const NodeKind embedded = metadataKind(image, V4L2_CAP_META_CAPTURE, v4l2_fourcc('S', 'E', 'N', 'S'), 16384);
    kernel->link(sensor, 0, kernel->add<SensorNode>("unicam-image", image, &sensor), 0, linkFixed);
    kernel->link(sensor, 1, kernel->add<VideoNode>("unicam-embedded", embedded), 0, linkFixed);
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
