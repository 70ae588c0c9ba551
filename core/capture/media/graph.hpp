// A media controller's graph as a plain value, whether it was read from the kernel or from the text of media-ctl.
// docs/pipelines.md explains entities, pads and links.
#pragma once

#include "core/capture/field.hpp"
#include "core/format/layout.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace framescope {

/// The values of V4L2's four colour enums. Zero is each one's default.
struct ColourCodes {
    std::uint32_t colourSpace = 0;
    std::uint32_t encoding = 0;
    std::uint32_t quantization = 0;
    std::uint32_t transfer = 0;

    bool operator==(const ColourCodes&) const = default;
};

/// What passes a pad.
struct PadFormat {
    /// A bus code on a sub-device, and a fourcc on a video node. Zero where media-ctl printed "unknown".
    std::uint32_t code = 0;
    Size size;
    Field field = Field::None; ///< Some drivers store the "any" of a media-ctl that was given no field.
    ColourCodes colour;

    /// With a field order that a sink can be set to.
    [[nodiscard]] PadFormat settled() const { return {code, size, field == Field::Any ? Field::None : field, colour}; }
    bool operator==(const PadFormat&) const = default;
};

struct Rectangle {
    int left = 0;
    int top = 0;
    Size size;

    bool operator==(const Rectangle&) const = default;
};

/// One stream of a pad. Most pads have only stream 0.
struct PadStream {
    PadFormat format;
    std::optional<Rectangle> crop;
    std::optional<Rectangle> compose;

    bool operator==(const PadStream&) const = default;
};

struct Pad {
    bool isSource = false;
    bool mustConnect = false;         ///< Streaming fails unless one of its links is enabled.
    std::map<int, PadStream> streams; ///< Empty if the pad has no format, or that could not be read.

    bool operator==(const Pad&) const = default;
};

/// A row of a sub-device's routing table.
struct InnerRoute {
    int sinkPad = 0;
    int sinkStream = 0;
    int sourcePad = 0;
    int sourceStream = 0;
    bool isActive = true;

    bool operator==(const InnerRoute&) const = default;
};

struct Entity {
    enum class Kind : std::uint8_t {
        VideoNode,
        Sensor,
        Receiver,  ///< An HDMI or analogue decoder, which is a source although it may have sink pads.
        Lens,      ///< Or a flash. It has controls and no pads.
        Processor, ///< A sub-device that may scale.
        Other,
    };

    std::uint32_t id = 0;
    std::string name; ///< As the driver spells it, so it may hold any character.
    Kind kind = Kind::Other;
    std::string node; ///< Such as /dev/v4l-subdev2. Empty if it has none.
    std::vector<Pad> pads;
    std::optional<std::vector<InnerRoute>> routing; ///< Empty unless it has a routing table that can be read.
    std::vector<int> ancillaries;                   ///< A sensor's lens and flash, as places in `entities`.
    /// For a receiver of digital video: the size of the signal that it detects, or else why there is none.
    std::optional<Size> detectedSignal;
    std::string signalTrouble; ///< Such as "no signal".

    [[nodiscard]] bool isVideoNode() const { return kind == Kind::VideoNode; }
    bool operator==(const Entity&) const = default;
};

struct PadId {
    int entity = 0; ///< Its place in `entities`, which is not the kernel's id.
    int pad = 0;

    auto operator<=>(const PadId&) const = default;
};

struct StreamId {
    PadId pad;
    int stream = 0;

    auto operator<=>(const StreamId&) const = default;
};

struct Link {
    PadId source;
    PadId sink;
    bool isEnabled = false;
    bool isImmutable = false;
    bool isDynamic = false;

    bool operator==(const Link&) const = default;
};

/// Every link joins a source pad and a sink pad that exist, and every inner route names pads that exist.
struct MediaGraph {
    std::string path; ///< Such as /dev/media0. Empty if it came from text.
    std::string driver;
    std::string model;
    std::string bus;
    std::vector<Entity> entities;
    std::vector<Link> links;

    [[nodiscard]] const Entity& entityOf(PadId id) const { return entities[id.entity]; }
    [[nodiscard]] const Pad& pad(PadId id) const { return entities[id.entity].pads[id.pad]; }
    [[nodiscard]] Pad& pad(PadId id) { return entities[id.entity].pads[id.pad]; }
    /// Null if the stream does not exist, or its format is not known.
    [[nodiscard]] const PadStream* stream(StreamId id) const;
    [[nodiscard]] const PadFormat* format(StreamId id) const;
    /// Where a stream arrives by a link. A video node has one format, whatever the stream's number.
    [[nodiscard]] StreamId sinkOf(int link, int stream) const;
    [[nodiscard]] std::optional<int> entityNamed(std::string_view name) const;
    [[nodiscard]] std::optional<int> entityWithNode(std::string_view node) const;

    /// False for a webcam, whose units are in the graph but are set through its video node.
    [[nodiscard]] bool hasSubDeviceNodes() const;
    /// Whether both have the same entities, pads and links, so that a place in one means the same in the other.
    [[nodiscard]] bool hasShapeOf(const MediaGraph& other) const;

    /// These are for messages: 'imx219 10-0010', 'csi2':4, and 'csi2':4 -> 'ch0':0.
    [[nodiscard]] std::string nameOf(int entity) const;
    [[nodiscard]] std::string nameOf(PadId id) const;
    /// With "/1" after the pad, for a stream other than 0.
    [[nodiscard]] std::string nameOf(StreamId id) const;
    [[nodiscard]] std::string nameOf(const Link& link) const;
    /// The name of a sub-device's bus code, or of a video node's pixel format. The stream must have a format.
    [[nodiscard]] std::string codeName(StreamId id) const;
    /// "SRGGB10_1X10 1920x1080", or for a video node "SRGGB10P 1920x1080". Empty if it is not known.
    [[nodiscard]] std::string formatText(StreamId id) const;

    bool operator==(const MediaGraph&) const = default;
};

} // namespace framescope
