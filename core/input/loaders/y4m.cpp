// Y4M is a line of tags, and then a line and the planes for each frame:
//
//     YUV4MPEG2 W640 H480 F30:1 Ip C420p10
//     FRAME
//     (the bytes of Y, Cb and Cr)

#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/signatures.hpp"
#include "core/input/marked_frames.hpp"

namespace framescope::loaders {
namespace {

/// The same planes with deeper samples in 16-bit words, or null.
const Format* y4mFormatOfDepth(const Format& shallow, int depth) {
    if (shallow.planeCount == 1) {
        return findFormat(fmt::format("gray{}le", depth)).value_or(nullptr);
    }
    return deeperPlanar(shallow, depth);
}

/// Reads a colour space such as 420jpeg, 422p10 or mono12.
Result<ReadOptions> y4mSamples(std::string_view colourSpace) {
    static constexpr auto formats = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"420", "YUV420"}, {"422", "YUV422P"}, {"444", "YUV444M"}, {"411", "YUV411P"}, {"mono", "GREY"}});
    for (const auto& [sampling, name] : formats) {
        if (!colourSpace.starts_with(sampling)) {
            continue;
        }
        const Format& shallow = formatNamed(name);
        const std::string_view rest = colourSpace.substr(sampling.size());
        if (std::ranges::count(split("jpeg mpeg2 paldv", " "), rest) != 0 || rest.empty()) {
            return ReadOptions{.format = &shallow};
        }
        const std::int64_t depth = parseInteger(rest.starts_with('p') ? rest.substr(1) : rest).value_or(0);
        const Format* deepest = y4mFormatOfDepth(shallow, maxDepth);
        if (depth <= 8 || depth > maxDepth || deepest == nullptr) {
            break;
        }
        const auto bits = static_cast<int>(depth);
        if (const Format* exact = y4mFormatOfDepth(shallow, bits)) {
            return ReadOptions{.format = exact};
        }
        return ReadOptions{.format = deepest, .corrections = {.bits = bits, .shift = 0}};
    }
    return fail(ErrorCode::Unsupported,
                "framescope has no format for its colour space {}. Convert it with ffmpeg to one such as yuv444p.",
                inQuotes(colourSpace));
}

std::optional<double> y4mRate(std::string_view ratio) {
    const std::vector<std::string_view> terms = split(ratio, ":");
    const double frames = parseReal(terms.front()).value_or(0);
    const double seconds = parseReal(terms.back()).value_or(0);
    return frames > 0 && seconds > 0 ? std::optional(frames / seconds) : std::nullopt;
}

/// Y4M has no padding, but GStreamer's y4menc writes its buffers as they are. Empty unless the first frame ends where
/// only such a one would.
Result<std::optional<Layout>> paddedLayoutOf(const File& file, const Y4mHeader& header) {
    Layout padded = asGstreamerLaysOut(header.options.reading().value().layout);
    const std::int64_t firstFrame = header.length + std::ssize(y4mFrameMark) + 1;
    const auto endsAfter = [&](std::int64_t length) -> Result<bool> {
        FS_TRY(next, file.read(firstFrame + length, std::ssize(y4mFrameMark)));
        return firstFrame + length == file.size() || textOf(next) == y4mFrameMark;
    };
    FS_TRY(isTight, endsAfter(header.frameBytes));
    FS_TRY(isPadded, endsAfter(padded.frameSize));
    if (isTight || !isPadded) {
        return std::nullopt;
    }
    return padded;
}

} // namespace

Result<Y4mHeader> parseY4mHeader(ByteSpan start) {
    const std::size_t end = textOf(start).substr(0, longestY4mLine).find('\n');
    const std::vector<std::string_view> tags =
        split(textOf(start).substr(0, end != std::string_view::npos ? end : 0), " ");
    const auto tag = [&](std::string_view name, std::string_view absent = {}) {
        const auto found =
            std::find_if(tags.begin() + 1, tags.end(), [&](std::string_view each) { return each.starts_with(name); });
        return found != tags.end() ? found->substr(name.size()) : absent;
    };
    const Result<Size> size = checkedSize(parseInteger(tag("W")).value_or(0), parseInteger(tag("H")).value_or(0));
    if (!size) {
        return fail(ErrorCode::Corrupt, "its header has no usable size. {}", size.error().message);
    }
    FS_TRY(samples, y4mSamples(tag("C", "420")));
    Y4mHeader header{
        .options = samples, .framesPerSecond = y4mRate(tag("F")), .length = static_cast<std::int64_t>(end) + 1};
    header.options.size = *size;
    // Chroma rows of an odd width are rounded up, and not in proportion to luma's.
    PlaneValues strides{};
    std::ranges::transform(samples.format->planes(), strides.begin(),
                           [&](const Plane& plane) { return rowBytesFor(plane, size->width); });
    header.options.strides = strides;
    if (const std::string_view range = tag("XCOLORRANGE="); !range.empty()) {
        header.options.colorimetry.range = range == "FULL" ? Range::Full : Range::Limited;
    }
    // Only 4:2:0 shares chroma between rows, and so differs by field.
    if (samples.format->shapeOf(Component::Cb).rowsServed > 1) {
        header.mixesFieldOrders = tag("I") == "m";
        if (tag("I") == "t" || tag("I") == "b") {
            header.options.rowOrder = RowOrder::InterleavedFields;
        }
    }
    header.options = header.options.withoutImpliedValues();
    FS_TRY(geometry, header.options.geometry());
    header.frameBytes = geometry.frameBytes;
    return header;
}

