// The Raspberry Pi 5's camera front end and ISP back end, as in Raspberry Pi's own kernel.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

constexpr unsigned cfeChannels = 4;
constexpr WireFormat cfeDefault = {MEDIA_BUS_FMT_SRGGB10_1X10, 640, 480, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW};

void logCfe(Kernel& kernel, const std::string& line) {
    kernel.log("rp1-cfe 1f00110000.csi: " + line);
}

/// The code of 16 bits with the same Bayer order, or 0.
unsigned widened(unsigned code) {
    for (unsigned order = 0; order < 4; ++order) {
        if (code == bayerCodes(8)[order] || code == bayerCodes(10)[order] || code == bayerCodes(12)[order]) {
            return bayerCodes(16)[order];
        }
    }
    return 0;
}

/// Pad N feeds pad N + 4, but only the driver knows: there are no routes.
class CfeReceiver final : public Subdevice {
public:
    CfeReceiver()
        : Subdevice("csi2", MEDIA_ENT_F_VID_IF_BRIDGE,
                    {sinkPad, sinkPad, sinkPad, sinkPad, sourcePad, sourcePad, sourcePad, sourcePad}, cfeDefault) {
        active.at(1).format = embeddedData;
        active.at(1 + cfeChannels).format = embeddedData;
        defaults = active;
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        const unsigned pad = where.first;
        if (isSink(pad)) {
            // The sink keeps the field as given, though the reply says NONE. So ANY fails validation later.
            state.at(pad).format = format;
            format.field = V4L2_FIELD_NONE;
            state.at(pad + cfeChannels).format = format;
            return 0;
        }
        const unsigned sinkCode = state.at(pad - cfeChannels).format.code;
        if (format.code == sinkCode || (format.code != 0 && format.code == widened(sinkCode))) {
            state.at(pad).format.code = format.code;
        }
        // The reply repeats the size that was asked for, which is not stored.
        format.code = state.at(pad).format.code;
        return 0;
    }

    [[nodiscard]] std::optional<unsigned> inputOf(unsigned source) const override { return source - cfeChannels; }
};

class CfeFrontEnd final : public Subdevice {
public:
    CfeFrontEnd()
        : Subdevice("pisp-fe", MEDIA_ENT_F_PROC_VIDEO_SCALER, {neededSink, sinkPad, sourcePad, sourcePad, sourcePad},
                    {MEDIA_BUS_FMT_SRGGB16_1X16, 640, 480, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW}) {
        active.at(1).format = {MEDIA_BUS_FMT_FIXED, 16384, 1};
        active.at(4).format = active.at(1).format;
        defaults = active;
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        if (where.first != 0) {
            format = formatIn(state, where);
            return 0;
        }
        if (!has(bayerCodes(16), format.code)) {
            format.code = MEDIA_BUS_FMT_SRGGB16_1X16;
        }
        format.field = V4L2_FIELD_NONE;
        for (const unsigned pad : {0U, 2U, 3U}) {
            state.at(pad).format = format;
        }
        return 0;
    }
};

class CfeNode final : public VideoNode {
public:
    CfeNode(const std::string& role, const NodeKind& nodeKind) : VideoNode("rp1-cfe-" + role, nodeKind) {}

    int validate(const Link& link) override {
        const int problem = VideoNode::validate(link);
        const WireFormat sent = arriving(link);
        if (problem != 0 && sent.width == stored.width && sent.height == stored.height) {
            logCfe(*kernel, "Format mismatch!");
        } else if (problem != 0) {
            logCfe(*kernel, fmt::format("Wrong width or height {}x{} (remote pad set to {}x{})", stored.width,
                                        stored.height, sent.width, sent.height));
        }
        return problem;
    }

protected:
    int prepare() override {
        if (!kernel->isConnected({this, 0})) {
            logCfe(*kernel, name.substr(kind.driver.size() + 1) + " node link is not enabled.");
            return EINVAL;
        }
        Entity& frontEnd = kernel->find("pisp-fe");
        if (kernel->isConnected({&frontEnd, 0}) && !kernel->isConnected({&frontEnd, 1})) {
            logCfe(*kernel, "FE enabled, but FE_CONFIG node is not");
            return EINVAL;
        }
        const int problem = VideoNode::prepare();
        if (problem != 0) {
            logCfe(*kernel, fmt::format("Failed to start media pipeline: -{}", problem));
        }
        return problem;
    }

