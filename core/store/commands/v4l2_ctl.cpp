#include "core/store/commands/v4l2_ctl.hpp"

#include "core/base/text.hpp"
#include "core/frame/frame_view.hpp"
#include "core/input/remote_address.hpp"

#include <linux/videodev2.h>

namespace framescope {
namespace {

/// Parts of --set-fmt-video, such as "width=640".
using FormatSettings = std::vector<std::string>;

/// The field is always asked for, since a device keeps the one that it was last given.
Result<std::string_view> v4l2CtlFieldWord(RowOrder order, const std::optional<CaptureInfo>& capture) {
    if (order == RowOrder::TopFieldFirst) {
        return "seq_tb";
    }
    if (order == RowOrder::BottomFieldFirst) {
        return "seq_bt";
    }
    if (order != RowOrder::TopDown) {
        return fail(ErrorCode::Unsupported, "v4l2-ctl cannot ask for this row order. Choose another.");
    }
    // All of these are read from the top down, so only the driver's word on the buffer tells them apart.
    switch (capture.value_or(CaptureInfo{}).field) {
    case V4L2_FIELD_TOP: return "top";
    case V4L2_FIELD_BOTTOM: return "bottom";
    case V4L2_FIELD_INTERLACED: return "interlaced";
    case V4L2_FIELD_INTERLACED_TB: return "interlaced_tb";
    case V4L2_FIELD_INTERLACED_BT: return "interlaced_bt";
    default: return "none";
    }
}

std::string_view v4l2CtlMatrixWord(Matrix matrix) {
    switch (matrix) {
    case Matrix::Bt709: return "709";
    case Matrix::Bt2020: return "bt2020";
    case Matrix::Smpte240m: return "smpte240m";
    case Matrix::Bt601: break;
    }
    return "601";
}

/// V4L2 has a stride for each buffer. Planes that share a buffer follow each other, with strides in proportion.
Status addStrideSettings(const Layout& layout, FormatSettings& settings) {
    constexpr std::int64_t largestStride = 0xffff; // v4l2-ctl drops any larger one.
    FS_TRY(geometry, measure(layout));
    const bool hasPlaneBuffers = layout.format->storage == PlaneStorage::SeparateBuffers;
    if (!hasPlaneBuffers) {
        Layout asV4l2 = tightLayout(*layout.format, layout.size);
        asV4l2.strides[0] = layout.strides[0];
        FS_TRY(derived, measure(asV4l2));
        if (derived.planes != geometry.planes) {
            return fail(ErrorCode::Unsupported,
                        "V4L2 derives the planes of {} from one stride, so v4l2-ctl cannot ask for these strides and "
                        "plane offsets.",
                        layout.format->name);
        }
    }
    if (layout.strides == PlaneValues{}) {
        return {};
    }
    const int bufferCount = hasPlaneBuffers ? layout.format->planeCount : 1;
    for (const PlaneGeometry& plane : std::span(geometry.planes).first(bufferCount)) {
        if (plane.stride > largestStride) {
            return fail(ErrorCode::Unsupported, "v4l2-ctl cannot ask for a stride of more than {}.", largestStride);
        }
        settings.push_back(fmt::format("bytesperline={}", plane.stride));
    }
    return {};
}

void addColourSettings(const Format& format, const Colorimetry& colour, FormatSettings& settings) {
    if (format.model() == ColourModel::Hsv) {
        settings.emplace_back(colour.hueRangeInUse() == HueRange::To180 ? "hsv=180" : "hsv=256");
        return;
    }
    const bool isYuv = format.model() == ColourModel::Yuv;
    if (isYuv) {
        settings.push_back(fmt::format("ycbcr={}", v4l2CtlMatrixWord(colour.matrixInUse())));
    }
    if (isYuv || colour.range) {
        const bool isFull = colour.rangeInUse(format) == Range::Full;
        settings.emplace_back(isFull ? "quantization=full-range" : "quantization=lim-range");
    }
}

/// The option that asks a device for frames like this one.
Result<std::string> setFormatOption(const Reading& reading, const Frame& frame) {
    const Layout& layout = reading.layout;
    const Format& format = *layout.format;
    if (!format.isInV4l2) {
        return fail(ErrorCode::Unsupported, "V4L2 has no format for {}, so no camera delivers it.", format.name);
    }
    // The view gives the size, since a compressed frame has its own.
    FS_TRY(view, FrameView::open(frame, reading));
    FS_TRY(field, v4l2CtlFieldWord(layout.rowOrder, frame.capture));
    FormatSettings settings = {fmt::format("width={}", view.size().width), fmt::format("height={}", view.size().height),
                               "pixelformat=" + v4l2CtlFourcc(format.fourcc), fmt::format("field={}", field)};
    if (!format.isCompressed()) {
        FS_CHECK(addStrideSettings(layout, settings));
        addColourSettings(format, reading.colorimetry, settings);
    }
    return "--set-fmt-video=" + joined(settings, ",");
}

/// A command that sets the format and streams, and still lacks a place for the frames to go.
Result<ShellCommand> v4l2CtlCapture(const CommandSubject& subject) {
    if (subject.kind == SourceKind::Device) {
        // The same device delivers the same bytes again, so the corrections to them still hold.
        FS_TRY(option, setFormatOption(subject.deviceReading.value_or(subject.reading), subject.frame));
        return ShellCommand({"v4l2-ctl", "-d", pathOnItsMachine(sourceArgument(subject)), option, "--stream-mmap"});
    }
    const Layout& layout = subject.reading.layout;
    if (layout.corrections != Corrections{} || layout.planeOffsets != PlaneValues{}) {
        return fail(ErrorCode::Unsupported,
                    "v4l2-ctl cannot ask a camera for corrections or plane offsets. Remove them first.");
    }
    FS_TRY(option, setFormatOption(subject.reading, subject.frame));
    return ShellCommand({"v4l2-ctl", "-d", "/dev/video0", option, "--stream-mmap"});
}

} // namespace

Result<std::string> v4l2CtlCommand(const CommandSubject& subject) {
    FS_TRY(command, v4l2CtlCapture(subject));
    command.add({"--stream-count=1", "--stream-to=frame.raw", "--get-fmt-video"});
    const Result<RemoteAddress> address = parseRemoteAddress(subject.request.source);
    return address ? fmt::format("{} # on {}", command.text(), address->host) : command.text();
}

Result<ShellCommand> v4l2CtlStream(const CommandSubject& subject) {
    FS_TRY(command, v4l2CtlCapture(subject));
    command.add({"--stream-to=-"});
    return command;
}

std::string v4l2CtlFourcc(std::uint32_t fourcc) {
    return fourccCharacters(fourcc) + ((fourcc & bigEndianFourccBit) != 0 ? "-BE" : "");
}

} // namespace framescope
