#pragma once

#include "tests/support/boards/pixel_formats.hpp"
#include "tests/support/boards/subdevice.hpp"

namespace framescope::test::boards {

using PlaneMemory = std::shared_ptr<std::vector<std::uint8_t>>;

/// What a driver's video nodes have in common.
struct NodeKind {
    std::string driver;
    std::string card;
    unsigned caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_IO_MC;
    /// The first replaces one that is not known.
    PixelFormats formats;
    /// The fourcc and size after a boot.
    MemoryFormat initial;
    Size least = {16, 16};
    Size most = {16384, 16384};
    unsigned strideAlignment = 1;
    unsigned pad = sinkPad;
    /// For a format that differs from that of the pad before the node.
    int mismatchError = EPIPE;
    unsigned fewestBuffers = 2;
    unsigned mostBuffers = 32;
};

NodeKind metadataKind(NodeKind kind, unsigned caps, unsigned fourcc, unsigned bytes);

/// As it stands, a DMA engine behind a media controller. Drivers override where they differ.
class VideoNode : public Entity {
public:
    VideoNode(std::string entityName, NodeKind nodeKind);

    int ioctl(File& file, unsigned long request, void* argument) override;
    [[nodiscard]] short readiness(short events) const override;
    void release(const File& file) override;
    void describe(std::string& lines) const override;
    int validate(const Link& link) override;

    /// As VIDIOC_S_FMT. `format` becomes the reply.
    virtual int setFormat(MemoryFormat& format);
    /// Takes the queue and streams, as a program would in several ioctls.
    int streamFor(const File& file);
    [[nodiscard]] PlaneMemory memoryAt(std::int64_t offset) const;
    [[nodiscard]] bool hasBuffers() const { return !m_buffers.empty(); }
    [[nodiscard]] bool isStreaming() const { return m_isStreaming; }
    [[nodiscard]] bool isImage() const {
        return type != V4L2_BUF_TYPE_META_CAPTURE && type != V4L2_BUF_TYPE_META_OUTPUT;
    }

    NodeKind kind;
    unsigned type;
    MemoryFormat stored;

protected:
    /// As VIDIOC_TRY_FMT.
    [[nodiscard]] virtual MemoryFormat adjusted(MemoryFormat format) const;
    /// As VIDIOC_G_FMT.
    virtual MemoryFormat reported() { return stored; }
    [[nodiscard]] virtual PixelFormats listedFormats() const { return kind.formats; }
    /// Empty for a range of sizes.
    [[nodiscard]] virtual std::vector<Mode> listedModes() const { return {}; }
    /// The driver's checks at VIDIOC_STREAMON.
    virtual int prepare() { return kernel->startPipeline(*this); }
    /// Some drivers start the sensor only when other nodes stream too.
    [[nodiscard]] virtual bool hasCompany() const { return true; }
    /// False for a node that streams beside the sensor's data and gets none of it.
    [[nodiscard]] virtual bool isFed() const { return true; }
    /// Where the frames come from, along enabled links and active routes.
    [[nodiscard]] virtual Entity* findSource();
    /// Called for each buffer that comes back with no frame in it.
    virtual void timedOut() {}

    [[nodiscard]] const PixelFormat& layoutOf(unsigned fourcc) const;
    [[nodiscard]] WireFormat arriving(const Link& link) const;

    bool numbersLostFrames = true;
    bool timesOut = false;
    std::string inputName;

private:
    struct Buffer {
        std::vector<PlaneMemory> planes;
        bool isQueued = false;
    };

    [[nodiscard]] bool isMultiPlanar() const { return V4L2_TYPE_IS_MULTIPLANAR(type); }
    int queryCaps(v4l2_capability& caps) const;
    int listInput(v4l2_input& input) const;
    int listFormat(v4l2_fmtdesc& entry) const;
    int listSize(v4l2_frmsizeenum& entry) const;
    int formatIoctl(unsigned long request, v4l2_format& asked);
    void report(const MemoryFormat& format, v4l2_format& reply) const;

    int queueIoctl(const File& file, unsigned long request, void* argument);
    int requestBuffers(const File& file, v4l2_requestbuffers& request);
    int queryBuffer(v4l2_buffer& buffer) const;
    int queueBuffer(v4l2_buffer& buffer);
    int dequeueBuffer(v4l2_buffer& buffer);
    void fill(v4l2_buffer& buffer);
    int streamOn();
    void streamOff();
    [[nodiscard]] bool isFlowing() const;
    [[nodiscard]] bool canDequeue() const { return !m_queue.empty() && (isFlowing() || timesOut); }

    const File* m_owner = nullptr;
    std::vector<Buffer> m_buffers;
    std::deque<unsigned> m_queue;
    bool m_isStreaming = false;
    Entity* m_source = nullptr;
    unsigned m_sequence = 0;
    std::chrono::nanoseconds m_time{0};
};

/// A node without V4L2_CAP_IO_MC, which lists its sensor's modes, sets them, and shows its controls.
class SensorNode : public VideoNode {
public:
    SensorNode(std::string entityName, NodeKind nodeKind, Subdevice* nodeSensor);

    int setFormat(MemoryFormat& format) override;

protected:
    [[nodiscard]] MemoryFormat adjusted(MemoryFormat format) const override;
    MemoryFormat reported() override;
    [[nodiscard]] PixelFormats listedFormats() const override;
    [[nodiscard]] std::vector<Mode> listedModes() const override { return m_sensor->modes; }
    int prepare() override { return 0; }

private:
    Subdevice* m_sensor;
};

} // namespace framescope::test::boards
