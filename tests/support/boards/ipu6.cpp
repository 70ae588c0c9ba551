// The input system of Intel's IPU6.
#include "tests/support/boards/sensors.hpp"
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

constexpr unsigned ipu6Ports = 4;
constexpr unsigned ipu6NodesPerPort = 8;
constexpr Size ipu6Largest = {4672, 3416};

class Ipu6Receiver final : public Subdevice {
public:
    explicit Ipu6Receiver(unsigned port)
        : Subdevice("Intel IPU6 CSI2 " + std::to_string(port), MEDIA_ENT_F_VID_IF_BRIDGE, {neededSink},
                    {MEDIA_BUS_FMT_SGRBG10_1X10, 4096, 3072}) {
        pads.resize(1 + ipu6NodesPerPort, sourcePad);
        codes = withBayerCodes(
            {MEDIA_BUS_FMT_RGB565_1X16, MEDIA_BUS_FMT_RGB888_1X24, MEDIA_BUS_FMT_UYVY8_1X16, MEDIA_BUS_FMT_YUYV8_1X16});
        most = ipu6Largest;
    }

    [[nodiscard]] std::vector<unsigned> codesOf(SubdeviceState& /*state*/, unsigned /*pad*/) const override {
        return codes;
    }
};

class Ipu6Node final : public VideoNode {
public:
    Ipu6Node(unsigned number, const NodeKind& nodeKind, Subdevice* receiver)
        : VideoNode("Intel IPU6 ISYS Capture " + std::to_string(number), nodeKind), m_receiver(receiver) {
        stored = adjusted(stored);
    }

protected:
    [[nodiscard]] MemoryFormat adjusted(MemoryFormat format) const override {
        // The DMA may run past the last row, so a buffer is longer than its picture.
        constexpr unsigned leastOvershoot = 1024;
        format.stride = 0;
        format = VideoNode::adjusted(format);
        format.planeBytes[0] += std::max(format.stride, leastOvershoot);
        return format;
    }

    int prepare() override {
        if (!kernel->isConnected({this, 0})) {
            return ENOLINK;
        }
        return findSource() != nullptr ? VideoNode::prepare() : ENODEV;
    }

    /// The sensor starts when the receiver has as many streaming nodes as active routes.
    [[nodiscard]] bool hasCompany() const override {
        const auto streaming = std::ranges::count_if(kernel->entities, [&](const auto& entity) {
            const auto* node = dynamic_cast<const Ipu6Node*>(entity.get());
            return node != nullptr && node->m_receiver == m_receiver && node->isStreaming();
        });
        return streaming == std::ranges::count(m_receiver->active.routes, true, &StreamRoute::isActive);
    }

private:
    Subdevice* m_receiver;
};

NodeKind ipu6Kind() {
    NodeKind kind{.driver = "isys",
                  .card = "ipu6",
                  .caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_META_CAPTURE | V4L2_CAP_IO_MC,
                  .initial = {V4L2_PIX_FMT_SBGGR12, 1920, 1080},
                  .least = {2, 2},
                  .most = ipu6Largest,
                  .strideAlignment = 64,
                  .pad = neededSink};
    addBayer(kind.formats, 12, Packing::Words);
    addBayer(kind.formats, 10, Packing::Words);
    addBayer(kind.formats, 8);
    addBayer(kind.formats, 12, Packing::Csi2);
    addBayer(kind.formats, 10, Packing::Csi2);
    kind.formats.push_back({V4L2_PIX_FMT_UYVY, MEDIA_BUS_FMT_UYVY8_1X16, 16});
    kind.formats.push_back({V4L2_PIX_FMT_YUYV, MEDIA_BUS_FMT_YUYV8_1X16, 16});
    kind.formats.push_back({V4L2_PIX_FMT_RGB565, MEDIA_BUS_FMT_RGB565_1X16, 16});
    kind.formats.push_back({V4L2_PIX_FMT_BGR24, MEDIA_BUS_FMT_RGB888_1X24, 24});
    return kind;
}

} // namespace

BoardPtr ipu6Laptop(StreamsApi streams) {
    const auto kernel = std::make_shared<Kernel>("Linux 6.12.0 x86_64");
    kernel->hasStreamsApi = streams == StreamsApi::On;
    kernel->addGraph("intel-ipu6", "ipu6", "PCI:0000:00:05.0");
    const NodeKind kind = ipu6Kind();
    for (unsigned port = 0; port < ipu6Ports; ++port) {
        Subdevice& receiver = kernel->add<Ipu6Receiver>(port);
        receiver.routeByDefault({{0, 0, 1, 0}});
        for (unsigned index = 0; index < ipu6NodesPerPort; ++index) {
            auto& node = kernel->add<Ipu6Node>((port * ipu6NodesPerPort) + index, kind, &receiver);
            kernel->link(receiver, 1 + index, node, 0, linkOff);
        }
    }
    auto& front = kernel->add<RawSensor>("ov01a10 17-0036", std::vector<unsigned>{MEDIA_BUS_FMT_SBGGR10_1X10},
                                         std::vector<Mode>{{1280, 800, 1488, 896}}, 80'000'000, 400'000'000);
    auto& rear = kernel->add<RawSensor>("ov2740 18-0036", std::vector<unsigned>{MEDIA_BUS_FMT_SGRBG10_1X10},
                                        std::vector<Mode>{{1932, 1092, 2160, 2186}}, 144'000'000, 360'000'000);
    kernel->link(front, 0, kernel->find("Intel IPU6 CSI2 1"), 0, linkFixed);
    kernel->link(rear, 0, kernel->find("Intel IPU6 CSI2 2"), 0, linkFixed);
    kernel->log("intel-ipu6 0000:00:05.0: Connected 2 cameras");
    return std::make_shared<FakeBoard>(kernel);
}

} // namespace framescope::test::boards
