// Boards whose drivers the QEMU rig lacks, simulated at the level of ioctls. They follow the drivers' source, traps
// included, and share no code with the product.
#pragma once

#include "core/capture/machine.hpp"

#include <string_view>

namespace framescope::test::boards {

class Kernel;

struct WireFormat {
    unsigned code = 0;
    unsigned width = 0;
    unsigned height = 0;
    unsigned field = 1; ///< V4L2_FIELD_NONE.
    unsigned colorspace = 0;

    bool operator==(const WireFormat&) const = default;
};

struct MemoryFormat {
    unsigned fourcc = 0;
    unsigned width = 0;
    unsigned height = 0;
    unsigned stride = 0;
    std::vector<unsigned> planeBytes;

    bool operator==(const MemoryFormat&) const = default;
};

struct PadArea {
    int left = 0;
    int top = 0;
    unsigned width = 0;
    unsigned height = 0;

    bool operator==(const PadArea&) const = default;
};

struct StreamRoute {
    unsigned sinkPad = 0;
    unsigned sinkStream = 0;
    unsigned sourcePad = 0;
    unsigned sourceStream = 0;
    bool isActive = true;

    bool operator==(const StreamRoute&) const = default;
};

struct HdmiSignal {
    unsigned width = 0;
    unsigned height = 0;
    unsigned rate = 60;
    /// What snps_hdmirx makes of the source's colour encoding. 0 is RGB.
    unsigned fourcc = 0;

    bool operator==(const HdmiSignal&) const = default;
};

/// The content of every frame. In YUV and RGB formats each byte is a sample of 8 bits, and chroma rows are counted on
/// from the luma's. The padding of a row is never written.
unsigned sampleAt(unsigned column, unsigned row, unsigned sequence, unsigned bits);

/// An entity is given by its name or by its node's path; an unknown one throws. The setters go through the driver, as
/// media-ctl's would, and those that can fail return 0 or the errno. Any thread may call anything.
class FakeBoard final : public Machine {
public:
    explicit FakeBoard(std::shared_ptr<Kernel> kernel) : m_kernel(std::move(kernel)) {}

    [[nodiscard]] Result<std::unique_ptr<DeviceIo>> open(const std::string& path, DeviceUse use) const override;
    [[nodiscard]] std::vector<DeviceNode> nodes() const override;
    [[nodiscard]] std::optional<DeviceNumber> numberOf(const std::string& path) const override;
    [[nodiscard]] Result<std::vector<KernelLine>> kernelLog() const override;
    [[nodiscard]] std::string system() const override;

    [[nodiscard]] std::string pathOf(std::string_view entity) const;
    [[nodiscard]] bool isLinked(std::string_view source, unsigned output, std::string_view sink,
                                unsigned input = 0) const;
    /// All zero where the pad has no such stream.
    [[nodiscard]] WireFormat padFormat(std::string_view entity, unsigned pad, unsigned stream = 0) const;
    [[nodiscard]] PadArea crop(std::string_view entity, unsigned pad) const;
    [[nodiscard]] std::vector<StreamRoute> routes(std::string_view entity) const;
    /// The stored format, by which buffers are sized and filled.
    [[nodiscard]] MemoryFormat nodeFormat(std::string_view node) const;
    [[nodiscard]] std::int64_t control(std::string_view entity, unsigned id) const;
    /// What the chip's registers got last, which need not be what the control reads.
    [[nodiscard]] std::int64_t controlInForce(std::string_view entity, unsigned id) const;
    [[nodiscard]] double frameRate(std::string_view sensor) const;
    /// For a video node or a sensor.
    [[nodiscard]] bool isStreaming(std::string_view entity) const;
    /// A line for each link, pad, route, control, interval, timing and node format.
    [[nodiscard]] std::string snapshot() const;
    /// The paths opened since the last call, in order and with repeats.
    std::vector<std::string> takeOpenedPaths();

    int setLink(std::string_view source, unsigned output, std::string_view sink, unsigned input, bool isEnabled);
    int setPadFormat(std::string_view entity, unsigned pad, WireFormat format, unsigned stream = 0);
    int setSelection(std::string_view entity, unsigned pad, unsigned target, PadArea area);
    /// Works even where the streams API is off.
    int setRoutes(std::string_view entity, const std::vector<StreamRoute>& routes);
    int setNodeFormat(std::string_view node, unsigned fourcc, unsigned width, unsigned height);
    int setControl(std::string_view entity, unsigned id, std::int64_t value);

