#include "core/capture/media/entity_io.hpp"

#include "core/capture/device_format.hpp"
#include "core/capture/media/streams_abi.hpp"

#include <linux/videodev2.h>

#include <algorithm>
#include <deque>
#include <set>
#include <system_error>

namespace framescope {
namespace {

std::uint32_t whichCode(Which which) {
    return which == Which::Active ? V4L2_SUBDEV_FORMAT_ACTIVE : V4L2_SUBDEV_FORMAT_TRY;
}

template <class Request>
Request requestOn(StreamId id, Which which) {
    Request request{};
    request.which = whichCode(which);
    request.pad = static_cast<std::uint32_t>(id.pad.pad);
    return abi::onStream(request, id.stream);
}

template <class Argument>
Status writeTo(const Node& node, unsigned long request, std::string_view name, Argument& argument) {
    const int problem = node.ask(request, argument);
    if (problem == EINVAL || problem == ENOTTY || problem == ERANGE || problem == EPERM) {
        return fail(ErrorCode::Unsupported, "{} refuses {}: {}.", inQuotes(node.path()), name,
                    std::generic_category().message(problem));
    }
    return problem == 0 ? Status() : fail(node.error(name, problem));
}

/// V4L2's three structures for a format name these members alike.
template <class Fields>
PadFormat padFormatFrom(std::uint32_t code, const Fields& fields) {
    return {.code = code,
            .size = sizeFromDriver(fields.width, fields.height),
            .field = fields.field == V4L2_FIELD_ANY ? Field::Any : fieldFromDriver(fields.field),
            .colour = {fields.colorspace, fields.ycbcr_enc, fields.quantization, fields.xfer_func}};
}

template <class Fields>
void setColourOf(Fields& fields, const ColourCodes& colour) {
    using Code = decltype(fields.xfer_func);
    fields.colorspace = colour.colourSpace;
    fields.ycbcr_enc = static_cast<Code>(colour.encoding);
    fields.quantization = static_cast<Code>(colour.quantization);
    fields.xfer_func = static_cast<Code>(colour.transfer);
}

PadFormat nodeFormatFrom(const v4l2_format& format) {
    if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
        return padFormatFrom(format.fmt.pix.pixelformat, format.fmt.pix);
    }
    return padFormatFrom(format.fmt.pix_mp.pixelformat, format.fmt.pix_mp);
}

/// Zero unless the node captures pictures at the end of a pipeline.
std::uint32_t pictureQueueOf(const Node& videoNode) {
    const std::uint32_t capabilities = videoNode.capabilities();
    if ((capabilities & V4L2_CAP_IO_MC) == 0) {
        return 0;
    }
    if ((capabilities & V4L2_CAP_VIDEO_CAPTURE) != 0) {
        return V4L2_BUF_TYPE_VIDEO_CAPTURE;
    }
    return (capabilities & V4L2_CAP_VIDEO_CAPTURE_MPLANE) != 0 ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : 0;
}

std::optional<std::vector<InnerRoute>> readRouting(const Node& subDevice, Which which, int padCount) {
    constexpr std::uint32_t mostRoutes = 256;
    std::vector<abi::Route> rows(mostRoutes);
    abi::Routing request{
        .which = whichCode(which), .capacity = mostRoutes, .routes = reinterpret_cast<std::uintptr_t>(rows.data())};
    if (subDevice.ask(abi::getRouting, request) != 0) {
        return std::nullopt;
    }
    rows.resize(std::min(request.count, mostRoutes));
    std::vector<InnerRoute> routes;
    for (const abi::Route& row : rows) {
        if (std::cmp_less(row.sinkPad, padCount) && std::cmp_less(row.sourcePad, padCount)) {
            routes.push_back({static_cast<int>(row.sinkPad), static_cast<int>(row.sinkStream),
                              static_cast<int>(row.sourcePad), static_cast<int>(row.sourceStream),
                              (row.flags & abi::Route::activeFlag) != 0});
        }
    }
    return routes;
}

/// The ioctls that read one stream of a pad.
class StreamQuestions {
public:
    StreamQuestions(StreamId id, Which which)
        : m_format(requestOn<v4l2_subdev_format>(id, which)), m_crop(requestOn<v4l2_subdev_selection>(id, which)),
          m_compose(m_crop) {
        m_crop.target = V4L2_SEL_TGT_CROP;
        m_compose.target = V4L2_SEL_TGT_COMPOSE;
    }

