// The RK3399's ISP. Unlike most drivers, it keeps a crop when the format before it grows.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

constexpr unsigned ispYuv422 = MEDIA_BUS_FMT_YUYV8_2X8;
constexpr unsigned ispYuv420 = MEDIA_BUS_FMT_YUYV8_1_5X8;
constexpr WireFormat ispRaw = {MEDIA_BUS_FMT_SRGGB10_1X10, 800, 600, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW};
constexpr WireFormat ispYuv = {ispYuv422, 800, 600, V4L2_FIELD_NONE, V4L2_COLORSPACE_SRGB};
constexpr Size ispSmallest = {32, 32};
constexpr Size ispLargest = {4032, 3024};

PadArea ispCrop(PadArea area, const PadArea& bounds) {
    area.width = std::max(area.width + (area.width % 2), ispSmallest.width);
    area.height = std::max(area.height, ispSmallest.height);
    return fittedInto(area, bounds);
}

class Isp final : public Subdevice {
public:
    Isp()
        : Subdevice("rkisp1_isp", MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER, {neededSink, sinkPad, sourcePad, sourcePad},
                    ispRaw) {
        codes = withBayerCodes({ispRaw.code, MEDIA_BUS_FMT_YUYV8_1X16, MEDIA_BUS_FMT_UYVY8_1X16});
        least = ispSmallest;
        most = ispLargest;
        active.at(1) = {{uapi::metadataFixed}};
        active.at(output).format = ispYuv;
        active.at(3) = active.at(1);
        defaults = active;
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        if (where.first == 0) {
            state.at(0).format = accepted(format);
            fitCrops(state);
        } else if (where.first == output) {
            state.at(output).format.code = has(codesOf(state, output), format.code) ? format.code : ispYuv422;
        }
        format = formatIn(state, where);
        return 0;
    }

    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& /*state*/, unsigned pad) const override {
        if (pad == output) {
            return withBayerCodes({ispYuv422});
        }
        return pad == 0 ? codes : std::vector{uapi::metadataFixed};
    }

    int getSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        const PadArea bounds = where.first == 0 ? wholeOf(state.at(0).format) : state.at(0).crop;
        area = target == V4L2_SEL_TGT_CROP ? state.at(where.first).crop : bounds;
        return isPicture(where) && (target == V4L2_SEL_TGT_CROP || target == V4L2_SEL_TGT_CROP_BOUNDS) ? 0 : EINVAL;
    }

    int setSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        if (!isPicture(where) || target != V4L2_SEL_TGT_CROP) {
            return EINVAL;
        }
        state.at(where.first).crop = area;
        fitCrops(state);
        area = state.at(where.first).crop;
        return 0;
    }

private:
    static constexpr unsigned output = 2;

    static bool isPicture(PadStream where) { return where.first == 0 || where.first == output; }

    static void fitCrops(SubdeviceState& state) {
        PadState& sink = state.at(0);
        PadState& source = state.at(output);
        sink.crop = ispCrop(sink.crop, wholeOf(sink.format));
        source.crop = ispCrop(source.crop, sink.crop);
        source.format.width = source.crop.width;
        source.format.height = source.crop.height;
    }
};

/// Setting its sink changes the source's code, but never its size.
class IspResizer final : public Subdevice {
public:
    IspResizer(const std::string& route, const std::vector<unsigned>& sinkCodes, Size largestOutput)
        : Subdevice("rkisp1_resizer_" + route, MEDIA_ENT_F_PROC_VIDEO_SCALER, {neededSink, neededSource}, ispYuv),
          m_largestOutput(largestOutput) {
        codes = sinkCodes;
        least = ispSmallest;
        most = ispLargest;
    }