    /// Another program takes the node's queue and streams it in the format that it has.
    int streamElsewhere(std::string_view node);
    void stopElsewhere(std::string_view node);

    void setSilent(std::string_view sensor, bool isSilent);
    /// Buffers come back as if whole, with only so many rows written.
    void setRowsWritten(std::string_view sensor, std::optional<unsigned> rows);
    /// The next frames are lost before they reach a buffer.
    void dropFrames(std::string_view sensor, unsigned count);
    /// Starting the sensor fails with this errno, as when it does not answer on I2C. 0 mends it.
    void setStartError(std::string_view sensor, int problem);
    /// Raises a source change event. Nothing means that the cable is out.
    void setSignal(std::string_view receiver, std::optional<HdmiSignal> signal);
    void setHasEdid(std::string_view receiver, bool hasEdid);
    /// As for a user outside the video group.
    void forbid(const std::string& path);
    void setLogReadable(bool isReadable);
    void log(const std::string& line);

private:
    std::shared_ptr<Kernel> m_kernel;
};

using BoardPtr = std::shared_ptr<FakeBoard>;

enum class StreamsApi : std::uint8_t { Off, On };
enum class SensorProbe : std::uint8_t { Succeeds, Fails };
enum class SensorPorts : std::uint8_t { Separate, Shared };

/// "imx219 10-0010" with the lens "dw9807 10-000c" -> "csi2" -> "rp1-cfe-csi2_ch0" (/dev/video0) or "pisp-fe". The
/// back end, "pispbe", is a second graph, with /dev/video20 and up.
BoardPtr raspberryPi5(SensorProbe probe = SensorProbe::Succeeds);
/// "ov01a10 17-0036" -> "Intel IPU6 CSI2 1" -> "Intel IPU6 ISYS Capture 8" to 15 (/dev/video8 and up), and
/// "ov2740 18-0036" -> "Intel IPU6 CSI2 2" -> Capture 16 to 23. Ports 0 and 3 are empty.
BoardPtr ipu6Laptop(StreamsApi streams = StreamsApi::On);
/// "ov5640 1-003c" -> "csis-32e40000.csi" -> "crossbar" -> "mxc_isi.0" -> "mxc_isi.0.capture" (/dev/video0), and
/// "ov5640 2-003c" -> "csis-32e50000.csi" likewise to /dev/video1. With a shared port, both go to the first receiver.
BoardPtr imx8Isi(StreamsApi streams = StreamsApi::On, SensorPorts ports = SensorPorts::Separate);
/// "imx219 1-0010" -> "rkisp1_csi" -> "rkisp1_isp" -> "rkisp1_resizer_mainpath" -> "rkisp1_mainpath" (/dev/video0),
/// and the self path (/dev/video1).
BoardPtr rkisp1();
/// "tc358743 10-000f" -> "unicam" -> "unicam-image" (/dev/video0). A 720p60 source waits for an EDID.
BoardPtr unicamWithHdmi();
/// "imx219 10-0010" -> "unicam-image" (/dev/video0), which drives the sensor itself.
BoardPtr legacyUnicam();
/// "imx219 9-0010" -> "13e40000.host1x:nvcsi@15a00000-" -> "vi-output, imx219 9-0010" (/dev/video0).
BoardPtr jetson();
/// "stream_hdmirx" (/dev/video0), with no graph. The source sends 720p60 in 4:2:2, and the driver is still at VGA, RGB.
BoardPtr rk3588Hdmi();
/// "m00_b_imx327 3-001a", in 10 or 12 bits, through two bridges to "stream_cif_mipi_id0" (/dev/video0).
BoardPtr rockchipCif();
/// v4l2loopback 0.12.5 as /dev/video0, with a writer of YUYV at 640x480.
BoardPtr oldLoopback(bool hasExclusiveCaps = false);

inline constexpr unsigned tegraGain = 0x009a2009;
inline constexpr unsigned tegraExposure = 0x009a200a;
inline constexpr unsigned tegraFrameRate = 0x009a200b;
inline constexpr unsigned tegraOverrideEnable = 0x009a2065;

} // namespace framescope::test::boards
