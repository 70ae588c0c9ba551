// The i.MX8M Plus: two CSI-2 receivers, a crossbar, and two pipes that scale and convert.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

constexpr WireFormat isiDefault = {MEDIA_BUS_FMT_UYVY8_1X16, 1920, 1080, V4L2_FIELD_NONE, V4L2_COLORSPACE_SRGB};
constexpr unsigned isiYuv = MEDIA_BUS_FMT_YUV8_1X24;
constexpr unsigned isiRgb = MEDIA_BUS_FMT_RGB888_1X24;

class Ov5640 final : public Sensor {
public:
    explicit Ov5640(const std::string& entityName)
        : Sensor(entityName, {MEDIA_BUS_FMT_UYVY8_1X16, MEDIA_BUS_FMT_YUYV8_1X16},
                 {{640, 480, 0, 0, {15, 30, 60}},
                  {160, 120, 0, 0, {15, 30}},
                  {320, 240, 0, 0, {15, 30}},
                  {1280, 720, 0, 0, {15, 30}},
                  {1920, 1080, 0, 0, {15, 30}},
                  {2592, 1944, 0, 0, {15}}}) {
        rate = usualRate;
        isLockedByStreaming = true;
        addControl({V4L2_CID_CONTRAST, "Contrast", 0, 255, 0});
        addControl({V4L2_CID_SATURATION, "Saturation", 0, 255, 64});
        addControl({V4L2_CID_HFLIP, "Horizontal Flip", 0, 1, 0, V4L2_CTRL_TYPE_BOOLEAN});
    }

protected:
    void modeSet(const Mode& mode) override {
        if (std::exchange(m_mode, &mode) != &mode) {
            rate = std::min(usualRate, mode.rates.back());
        }
    }

private:
    static constexpr unsigned usualRate = 30;

    const Mode* m_mode = modes.data();
};

/// It scales by the sink's compose rectangle and then crops. The source's format sets only the code.
class IsiPipe final : public Subdevice {
public:
    IsiPipe(const std::string& entityName, Size largest)
        : Subdevice(entityName, MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER, {sinkPad, sourcePad}, isiDefault) {
        codes = withBayerCodes({MEDIA_BUS_FMT_UYVY8_1X16, isiRgb});
        most = largest;
        active.at(1).format.code = isiYuv;
        defaults = active;
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        // Even a TRY format is refused.
        if (dynamic_cast<VideoNode&>(kernel->find(name + ".capture")).hasBuffers()) {
            return EBUSY;
        }
        if (where.first == 0) {
            Subdevice::setFormat(state, where, format);
            state.at(1).format.code = naturalOutput(state);
            return 0;
        }
        WireFormat& output = state.at(1).format;
        output.code = has(codesOf(state, 1), format.code) ? format.code : naturalOutput(state);
        format = output;
        return 0;
    }

    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& state, unsigned pad) const override {
        if (pad == 0 || isBayer(state.at(0).format.code)) {
            return Subdevice::codesOf(state, pad);
        }
        return {isiYuv, isiRgb};
    }

    int getSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        const bool isInput = where.first == 0;
        switch (target) {
        case V4L2_SEL_TGT_COMPOSE_BOUNDS: area = wholeOf(state.at(0).format); return isInput ? 0 : EINVAL;
        case V4L2_SEL_TGT_COMPOSE: area = state.at(0).compose; return isInput ? 0 : EINVAL;
        case V4L2_SEL_TGT_CROP_BOUNDS: area = state.at(0).compose; return isInput ? EINVAL : 0;
        case V4L2_SEL_TGT_CROP: area = state.at(1).crop; return isInput ? EINVAL : 0;
        default: return EINVAL;
        }
    }

    int setSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        constexpr unsigned mostShrinking = 16;
        const WireFormat& input = state.at(0).format;
        if (where.first == 0 && target == V4L2_SEL_TGT_COMPOSE) {
            area = {0, 0, std::clamp(area.width, (input.width + mostShrinking - 1) / mostShrinking, input.width),
                    std::clamp(area.height, (input.height + mostShrinking - 1) / mostShrinking, input.height)};
            state.at(0).compose = area;
        } else if (where.first == 1 && target == V4L2_SEL_TGT_CROP) {
            area = fittedInto(area, state.at(0).compose);
        } else {
            return EINVAL;
        }
        state.at(1).crop = area;
        state.at(1).format.width = area.width;
        state.at(1).format.height = area.height;
        return 0;
    }