    int setFormat(SubdeviceState& state, PadStream where, WireFormat& format) override {
        WireFormat& output = state.at(1).format;
        if (where.first == 0) {
            state.at(0).format = accepted(format);
            output.code = state.at(0).format.code;
            fitCrop(state.at(0));
        } else {
            if (!isBayer(output.code) && has(codesOf(state, 1), format.code)) {
                output.code = format.code;
            }
            output.width = std::clamp(format.width, 32U, m_largestOutput.width);
            output.height = std::clamp(format.height, 16U, m_largestOutput.height);
        }
        format = formatIn(state, where);
        return 0;
    }

    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& /*state*/, unsigned pad) const override {
        return pad == 0 ? codes : std::vector{ispYuv422, ispYuv420};
    }

    int getSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        area = target == V4L2_SEL_TGT_CROP ? state.at(0).crop : wholeOf(state.at(0).format);
        return where.first == 0 && (target == V4L2_SEL_TGT_CROP || target == V4L2_SEL_TGT_CROP_BOUNDS) ? 0 : EINVAL;
    }

    int setSelection(SubdeviceState& state, PadStream where, unsigned target, PadArea& area) override {
        if (where.first != 0 || target != V4L2_SEL_TGT_CROP) {
            return EINVAL;
        }
        state.at(0).crop = area;
        fitCrop(state.at(0));
        area = state.at(0).crop;
        return 0;
    }

private:
    static void fitCrop(PadState& sink) {
        const PadArea whole = wholeOf(sink.format);
        sink.crop = isBayer(sink.format.code) ? whole : ispCrop(sink.crop, whole);
    }

    Size m_largestOutput;
};

void addIspPath(Kernel& kernel, Entity& isp, const std::string& route, const NodeKind& kind) {
    const bool takesBayer = isBayer(kind.formats.back().code);
    const std::vector<unsigned> codes = takesBayer ? withBayerCodes({ispYuv422}) : std::vector{ispYuv422};
    auto& resizer = kernel.add<IspResizer>(route, codes, kind.most);
    kernel.link(isp, 2, resizer, 0, linkOn);
    kernel.link(resizer, 1, kernel.add<VideoNode>("rkisp1_" + route, kind), 0, linkFixed);
}

} // namespace

BoardPtr rkisp1() {
    const auto kernel = std::make_shared<Kernel>("Linux 6.12.0 aarch64");
    kernel->addGraph("rkisp1", "rkisp1", "platform:rkisp1");
    auto& isp = kernel->add<Isp>();
    NodeKind self{.driver = "rkisp1",
                  .card = "rkisp1",
                  .caps = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_IO_MC,
                  .formats = {{V4L2_PIX_FMT_YUYV, ispYuv422, 16},
                              semiPlanar(V4L2_PIX_FMT_NV16, ispYuv422, 1),
                              {V4L2_PIX_FMT_GREY, ispYuv422},
                              semiPlanar(V4L2_PIX_FMT_NV12, ispYuv420, 2),
                              semiPlanar(V4L2_PIX_FMT_NV12M, ispYuv420, 2, true)},
                  .initial = {V4L2_PIX_FMT_YUYV, 800, 600},
                  .least = {32, 16},
                  .most = {1920, 1920},
                  .fewestBuffers = 4};
    NodeKind main = self;
    main.most = {4416, 3312};
    addBayer(main.formats, 8);
    addBayer(main.formats, 10, Packing::Words);
    addBayer(main.formats, 12, Packing::Words);
    self.formats.push_back({V4L2_PIX_FMT_XBGR32, ispYuv422, 32});
    self.formats.push_back({V4L2_PIX_FMT_RGB565, ispYuv422, 16});
    addIspPath(*kernel, isp, "mainpath", main);
    addIspPath(*kernel, isp, "selfpath", self);

    const NodeKind stats = metadataKind(self, V4L2_CAP_META_CAPTURE, V4L2_META_FMT_RK_ISP1_STAT_3A, 260);
    const NodeKind params = metadataKind(self, V4L2_CAP_META_OUTPUT, V4L2_META_FMT_RK_ISP1_PARAMS, 3048);
    kernel->link(isp, 3, kernel->add<VideoNode>("rkisp1_stats", stats), 0, linkFixed);
    kernel->link(kernel->add<VideoNode>("rkisp1_params", params), 0, isp, 1, linkFixed);

    auto& receiver = kernel->add<Subdevice>("rkisp1_csi", unsigned{MEDIA_ENT_F_VID_IF_BRIDGE},
                                            std::vector{neededSink, neededSource}, ispRaw);
    receiver.codes = isp.codes;
    receiver.least = ispSmallest;
    receiver.most = ispLargest;
    kernel->link(receiver, 1, isp, 0, linkOn);
    kernel->link(kernel->add<Imx219>("imx219 1-0010", false), 0, receiver, 0, linkOn);
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
