#include "core/store/commands/ffmpeg.hpp"

#include "core/base/text.hpp"
#include "core/store/commands/raw_input.hpp"
#include "core/store/commands/shell_command.hpp"
#include "core/store/commands/v4l2_ctl.hpp"

#include <algorithm>
#include <array>

namespace framescope {
namespace {

/// Names that FFmpeg 5.1 does not know, or cannot convert from. A command must work with any version from that one on.
constexpr auto namesBeyondFfmpeg5 =
    std::to_array<std::string_view>({"nv16", "ayuv", "vuya", "vuyx", "y212le", "y216le", "p012le"});

std::string_view ffmpegMatrixName(Matrix matrix) {
    switch (matrix) {
    case Matrix::Bt709: return "bt709";
    case Matrix::Bt2020: return "bt2020";
    case Matrix::Smpte240m: return "smpte240m";
    case Matrix::Bt601: break;
    }
    return "bt601";
}

/// Whether tight rows of this size would lie just where the geometry's rows do.
bool isTightAt(Size size, const Geometry& geometry) {
    const Result<Geometry> tight = measure(tightLayout(*geometry.format, size));
    const auto liesAlike = [](const PlaneGeometry& first, const PlaneGeometry& second) {
        return first.stride == second.stride && first.offset == second.offset;
    };
    return tight && std::ranges::equal(tight->planes, geometry.planes, liesAlike);
}

/// The pixels that share a chroma sample or a Bayer cell.
Size cellSizeOf(const Format& format) {
    if (format.model() == ColourModel::Bayer) {
        return {2, 2};
    }
    const ComponentShape chroma = format.shapeOf(Component::Cb);
    return {chroma.pixelsServed, chroma.rowsServed};
}

/// The size to read. ffmpeg has no stride, so padded rows are read as a wider picture, which is then cropped.
Result<Size> sizeForFfmpeg(const Geometry& geometry) {
    const Plane& first = geometry.format->planeSlots[0];
    const std::int64_t pixelsInStride = geometry.planes[0].stride / first.groupBytes * first.groupPixels;
    const Size size{static_cast<int>(std::min(pixelsInStride, maxSide)), geometry.size.height};
    if (!isTightAt(size, geometry)) {
        return fail(ErrorCode::Unsupported,
                    "FFmpeg cannot read these strides and plane offsets, which fit no whole width. Convert it first.");
    }
    // ffmpeg stretches chroma to fit the picture, so a cut cell would move it by up to a pixel.
    const Size cell = cellSizeOf(*geometry.format);
    if (size.width % cell.width != 0 || size.height % cell.height != 0) {
        return fail(ErrorCode::Unsupported,
                    "FFmpeg puts the colours of {} in the right place only if the size is a multiple of {}. Convert "
                    "it first.",
                    geometry.format->name, toText(cell));
    }
    return size;
}

/// Converts to 8-bit RGB, repeating chroma as we do. Only Y'CbCr has its range applied here.
std::string scaleFilter(const Format& format, const Colorimetry& colour) {
    std::string options = "in_range=pc";
    if (format.model() == ColourModel::Yuv) {
        options = fmt::format("in_color_matrix={}:in_range={}", ffmpegMatrixName(colour.matrixInUse()),
                              colour.rangeInUse(format) == Range::Full ? "pc" : "tv");
    }
    return fmt::format("scale={}:flags=neighbor+accurate_rnd+full_chroma_int,format=rgb24", options);
}

/// From ffmpeg's 8-bit level `val` to ours. Its top `depth` bits are the stored value, whatever it filled the rest
/// with.
std::string levelExpression(int depth, Range range) {
    const int step = 1 << std::max(0, 8 - depth);
    const std::string shifted = step == 1 ? "val" : fmt::format("trunc(val/{0})*{0}", step);
    if (range == Range::Limited) {
        return fmt::format("round(({}-16)*255/219)", shifted);
    }
    return fmt::format("round({}*255/{})", shifted, 256 - step);
}

/// ffmpeg ignores limited range outside Y'CbCr, and does not always stretch shallow RGB to white. Empty if not needed.
std::optional<std::string> levelsFilter(const Format& format, const Colorimetry& colour) {
    const Range range = colour.rangeInUse(format);
    const bool isRightAlready = range == Range::Full && format.toneDepth() >= 8;
    if (format.model() == ColourModel::Yuv || isRightAlready) {
        return std::nullopt;
    }
    const auto expressionFor = [&](Component channel) {
        const int depth = format.model() == ColourModel::Rgb ? format.depthOf(channel) : format.toneDepth();
        return levelExpression(depth, range);
    };
    return fmt::format("lutrgb=r={}:g={}:b={}", expressionFor(Component::R), expressionFor(Component::G),
                       expressionFor(Component::B));
}

std::string filterChain(const Geometry& geometry, const Colorimetry& colour, Size sizeRead) {
    std::vector<std::string> filters = {scaleFilter(*geometry.format, colour)};
    if (const std::optional<std::string> levels = levelsFilter(*geometry.format, colour)) {
        filters.push_back(*levels);
    }
    if (sizeRead != geometry.size) {
        filters.push_back(fmt::format("crop={}:{}:0:0", geometry.size.width, geometry.size.height));
    }
    return joined(filters, ",");
}

} // namespace

Result<std::string> ffmpegCommand(const CommandSubject& subject) {
    FS_TRY(input, rawInputFor(Ecosystem::Ffmpeg, subject));
    const Geometry& geometry = input.geometry;
    if (std::ranges::count(namesBeyondFfmpeg5, input.formatName) != 0) {
        return fail(ErrorCode::Unsupported,
                    "FFmpeg calls this layout {}, but version 5.1 cannot read it. Convert it to another format first.",
                    input.formatName);
    }
    FS_TRY(size, sizeForFfmpeg(geometry));

    ShellCommand ffmpeg({"ffmpeg"});
    if (geometry.format->model() == ColourModel::Bayer) {
        // Each thread would demosaic its rows without the others', and leave seams.
        ffmpeg.add({"-filter_threads", "1"});
    }
    ffmpeg.add({"-f", "rawvideo", "-pixel_format", input.formatName, "-video_size", toText(size)});
    if (input.skippedBytes != 0) {
        ffmpeg.add({"-skip_initial_bytes", std::to_string(input.skippedBytes)});
    }
    const bool isDevice = subject.kind == SourceKind::Device;
    ffmpeg.add({"-i", isDevice ? "-" : sourceArgument(subject)});
    ffmpeg.add({"-vf", filterChain(geometry, subject.reading.colorimetry, size)});
    ffmpeg.add({"-frames:v", "1", "-update", "1", "frame.png"});
    if (!isDevice) {
        return ffmpeg.text();
    }
    FS_TRY(capture, v4l2CtlStream(subject));
    capture.add({"--stream-count=1"});
    return capture.text() + " | " + ffmpeg.text();
}

} // namespace framescope