    [[nodiscard]] bool hasCompany() const override {
        return std::ranges::all_of(kernel->entities, [&](const auto& entity) {
            auto* node = dynamic_cast<CfeNode*>(entity.get());
            return node == nullptr || node->isStreaming() || !kernel->isConnected({node, 0});
        });
    }

    /// Whichever node starts last starts the one sensor.
    Entity* findSource() override { return kernel->linkInto({&kernel->find("csi2"), 0})->source.entity; }

    /// A channel whose sink has no link streams, and gets nothing.
    [[nodiscard]] bool isFed() const override {
        const Link* link = kernel->linkInto({&kernel->find(name), 0});
        const bool isChannel = link != nullptr && link->source.entity->name == "csi2";
        return !isChannel || kernel->isConnected({link->source.entity, link->source.index - cfeChannels});
    }
};

/// The samples are the imx219's 10 bits, at the top of each word.
PixelFormats cfeWideFormats() {
    PixelFormats formats;
    addBayer(formats, 16, Packing::Words);
    for (PixelFormat& format : formats) {
        format.sampleBits = 10;
        format.shift = 6;
    }
    return formats;
}

NodeKind cfeChannelKind() {
    NodeKind kind{.driver = "rp1-cfe",
                  .card = "rp1-cfe",
                  .caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_META_CAPTURE | V4L2_CAP_IO_MC,
                  .formats = {{V4L2_PIX_FMT_YUYV, MEDIA_BUS_FMT_YUYV8_1X16, 16},
                              {V4L2_PIX_FMT_UYVY, MEDIA_BUS_FMT_UYVY8_1X16, 16},
                              {V4L2_PIX_FMT_RGB24, MEDIA_BUS_FMT_RGB888_1X24, 24},
                              {V4L2_PIX_FMT_GREY, MEDIA_BUS_FMT_Y8_1X8}},
                  .initial = {V4L2_PIX_FMT_SRGGB10P, 640, 480},
                  .strideAlignment = 16,
                  .pad = neededSink,
                  .mismatchError = EINVAL,
                  .fewestBuffers = 3};
    addBayer(kind.formats, 8);
    addBayer(kind.formats, 10, Packing::Csi2);
    addBayer(kind.formats, 12, Packing::Csi2);
    for (const PixelFormat& format : cfeWideFormats()) {
        kind.formats.push_back(format);
    }
    return kind;
}

void addCfeNodes(Kernel& kernel, Entity& receiver, Entity& frontEnd) {
    constexpr unsigned metaIn = V4L2_CAP_META_CAPTURE | V4L2_CAP_IO_MC;
    constexpr unsigned metaOut = V4L2_CAP_META_OUTPUT | V4L2_CAP_IO_MC;
    const NodeKind channel = cfeChannelKind();
    const NodeKind embedded = metadataKind(channel, metaIn, v4l2_fourcc('S', 'E', 'N', 'S'), 16384);
    for (unsigned index = 0; index < cfeChannels; ++index) {
        const bool isEmbedded = index == 1;
        const std::string role = isEmbedded ? "embedded" : "csi2_ch" + std::to_string(index);
        kernel.link(receiver, cfeChannels + index, kernel.add<CfeNode>(role, isEmbedded ? embedded : channel), 0,
                    linkOff);
        if (!isEmbedded) {
            kernel.link(receiver, cfeChannels + index, frontEnd, 0, linkOff);
        }
    }
    NodeKind image = channel;
    image.caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_IO_MC;
    image.formats = cfeWideFormats();
    const NodeKind stats = metadataKind(channel, metaIn, v4l2_fourcc('R', 'P', 'F', 'S'), 23200);
    const NodeKind config = metadataKind(channel, metaOut, v4l2_fourcc('R', 'P', 'F', 'C'), 632);
    kernel.link(frontEnd, 2, kernel.add<CfeNode>("fe_image0", image), 0, linkOff);
    kernel.link(frontEnd, 3, kernel.add<CfeNode>("fe_image1", image), 0, linkOff);
    kernel.link(frontEnd, 4, kernel.add<CfeNode>("fe_stats", stats), 0, linkOff);
    kernel.link(kernel.add<CfeNode>("fe_config", config), 0, frontEnd, 1, linkOff);
}