    static constexpr std::size_t count = 3;

    std::array<Ioctl, count> ioctls() {
        return {{{VIDIOC_SUBDEV_G_FMT, &m_format},
                 {VIDIOC_SUBDEV_G_SELECTION, &m_crop},
                 {VIDIOC_SUBDEV_G_SELECTION, &m_compose}}};
    }

    /// Once those ioctls have been made.
    [[nodiscard]] std::optional<PadStream> answer(std::span<const Ioctl> made) const {
        if (made[0].problem != 0) {
            return std::nullopt;
        }
        return PadStream{.format = padFormatFrom(m_format.format.code, m_format.format),
                         .crop = made[1].problem == 0 ? std::optional(rectangleOf(m_crop.r)) : std::nullopt,
                         .compose = made[2].problem == 0 ? std::optional(rectangleOf(m_compose.r)) : std::nullopt};
    }

private:
    static Rectangle rectangleOf(const v4l2_rect& area) {
        return {area.left, area.top, sizeFromDriver(area.width, area.height)};
    }

    v4l2_subdev_format m_format;
    v4l2_subdev_selection m_crop;
    v4l2_subdev_selection m_compose;
};

/// In one batch, since finding a sensor's modes reads its route hundreds of times, and the board may be far away.
std::vector<std::optional<PadStream>> readStreams(const Node& subDevice, Which which,
                                                  const std::vector<StreamId>& ids) {
    std::deque<StreamQuestions> questions;
    std::vector<Ioctl> ioctls;
    for (const StreamId id : ids) {
        std::ranges::copy(questions.emplace_back(id, which).ioctls(), std::back_inserter(ioctls));
    }
    subDevice.askAll(ioctls);
    std::vector<std::optional<PadStream>> streams(ids.size());
    for (std::size_t index = 0; index < ids.size(); ++index) {
        streams[index] = questions[index].answer(std::span(ioctls).subspan(index * StreamQuestions::count));
    }
    return streams;
}

std::set<int> streamNumbersOf(const Entity& entity, int pad) {
    if (!entity.routing) {
        return {0};
    }
    std::set<int> numbers;
    for (const InnerRoute& route : *entity.routing) {
        if (route.isActive && route.sinkPad == pad) {
            numbers.insert(route.sinkStream);
        }
        if (route.isActive && route.sourcePad == pad) {
            numbers.insert(route.sourceStream);
        }
    }
    return numbers;
}

/// A sink's format resets its crop, and a crop its scaling. On a source it is the crop that may reset the format.
void writeStream(const Node& subDevice, Which which, StreamId id, const PadStream& wanted) {
    const auto read = [&] { return readStreams(subDevice, which, {id}).front().value_or(PadStream{}); };
    PadStream now = read();
    const auto writeFormat = [&] {
        if (now.format != wanted.format) {
            static_cast<void>(writePadFormat(subDevice, which, {id, wanted.format}));
            now = read();
        }
    };
    const auto writeRectangle = [&](const Rectangle& rectangle, bool isCompose) {
        static_cast<void>(writeSelection(subDevice, which, {id, isCompose, rectangle}));
        now = read();
    };
    writeFormat();
    if (wanted.crop && now.crop != wanted.crop) {
        writeRectangle(*wanted.crop, /*isCompose=*/false);
    }
    if (wanted.compose && now.compose != wanted.compose) {
        writeRectangle(*wanted.compose, /*isCompose=*/true);
    }
    writeFormat();
}

} // namespace

