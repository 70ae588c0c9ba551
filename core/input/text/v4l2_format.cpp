// Reads a layout from what v4l2-ctl prints. A multi-planar format repeats the last two lines for each plane.
//
//     Width/Height      : 1280/720
//     Pixel Format      : 'YUYV' (YUYV 4:2:2)
//     Bytes per Line    : 2560
//     Size Image        : 1843200

#include "core/input/text/v4l2_format.hpp"

#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "core/input/text/log_prefixes.hpp"

namespace framescope {
namespace {

/// The "Key : value" lines of the first format that is listed.
class FormatBlock {
public:
    explicit FormatBlock(std::string_view text) {
        const std::size_t start = text.find("Width/Height");
        text = text.substr(std::min(start, text.size()));
        m_text = text.substr(0, text.find("Width/Height", 1));
    }

    /// The value of each line with this key, up to one for each plane.
    [[nodiscard]] std::vector<std::string_view> all(std::string_view key) const {
        constexpr std::size_t longestLine = 200;
        std::vector<std::string_view> values;
        for (std::size_t at = m_text.find(key); at != std::string_view::npos && values.size() < maxPlanes;
             at = m_text.find(key, at + 1)) {
            const std::string_view rest = m_text.substr(at + key.size(), longestLine);
            const std::string_view line = trimmed(rest.substr(0, rest.find_first_of("\r\n")));
            if (line.starts_with(':')) {
                values.push_back(trimmed(line.substr(1)));
            }
        }
        return values;
    }

    [[nodiscard]] std::string_view one(std::string_view key) const {
        const std::vector<std::string_view> values = all(key);
        return values.empty() ? "" : values.front();
    }

    [[nodiscard]] Result<PlaneValues> numbers(std::string_view key, std::int64_t most) const {
        PlaneValues result{};
        auto* next = result.begin();
        for (const std::string_view value : all(key)) {
            const std::optional<std::int64_t> number = parseInteger(value);
            if (!number || *number < 0 || *number > most) {
                return fail(ErrorCode::Corrupt,
                            "v4l2-ctl's {} is {}, which is not a valid number of bytes. Copy its output again.", key,
                            inQuotes(value));
            }
            *next++ = *number;
        }
        return result;
    }

    template <class Value>
    [[nodiscard]] std::optional<Value>
    choice(std::string_view key, std::initializer_list<std::pair<std::string_view, Value>> meanings) const {
        const std::string_view value = one(key);
        const auto* found = std::ranges::find_if(
            meanings, [&](const auto& each) { return value.find(each.first) != std::string_view::npos; });
        return found != meanings.end() ? std::optional(found->second) : std::nullopt;
    }

private:
    std::string_view m_text;
};

/// 'YUYV' (YUYV 4:2:2), or 'Y16 -BE'.
Result<const Format*> formatIn(std::string_view value) {
    const std::string_view code = value.substr(0, value.find('('));
    std::string bare;
    std::ranges::copy_if(code, std::back_inserter(bare), [](char c) { return c > ' ' && c != '\'' && c != '"'; });
    const std::optional<std::uint32_t> fourcc = parseFourcc(bare);
    const Format* format = fourcc ? formatWithFourcc(*fourcc) : nullptr;
    if (format == nullptr) {
        return fail(
            ErrorCode::Unsupported,
            "v4l2-ctl's Pixel Format is {}, which framescope cannot read. Name the format yourself, with --format.",
            inQuotes(value));
    }
    return format;
}

Matrix defaultMatrixOf(std::string_view colourSpace) {
    // As V4L2_MAP_YCBCR_ENC_DEFAULT has it.
    if (colourSpace.find("709") != std::string_view::npos || colourSpace.starts_with("DCI-P3")) {
        return Matrix::Bt709;
    }
    if (colourSpace.find("2020") != std::string_view::npos) {
        return Matrix::Bt2020;
    }
    return colourSpace.find("240M") != std::string_view::npos ? Matrix::Smpte240m : Matrix::Bt601;
}

/// v4l2-ctl spells out what "Default" comes to for single-planar formats only. For the rest it follows from the colour
/// space.
Colorimetry colorimetryIn(const FormatBlock& block, const Format& format) {
    Colorimetry colour;
    // For raw and luma formats, the default that v4l2-ctl spells out is Y'CbCr's, and no sensor follows it.
    if (format.model() == ColourModel::Yuv || !block.one("Quantization").starts_with("Default")) {
        colour.range = block.choice<Range>("Quantization", {{"Limited", Range::Limited}, {"Full", Range::Full}});
    }
    if (format.model() == ColourModel::Hsv) {
        colour.hueRange = block.choice<HueRange>("Encoding", {{"179", HueRange::To180}, {"255", HueRange::To256}});
    }
    if (format.model() != ColourModel::Yuv) {
        return colour;
    }
    colour.matrix = block.choice<Matrix>(
        "Encoding",
        {{"601", Matrix::Bt601}, {"709", Matrix::Bt709}, {"2020", Matrix::Bt2020}, {"240M", Matrix::Smpte240m}});
    const std::string_view colourSpace = block.one("Colorspace");
    if (colourSpace.empty() || colourSpace.starts_with("Default")) {
        return colour;
    }
    const Range usualRange = colourSpace.starts_with("JPEG") ? Range::Full : Range::Limited;
    return colour.over({.matrix = defaultMatrixOf(colourSpace), .range = usualRange});
}

/// Drivers may round a plane's size up, and v4l2-ctl then writes all of it.
void applyImageSizes(ReadOptions& options, const PlaneValues& sizes) {
    options.followsBufferSizes = true;
    if (sizes[1] != 0) {
        PlaneValues offsets = {0, sizes[0]};
        if (sizes[2] != 0) {
            offsets[2] = sizes[0] + sizes[1];
        }
        options.planeOffsets = offsets;
    }
    const Result<Geometry> geometry = options.geometry();
    const std::int64_t total = sizes[0] + sizes[1] + sizes[2];
    if (geometry && total > geometry->frameBytes) {
        options.frameSize = total;
    }
}

} // namespace

Result<std::optional<ReadOptions>> parseV4l2Format(std::string text) {
    // Pasted from a terminal or a web page, it may have colour codes, non-breaking blanks and curled quotes.
    text::removeTerminalCodes(text);
    std::ranges::replace_if(text, [](char c) { return static_cast<unsigned char>(c) > '~'; }, ' ');
    const FormatBlock block(text);
    const std::vector<std::string_view> sides = split(block.one("Width/Height"), "/");
    if (block.one("Width/Height").empty()) {
        return std::nullopt;
    }
    const auto side = [&](std::size_t index) {
        return sides.size() == 2 ? parseInteger(trimmed(sides[index])).value_or(0) : 0;
    };
    FS_TRY(size, checkedSize(side(0), side(1)));
    FS_TRY(format, formatIn(block.one("Pixel Format")));
    FS_TRY(strides, block.numbers("Bytes per Line", maxStride));
    FS_TRY(sizes, block.numbers("Size Image", maxStride * maxSide));
    ReadOptions options{.format = format, .size = size};
    if (format->isCompressed()) {
        return options;
    }
    if (strides != PlaneValues{}) {
        options.strides = strides;
    }
    options.rowOrder = block.choice<RowOrder>(
        "Field", {{"Sequential Top", RowOrder::TopFieldFirst}, {"Sequential Bottom", RowOrder::BottomFieldFirst}});
    options.colorimetry = colorimetryIn(block, *format);
    applyImageSizes(options, sizes);
    return options.withoutImpliedValues();
}

} // namespace framescope