void addBackEnd(Kernel& kernel) {
    kernel.addGraph("pispbe", "pispbe", "platform:1000880000.pisp_be");
    kernel.hasNodes = false;
    const std::vector<unsigned> pads = {sinkPad, sinkPad, sinkPad, sourcePad, sourcePad, sourcePad, sourcePad, sinkPad};
    auto& backEnd =
        kernel.add<Subdevice>("pispbe", unsigned{MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER}, pads, WireFormat{});
    kernel.hasNodes = true;
    kernel.nextVideo = 20;
    NodeKind kind{.driver = "pispbe",
                  .card = "pispbe",
                  .formats = {semiPlanar(V4L2_PIX_FMT_NV12, 0, 2), {V4L2_PIX_FMT_YUYV, 0, 16}},
                  .initial = {V4L2_PIX_FMT_NV12, 1920, 1080},
                  .mismatchError = 0};
    unsigned index = 0;
    kind.caps = V4L2_CAP_VIDEO_OUTPUT_MPLANE;
    kind.pad = sourcePad;
    for (const std::string role : {"input", "tdn_input", "stitch_input"}) {
        kernel.link(kernel.add<VideoNode>("pispbe-" + role, kind), 0, backEnd, index++, linkFixed);
    }
    kind.caps = V4L2_CAP_VIDEO_CAPTURE_MPLANE;
    kind.pad = sinkPad;
    for (const std::string role : {"output0", "output1", "tdn_output", "stitch_output"}) {
        kernel.link(backEnd, index++, kernel.add<VideoNode>("pispbe-" + role, kind), 0, linkFixed);
    }
    const NodeKind config = metadataKind(kind, V4L2_CAP_META_OUTPUT, v4l2_fourcc('R', 'P', 'B', 'C'), 16384);
    kernel.link(kernel.add<VideoNode>("pispbe-config", config), 0, backEnd, index, linkFixed);
}

} // namespace

BoardPtr raspberryPi5(SensorProbe probe) {
    const auto kernel = std::make_shared<Kernel>("Linux 6.12.25+rpt-rpi-2712 aarch64");
    kernel->addGraph("rp1-cfe", "rp1-cfe", "platform:1f00110000.csi");
    logCfe(*kernel, "found subdevice /axi/pcie@120000/rp1/i2c@88000/imx219@10");
    // Nodes and links are made only once the sensor is bound.
    kernel->hasNodes = probe == SensorProbe::Succeeds;
    auto& receiver = kernel->add<CfeReceiver>();
    auto& frontEnd = kernel->add<CfeFrontEnd>();
    if (probe == SensorProbe::Fails) {
        kernel->log("imx219 10-0010: error -EREMOTEIO: failed to read chip id 219");
        kernel->log("imx219 10-0010: probe with driver imx219 failed with error -121");
    } else {
        auto& sensor = kernel->add<Imx219>("imx219 10-0010", true);
        auto& lens =
            kernel->add<Subdevice>("dw9807 10-000c", unsigned{MEDIA_ENT_F_LENS}, std::vector<unsigned>{}, WireFormat{});
        lens.addControl({V4L2_CID_FOCUS_ABSOLUTE, "Focus, Absolute", 0, 1023, 0});
        kernel->link(sensor, 0, lens, 0, linkFixed | uapi::ancillaryLink);
        kernel->link(sensor, 0, receiver, 0, linkFixed);
        kernel->link(sensor, 1, receiver, 1, linkFixed);
        logCfe(*kernel, "Using sensor imx219 10-0010 for capture");
        addCfeNodes(*kernel, receiver, frontEnd);
    }
    addBackEnd(*kernel);
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