void optIntoStreams(const Node& subDevice) {
    std::uint64_t capabilities = abi::clientKnowsStreams;
    subDevice.ask(abi::setClientCapabilities, capabilities);
}

void readEntity(const Node& node, Which which, Entity& entity) {
    if (entity.isVideoNode()) {
        v4l2_format format{.type = pictureQueueOf(node)};
        if (format.type != 0 && !entity.pads.empty() && node.ask(VIDIOC_G_FMT, format) == 0) {
            entity.pads.front().streams[0] = {.format = nodeFormatFrom(format)};
        }
        return;
    }
    // A scratch state has a routing table only if the active one has.
    if (which == Which::Active || entity.routing) {
        entity.routing = readRouting(node, which, static_cast<int>(entity.pads.size()));
    }
    std::vector<StreamId> ids;
    for (int pad = 0; pad < std::ssize(entity.pads); ++pad) {
        entity.pads[pad].streams.clear();
        for (const int number : streamNumbersOf(entity, pad)) {
            ids.push_back({{.pad = pad}, number});
        }
    }
    const std::vector<std::optional<PadStream>> streams = readStreams(node, which, ids);
    for (std::size_t index = 0; index < ids.size(); ++index) {
        if (const std::optional<PadStream>& stream = streams[index]) {
            entity.pads[ids[index].pad.pad].streams[ids[index].stream] = *stream;
        }
    }
}

void writeEntity(const Node& node, Which which, const Entity& entity) {
    if (entity.routing && readRouting(node, which, static_cast<int>(entity.pads.size())) != entity.routing) {
        static_cast<void>(writeRouting(node, which, *entity.routing));
    }
    // Sinks are first, since they reset the sources.
    for (const bool isSource : {false, true}) {
        for (int pad = 0; pad < std::ssize(entity.pads); ++pad) {
            for (const auto& [number, stream] : entity.pads[pad].streams) {
                if (entity.pads[pad].isSource == isSource) {
                    writeStream(node, which, {{.pad = pad}, number}, stream);
                }
            }
        }
    }
}

Status writeRouting(const Node& subDevice, Which which, const std::vector<InnerRoute>& routes) {
    std::vector<abi::Route> rows;
    rows.reserve(routes.size());
    for (const InnerRoute& route : routes) {
        rows.push_back({static_cast<std::uint32_t>(route.sinkPad), static_cast<std::uint32_t>(route.sinkStream),
                        static_cast<std::uint32_t>(route.sourcePad), static_cast<std::uint32_t>(route.sourceStream),
                        route.isActive ? abi::Route::activeFlag : 0});
    }
    const auto count = static_cast<std::uint32_t>(rows.size());
    abi::Routing request{.which = whichCode(which),
                         .capacity = count,
                         .routes = reinterpret_cast<std::uintptr_t>(rows.data()),
                         .count = count};
    return writeTo(subDevice, abi::setRouting, "VIDIOC_SUBDEV_S_ROUTING", request);
}

Status writeSelection(const Node& subDevice, Which which, const SelectionChange& change) {
    const Rectangle& area = change.rectangle;
    auto request = requestOn<v4l2_subdev_selection>(change.stream, which);
    request.target = change.isCompose ? V4L2_SEL_TGT_COMPOSE : V4L2_SEL_TGT_CROP;
    request.r = {area.left, area.top, static_cast<std::uint32_t>(area.size.width),
                 static_cast<std::uint32_t>(area.size.height)};
    return writeTo(subDevice, VIDIOC_SUBDEV_S_SELECTION, "VIDIOC_SUBDEV_S_SELECTION", request);
}