private:
    static unsigned naturalOutput(SubdeviceState& state) {
        const unsigned code = state.at(0).format.code;
        return code == MEDIA_BUS_FMT_UYVY8_1X16 ? isiYuv : code;
    }
};

/// It checks its own format only, so an idle sibling's cannot stop it.
class IsiNode final : public VideoNode {
public:
    using VideoNode::VideoNode;

    int validate(const Link& /*link*/) override { return 0; }

protected:
    int prepare() override {
        const int problem = VideoNode::prepare();
        return problem != 0 ? problem : VideoNode::validate(*kernel->linkInto({this, 0}));
    }
};

NodeKind isiKind(Size largest) {
    NodeKind kind{.driver = "mxc-isi",
                  .card = "mxc-isi-cap",
                  .caps = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_IO_MC,
                  .formats = {{V4L2_PIX_FMT_YUYV, isiYuv, 16},
                              semiPlanar(V4L2_PIX_FMT_NV12, isiYuv, 2),
                              semiPlanar(V4L2_PIX_FMT_NV12M, isiYuv, 2, true),
                              semiPlanar(V4L2_PIX_FMT_NV16, isiYuv, 1),
                              {V4L2_PIX_FMT_RGB565, isiRgb, 16},
                              {V4L2_PIX_FMT_RGB24, isiRgb, 24},
                              {V4L2_PIX_FMT_BGR24, isiRgb, 24},
                              {V4L2_PIX_FMT_XBGR32, isiRgb, 32},
                              {V4L2_PIX_FMT_GREY, MEDIA_BUS_FMT_Y8_1X8}},
                  .initial = {V4L2_PIX_FMT_YUYV, 1920, 1080},
                  .least = {2, 2},
                  .most = largest,
                  .mismatchError = EINVAL};
    addBayer(kind.formats, 8);
    addBayer(kind.formats, 10, Packing::Words);
    return kind;
}

Subdevice& addCsis(Kernel& kernel, const std::string& name) {
    auto& receiver =
        kernel.add<Subdevice>(name, unsigned{MEDIA_ENT_F_VID_IF_BRIDGE}, std::vector{neededSink, neededSource},
                              WireFormat{MEDIA_BUS_FMT_UYVY8_1X16, 640, 480});
    receiver.codes = withBayerCodes({MEDIA_BUS_FMT_UYVY8_1X16, MEDIA_BUS_FMT_RGB565_1X16});
    receiver.refusesRivals = true;
    return receiver;
}

} // namespace

BoardPtr imx8Isi(StreamsApi streams, SensorPorts ports) {
    const auto kernel = std::make_shared<Kernel>("Linux 6.12.0 aarch64");
    kernel->hasStreamsApi = streams == StreamsApi::On;
    kernel->addGraph("mxc-isi", "FSL Capture Media Device", "platform:32e00000.isi");
    // The third sink is the input from memory.
    const std::vector pads = {neededSink, neededSink, neededSink, sourcePad, sourcePad};
    auto& crossbar = kernel->add<Subdevice>("crossbar", unsigned{MEDIA_ENT_F_VID_MUX}, pads, isiDefault);
    crossbar.codes = withBayerCodes({MEDIA_BUS_FMT_UYVY8_1X16, isiRgb});
    crossbar.most = {4096, 8191};
    crossbar.canSplitStream = true;
    crossbar.isLockedByStreaming = true;
    crossbar.routeByDefault({{0, 0, 3, 0}, {1, 0, 4, 0}});
    for (const unsigned index : {0U, 1U}) {
        // A wide row needs the line buffer of the next pipe, which the last one lacks.
        const Size largest = {index == 0 ? 4096U : 2048U, 8191};
        auto& pipe = kernel->add<IsiPipe>("mxc_isi." + std::to_string(index), largest);
        kernel->link(crossbar, 3 + index, pipe, 0, linkFixed);
        kernel->link(pipe, 1, kernel->add<IsiNode>(pipe.name + ".capture", isiKind(largest)), 0, linkFixed);
    }
    Subdevice& first = addCsis(*kernel, "csis-32e40000.csi");
    Subdevice& second = addCsis(*kernel, "csis-32e50000.csi");
    kernel->link(first, 1, crossbar, 0, linkFixed);
    kernel->link(second, 1, crossbar, 1, linkFixed);
    kernel->link(kernel->add<Ov5640>("ov5640 1-003c"), 0, first, 0, linkOff);
    kernel->link(kernel->add<Ov5640>("ov5640 2-003c"), 0, ports == SensorPorts::Shared ? first : second, 0, linkOff);
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