std::optional<Y4mFrameLine> parseY4mFrameLine(ByteSpan bytes, const Y4mHeader& header) {
    Y4mFrameLine result;
    if (textOf(bytes).starts_with(y4mSignature)) {
        const Result<Y4mHeader> repeated = parseY4mHeader(bytes);
        if (!repeated || repeated->options != header.options) {
            return std::nullopt;
        }
        result.length = repeated->length;
    }
    const std::string_view rest = textOf(bytes).substr(result.length, longestY4mLine);
    const std::size_t end = rest.find('\n');
    if (!rest.starts_with(y4mFrameMark) || end == std::string_view::npos ||
        rest.find_first_of(" \n") != y4mFrameMark.size()) {
        return std::nullopt;
    }
    result.length += static_cast<std::int64_t>(end) + 1;
    // In a frame's tag Ixyz, z is i if its chroma was sampled by field.
    const auto samplesByField = [](std::string_view tag) { return tag.size() == 4 && tag[0] == 'I' && tag[3] == 'i'; };
    if (header.mixesFieldOrders && std::ranges::any_of(split(rest.substr(0, end), " "), samplesByField)) {
        Layout layout = header.options.reading().value().layout;
        layout.rowOrder = RowOrder::InterleavedFields;
        result.ownLayout = std::make_shared<const Layout>(layout);
    }
    return result;
}

Status checkNoOtherY4m(ByteSpan bytes, const Y4mHeader& header, std::int64_t position) {
    if (!textOf(bytes).starts_with(y4mSignature)) {
        return {};
    }
    const Result<Y4mHeader> other = parseY4mHeader(bytes);
    if (other && other->options != header.options) {
        return fail(ErrorCode::Unsupported, "a second clip with another layout starts at byte {}. Split it there.",
                    position);
    }
    return {};
}

Result<std::optional<Loaded>> loadY4m(const LoaderInput& input) {
    if (!textOf(input.start).starts_with(y4mSignature)) {
        return std::nullopt;
    }
    const Result<Y4mHeader> header = parseY4mHeader(input.start);
    if (!header) {
        return input.refuse("Y4M", header.error());
    }
    Loaded loaded{.info = {.kind = ClipInfo::Kind::Container,
                           .stated = header->options,
                           .origin = "Y4M clip",
                           .framesPerSecond = header->framesPerSecond,
                           .marksFrames = true}};
    FS_TRY(padded, paddedLayoutOf(*input.file, *header));
    if (padded) {
        loaded.info.stated.strides = padded->strides;
        loaded.info.stated.planeOffsets = padded->planeOffsets;
        loaded.info.notes.push_back(
            fmt::format("Its frames are as long as GStreamer's y4menc pads them, so the stride is taken as {}.",
                        padded->strides[0]));
    }
    const std::int64_t frameBytes = padded ? padded->frameSize : header->frameBytes;
    const auto locate = [&](std::int64_t position) -> Result<std::optional<FrameRecord>> {
        FS_TRY(start, input.file->read(position, longestY4mLine));
        FS_CHECK(checkNoOtherY4m(start, *header, position));
        const std::optional<Y4mFrameLine> line = parseY4mFrameLine(start, *header);
        if (!line) {
            return std::nullopt;
        }
        return FrameRecord{.position = position + line->length, .length = frameBytes, .ownLayout = line->ownLayout};
    };
    Result<std::vector<FrameRecord>> records =
        findMarkedFrames(*input.file, header->length, {y4mFrameMark, locate}, loaded.info);
    if (!records) {
        return input.refuse("Y4M", records.error());
    }
    loaded.records = std::move(*records);
    return loaded;
}

} // namespace framescope::loaders
