#include "core/store/commands/gstreamer.hpp"

#include "core/base/text.hpp"
#include "core/store/commands/raw_input.hpp"
#include "core/store/commands/shell_command.hpp"
#include "core/store/commands/v4l2_ctl.hpp"

#include <cctype>
#include <limits>

namespace framescope {
namespace {

/// The values of GstVideoColorMatrix.
int gstreamerMatrixNumber(Matrix matrix) {
    switch (matrix) {
    case Matrix::Bt709: return 3;
    case Matrix::Smpte240m: return 5;
    case Matrix::Bt2020: return 6;
    case Matrix::Bt601: break;
    }
    return 4;
}

/// "range:matrix:transfer:primaries" in GStreamer's numbers. The last two stay unknown, since we apply neither.
std::string gstreamerColorimetry(const Format& format, const Colorimetry& colour) {
    constexpr int fullRange = 1;
    constexpr int limitedRange = 2;
    constexpr int noMatrix = 0;
    const int range = colour.rangeInUse(format) == Range::Full ? fullRange : limitedRange;
    // Grey needs a matrix too, or it comes out tinted.
    const int matrix = format.model() == ColourModel::Rgb ? noMatrix : gstreamerMatrixNumber(colour.matrixInUse());
    return fmt::format("{}:{}:0:0", range, matrix);
}

/// A format as the value of a property: GRAY16_LE is gray16-le.
std::string gstreamerNickname(std::string name) {
    for (char& c : name) {
        c = c == '_' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    }
    return name;
}

Status checkGstreamerCanRead(const RawInput& input, const Colorimetry& colour) {
    const Format& format = *input.geometry.format;
    if (format.model() == ColourModel::Bayer) {
        return fail(ErrorCode::Unsupported, "GStreamer's rawvideoparse cannot read Bayer frames. Convert it first.");
    }
    if (format.model() == ColourModel::Rgb && colour.rangeInUse(format) == Range::Limited) {
        return fail(ErrorCode::Unsupported, "GStreamer shows all RGB as full range. Convert it to full range first.");
    }
    if (input.formatName == "VYUY" && input.geometry.size.width % 2 != 0) {
        return fail(ErrorCode::Unsupported, "GStreamer misreads VYUY of an odd width. Convert it to UYVY first.");
    }
    if (input.frameBytes > std::numeric_limits<int>::max()) {
        return fail(ErrorCode::Unsupported, "GStreamer cannot read frames of 2 GiB or more. Save a region of it.");
    }
    return {};
}

std::vector<std::string> parserElement(const RawInput& input, const Colorimetry& colour) {
    const Geometry& geometry = input.geometry;
    std::vector<std::string> strides;
    std::vector<std::string> offsets;
    for (const PlaneGeometry& plane : std::span(geometry.planes).first(geometry.format->planeCount)) {
        strides.push_back(std::to_string(plane.stride));
        offsets.push_back(std::to_string(plane.offset));
    }
    return {"rawvideoparse",
            "format=" + gstreamerNickname(input.formatName),
            fmt::format("width={}", geometry.size.width),
            fmt::format("height={}", geometry.size.height),
            fmt::format("plane-strides=<{}>", joined(strides, ",")),
            fmt::format("plane-offsets=<{}>", joined(offsets, ",")),
            fmt::format("frame-size={}", input.frameBytes),
            "colorimetry=" + gstreamerColorimetry(*geometry.format, colour)};
}

/// The commands that feed GStreamer. tail does the seeking, and keeps the file's name out of GStreamer's own parser.
Result<std::string> gstreamerFeed(const CommandSubject& subject, const RawInput& input) {
    ShellCommand tail({"tail", "-c", fmt::format("+{}", input.skippedBytes + 1)});
    if (subject.kind != SourceKind::Device) {
        tail.add({sourceArgument(subject)});
        return tail.text();
    }
    FS_TRY(capture, v4l2CtlStream(subject));
    if (input.skippedBytes == 0) {
        return capture.text();
    }
    return capture.text() + " | " + tail.text();
}

} // namespace

Result<std::string> gstreamerCommand(const CommandSubject& subject) {
    const Colorimetry& colour = subject.reading.colorimetry;
    FS_TRY(input, rawInputFor(Ecosystem::Gstreamer, subject));
    FS_CHECK(checkGstreamerCanRead(input, colour));
    FS_TRY(feed, gstreamerFeed(subject, input));

    std::vector<std::string> elements = {"fdsrc", ShellCommand(parserElement(input, colour)).text()};
    if (input.geometry.format->model() == ColourModel::Yuv) {
        // Chroma is repeated, as in our picture. With 8-bit output the matrix would be up to 6 levels off.
        elements.emplace_back("videoconvert chroma-mode=none dither=none ! video/x-raw,format=ARGB64");
    }
    // A sink would blend by alpha, and might apply a matrix of its own, so it gets nothing but RGB.
    elements.emplace_back("videoconvert dither=none ! video/x-raw,format=RGB ! videoconvert");
    if (subject.kind == SourceKind::File) {
        elements.emplace_back("imagefreeze");
    }
    elements.emplace_back("autovideosink");
    return feed + " | gst-launch-1.0 " + joined(elements, " ! ");
}

} // namespace framescope