Result<PadFormat> writePadFormat(const Node& subDevice, Which which, const FormatChange& change) {
    auto request = requestOn<v4l2_subdev_format>(change.stream, which);
    request.format.code = change.format.code;
    request.format.width = change.format.size.width;
    request.format.height = change.format.size.height;
    request.format.field = static_cast<std::uint32_t>(change.format.field);
    setColourOf(request.format, change.format.colour);
    FS_CHECK(writeTo(subDevice, VIDIOC_SUBDEV_S_FMT, "VIDIOC_SUBDEV_S_FMT", request));
    return padFormatFrom(request.format.code, request.format);
}

Result<PadFormat> writeNodeFormat(const Node& videoNode, Which which, const PadFormat& format) {
    v4l2_format request =
        driverFormatFor(pictureQueueOf(videoNode), {.fourcc = format.code, .size = format.size, .field = format.field});
    if (request.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
        request.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
        setColourOf(request.fmt.pix, format.colour);
    } else {
        setColourOf(request.fmt.pix_mp, format.colour);
    }
    FS_CHECK(which == Which::Active ? writeTo(videoNode, VIDIOC_S_FMT, "VIDIOC_S_FMT", request)
                                    : writeTo(videoNode, VIDIOC_TRY_FMT, "VIDIOC_TRY_FMT", request));
    return nodeFormatFrom(request);
}

std::vector<std::uint32_t> listBusCodes(const Node& subDevice, StreamId source) {
    const auto entries = subDevice.enumerate(VIDIOC_SUBDEV_ENUM_MBUS_CODE,
                                             requestOn<v4l2_subdev_mbus_code_enum>(source, Which::Scratch));
    std::vector<std::uint32_t> codes(entries.size());
    std::ranges::transform(entries, codes.begin(), &v4l2_subdev_mbus_code_enum::code);
    return codes;
}

SizeOffer listPadSizes(const Node& subDevice, StreamId source, std::uint32_t code) {
    auto question = requestOn<v4l2_subdev_frame_size_enum>(source, Which::Active);
    question.code = code;
    SizeOffer offer;
    for (const v4l2_subdev_frame_size_enum& entry : subDevice.enumerate(VIDIOC_SUBDEV_ENUM_FRAME_SIZE, question)) {
        const Size smallest = sizeFromDriver(entry.min_width, entry.min_height);
        const Size largest = sizeFromDriver(entry.max_width, entry.max_height);
        if (smallest != largest) {
            offer.range = {.smallest = smallest, .largest = largest, .step = {1, 1}};
        } else if (std::ranges::count(offer.sizes, largest) == 0) {
            offer.sizes.push_back(largest);
        }
    }
    return offer;
}

std::vector<std::uint32_t> listFourccs(const Node& videoNode, std::uint32_t code) {
    // With a code of zero the node would list all that it knows.
    if (code == 0) {
        return {};
    }
    const auto entries =
        videoNode.enumerate(VIDIOC_ENUM_FMT, v4l2_fmtdesc{.type = pictureQueueOf(videoNode), .mbus_code = code});
    std::vector<std::uint32_t> fourccs(entries.size());
    std::ranges::transform(entries, fourccs.begin(), &v4l2_fmtdesc::pixelformat);
    return fourccs;
}

bool isHeldByAnother(const Node& videoNode) {
    constexpr std::array queues = {V4L2_BUF_TYPE_VIDEO_CAPTURE,       V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
                                   V4L2_BUF_TYPE_META_CAPTURE,        V4L2_BUF_TYPE_VIDEO_OUTPUT,
                                   V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE, V4L2_BUF_TYPE_META_OUTPUT};
    // Asking for no buffers changes nothing, and is refused as busy unless the queue is free or ours.
    for (const v4l2_buf_type queue : queues) {
        v4l2_requestbuffers none{.count = 0, .type = queue, .memory = V4L2_MEMORY_MMAP};
        const int problem = videoNode.ask(VIDIOC_REQBUFS, none);
        if (problem == 0 || problem == EBUSY) {
            return problem == EBUSY;
        }
    }
    return false;
}

} // namespace framescope
