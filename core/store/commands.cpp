#include "core/store/commands.hpp"

#include "core/format/aliases.hpp"
#include "core/store/arguments.hpp"

namespace framescope {
namespace {

using Words = std::vector<std::string>;

std::string commandOf(Words words) {
    std::ranges::transform(words, words.begin(), &shellWord);
    return joined(words, " ");
}

void append(Words& words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
}

std::string listOf(const PlaneValues& values, int planeCount) {
    Words numbers(planeCount);
    std::transform(values.begin(), values.begin() + planeCount, numbers.begin(),
                   [](std::int64_t value) { return std::to_string(value); });
    return joined(numbers, ",");
}

template <class Member>
PlaneValues eachPlane(const Geometry& geometry, Member member) {
    PlaneValues values{};
    std::ranges::transform(geometry.planes, values.begin(), member);
    return values;
}

/// A relative name could be taken for an option or a protocol.
std::string plainPath(const CommandSubject& subject) {
    std::error_code ignored;
    return subject.kind == SourceKind::Pattern || subject.request.source == "-"
               ? subject.request.source
               : std::filesystem::absolute(subject.request.source, ignored).string();
}

Result<std::string> foreignName(const CommandSubject& subject, const Geometry& geometry, Ecosystem ecosystem) {
    const std::string_view tool = choiceFor(ecosystemChoices, ecosystem).label;
    if (subject.kind == SourceKind::Pattern || subject.frame.isDecoded || !subject.isPlainFile) {
        return fail(ErrorCode::Unsupported,
                    "These bytes are not in a raw file for {} to read. Save the raw frame, and open that.", tool);
    }
    const std::string_view name = aliasOf(*geometry.format, ecosystem);
    if (name.empty() || geometry.rowOrder != RowOrder::TopDown) {
        return fail(ErrorCode::Unsupported, "{} has no format for {}{}. Convert it to one that it has.", tool,
                    geometry.format->name,
                    name.empty() && subject.reading.layout.corrections == Corrections{} ? "" : " read this way");
    }
    return std::string(name);
}

/// ffmpeg has no stride, so padded rows are read as a wider picture and cropped.
Result<Size> widenedForFfmpeg(const Geometry& geometry) {
    const Plane& first = geometry.format->planeSlots[0];
    const Size wide{
        static_cast<int>(std::min(geometry.planes[0].stride / first.groupBytes * first.groupPixels, maxSide)),
        geometry.size.height};
    for (const Size size : {geometry.size, wide}) {
        if (const Result<Geometry> tight = measure(tightLayout(*geometry.format, size));
            tight && eachPlane(*tight, &PlaneGeometry::stride) == eachPlane(geometry, &PlaneGeometry::stride) &&
            eachPlane(*tight, &PlaneGeometry::offset) == eachPlane(geometry, &PlaneGeometry::offset)) {
            return size;
        }
    }
    return fail(ErrorCode::Unsupported,
                "ffmpeg cannot read these strides and plane offsets, which fit no whole width. Convert it first.");
}

Result<std::string> ffmpegCommand(const CommandSubject& subject, const Geometry& geometry) {
    FS_TRY(name, foreignName(subject, geometry, Ecosystem::Ffmpeg));
    const bool isDevice = subject.kind == SourceKind::Device;
    FS_TRY(size, isDevice ? geometry.size : widenedForFfmpeg(geometry));
    Words words = {
        "ffmpeg",      "-f",        isDevice ? "v4l2" : "rawvideo", isDevice ? "-input_format" : "-pixel_format", name,
        "-video_size", toText(size)};
    if (const std::int64_t skipped =
            subject.kind == SourceKind::File ? subject.frame.position : subject.reading.layout.offset;
        skipped != 0 && !isDevice) {
        append(words, {"-skip_initial_bytes", std::to_string(skipped)});
    }
    constexpr std::array<std::string_view, 4> matrices = {"bt601", "bt709", "bt2020", "smpte240m"};
    const Colorimetry& colour = subject.reading.colorimetry;
    std::string filters =
        fmt::format("scale=in_color_matrix={}:in_range={}:flags=neighbor+accurate_rnd+full_chroma_int,format=rgb24",
                    matrices[static_cast<std::size_t>(colour.matrixInUse())],
                    colour.rangeInUse(*geometry.format) == Range::Full ? "pc" : "tv");
    if (size != geometry.size) {
        filters += fmt::format(",crop={}:{}:0:0", geometry.size.width, geometry.size.height);
    }
    append(words, {"-i", plainPath(subject), "-vf", filters, "-frames:v", "1", "-update", "1", "frame.png"});
    return commandOf(words);
}

Result<std::string> gstreamerCommand(const CommandSubject& subject, const Geometry& geometry) {
    FS_TRY(name, foreignName(subject, geometry, Ecosystem::Gstreamer));
    const auto [width, height] = geometry.size;
    const bool isBayer = geometry.format->family == Family::Bayer;
    const std::string sink = fmt::format(" ! {}videoconvert ! autovideosink", isBayer ? "bayer2rgb ! " : "");
    if (subject.kind == SourceKind::Device) {
        return commandOf({"gst-launch-1.0", "v4l2src", "device=" + subject.request.source, "!"}) + " " +
               shellWord(fmt::format("video/x-{},format={},width={},height={}", isBayer ? "bayer" : "raw", name, width,
                                     height)) +
               sink;
    }
    if (isBayer) {
        return fail(ErrorCode::Unsupported, "GStreamer's rawvideoparse cannot read Bayer files. Convert it first.");
    }
    // GStreamer's numbers for range and matrix; the transfer function and the primaries are left unknown.
    // Grey needs a matrix too, or it comes out tinted.
    constexpr std::array<int, 4> matrices = {4, 3, 6, 5};
    const Colorimetry& colour = subject.reading.colorimetry;
    const int matrix =
        geometry.format->model() == ColourModel::Rgb ? 0 : matrices[static_cast<std::size_t>(colour.matrixInUse())];
    const int planeCount = geometry.format->planeCount;
    std::string nickname = name;
    std::ranges::transform(nickname, nickname.begin(),
                           [](unsigned char c) { return static_cast<char>(c == '_' ? '-' : std::tolower(c)); });
    const std::string parser = commandOf(
        {"rawvideoparse", "format=" + nickname, fmt::format("width={}", width), fmt::format("height={}", height),
         fmt::format("plane-strides=<{}>", listOf(eachPlane(geometry, &PlaneGeometry::stride), planeCount)),
         fmt::format("plane-offsets=<{}>", listOf(eachPlane(geometry, &PlaneGeometry::offset), planeCount)),
         fmt::format("frame-size={}", geometry.frameBytes),
         fmt::format("colorimetry={}:{}:0:0", colour.rangeInUse(*geometry.format) == Range::Full ? 1 : 2, matrix)});
    // tail does the seeking, and keeps the file's name out of GStreamer's own parser.
    const std::int64_t skipped =
        subject.kind == SourceKind::File ? subject.frame.position : subject.reading.layout.offset;
    return commandOf({"tail", "-c", fmt::format("+{}", skipped + 1), plainPath(subject)}) +
           " | gst-launch-1.0 fdsrc ! " + parser + (subject.kind == SourceKind::File ? " ! imagefreeze" : "") + sink;
}

Result<std::string> v4l2CtlCommand(const CommandSubject& subject) {
    const Layout& layout = subject.reading.layout;
    if (!layout.format->isInV4l2) {
        return fail(ErrorCode::Unsupported, "V4L2 has no format for {}, so no camera delivers it.",
                    layout.format->name);
    }
    const std::uint32_t fourcc = layout.format->fourcc;
    std::string format =
        fmt::format("--set-fmt-video=width={},height={},pixelformat={}{}", layout.size.width, layout.size.height,
                    fourccCharacters(fourcc), (fourcc & bigEndianFourccBit) != 0 ? "-BE" : "");
    format += layout.strides[0] != 0 ? fmt::format(",bytesperline={}", layout.strides[0]) : "";
    return commandOf({"v4l2-ctl", "-d", subject.kind == SourceKind::Device ? subject.request.source : "/dev/video0",
                      format, "--stream-mmap", "--stream-count=1", "--stream-to=frame.raw"});
}

} // namespace

Result<std::string> commandFor(Tool tool, const CommandSubject& subject) {
    FS_TRY(geometry, measure(subject.reading.layout));
    switch (tool) {
    case Tool::Ffmpeg: return ffmpegCommand(subject, geometry);
    case Tool::Gstreamer: return gstreamerCommand(subject, geometry);
    case Tool::V4l2Ctl: return v4l2CtlCommand(subject);
    case Tool::Framescope: break;
    }
    Words words = {"framescope", plainPath(subject)};
    append(words, argumentsFor(subject.reading));
    const SourceRequest& request = subject.request;
    append(words, request.forceRaw ? Words{"--raw"} : Words{});
    append(words, request.isSingle ? Words{"--single"} : Words{});
    append(words, request.radix != 0 ? Words{"--radix", std::to_string(request.radix)} : Words{});
    const bool hasNumberedFrames = subject.kind == SourceKind::File || subject.kind == SourceKind::Pattern;
    append(words, hasNumberedFrames && subject.frameIndex != 0 ? Words{"--frame", std::to_string(subject.frameIndex)}
                                                               : Words{});
    return commandOf(words);
}

} // namespace framescope
