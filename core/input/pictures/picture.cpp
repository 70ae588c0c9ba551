#include "core/input/pictures/picture.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/converter.hpp"
#include "core/format/table.hpp"
#include "core/frame/jpeg.hpp"
#include "core/input/file_clip.hpp"
#include "core/input/pictures/picture_types.hpp"

#include <cstring>

namespace framescope {
namespace {

std::optional<PictureType> pictureTypeStarting(ByteSpan start) {
    using namespace std::string_view_literals;
    const std::string_view text = textOf(start);
    if (text.starts_with("\x89PNG\r\n\x1a\n")) {
        return PictureType::Png;
    }
    if (text.starts_with("II*\0"sv) || text.starts_with("MM\0*"sv) || text.starts_with("II+\0"sv) ||
        text.starts_with("MM\0+"sv)) {
        return PictureType::Tiff;
    }
    if (text.starts_with('P') && text.find_first_of("2356") == 1 && text.find_first_of(" \t\r\n#") == 2) {
        return PictureType::Ppm;
    }
    return std::nullopt;
}

Colour stripedIfMarked(const Colour& colour, int x, int y) {
    const std::uint32_t pixel = markedAsMissing(screenPixel(colour), x, y);
    const auto part = [&](int shift) { return ((pixel >> shift) & 0xff) / 255.0; };
    return {part(16), part(8), part(0)};
}

template <class Sample>
void storeSamples(std::span<const Colour> colours, int channels, Bytes& row) {
    row.resize(colours.size() * channels * sizeof(Sample));
    std::uint8_t* out = row.data();
    for (const Colour& colour : colours) {
        const auto sample = [](double unit) {
            return static_cast<Sample>(quantised(unit, largestValue(8 * sizeof(Sample))));
        };
        const std::array<Sample, 4> samples = {sample(colour.red), sample(colour.green), sample(colour.blue),
                                               sample(colour.alpha)};
        std::memcpy(out, samples.data(), channels * sizeof(Sample));
        out += channels * sizeof(Sample);
    }
}

Result<std::shared_ptr<const Clip>> clipOfDecoded(DecodedPicture picture, PictureType type, const Path& path) {
    const bool isDeep = picture.depth == 16;
    std::string_view format = isDeep ? "RGB48" : "RGB24";
    if (picture.channels == 1) {
        format = isDeep ? "Y16" : "GREY";
    } else if (picture.channels == 4) {
        format = "RGBA32";
    }
    FS_TRY(file, File::inMemory(picture.bytes, path));
    return std::make_shared<const FileClip>(
        std::move(file),
        ClipInfo{.kind = ClipInfo::Kind::Picture,
                 .stated = {.format = &formatNamed(format), .size = picture.size},
                 .origin = fmt::format("{} picture, decoded to {}", choiceFor(pictureTypeChoices, type).label, format),
                 .warnings = std::move(picture.warnings),
                 .isDecoded = true});
}

} // namespace

std::optional<PictureType> pictureTypeOf(const Path& path) {
    const std::string extension = upperCase(path.extension().string());
    if (extension.empty()) {
        return std::nullopt;
    }
    const Result<PictureType> type =
        parseChoice(pictureTypeChoices, extension == ".TIF" ? "tiff" : extension.substr(1), "type");
    return type ? std::optional(*type) : std::nullopt;
}

bool isNamedLikePicture(const Path& path) {
    const std::string extension = upperCase(path.extension().string());
    return pictureTypeOf(path) || extension == ".PGM" || extension == ".PNM" || extension == ".JPG" ||
           extension == ".JPEG";
}

Status writePicture(const Path& path, const FrameView& view, const PictureSettings& settings) {
    const bool hasAlpha = settings.display.alpha && view.format().has(Component::A);
    if (hasAlpha && settings.type == PictureType::Ppm) {
        return fail(ErrorCode::BadArgument, "PPM has no alpha. Write PNG or TIFF, or leave alpha off.");
    }
    const Region region = settings.region.value_or(Region::whole(view.size()));
    const RowPainter paint = painterOf(view, settings.display);
    std::vector<Colour> colours(view.size().width);
    Bytes row;
    PictureRows rows{.size = {region.width, region.height}, .channels = hasAlpha ? 4 : 3, .depth = settings.depth};
    rows.row = [&](int rowInRegion) -> Result<ByteSpan> {
        if (settings.mayGoOn && !settings.mayGoOn(static_cast<double>(rowInRegion) / region.height)) {
            return fail(cancelledWriting(path));
        }
        const int y = region.y + rowInRegion;
        paint(y, colours);
        for (int x = view.completePixels(y); x < view.size().width; ++x) {
            colours[x] = stripedIfMarked(colours[x], x, y);
        }
        const auto store = settings.depth == 16 ? &storeSamples<std::uint16_t> : &storeSamples<std::uint8_t>;
        store(std::span(colours).subspan(region.x, region.width), rows.channels, row);
        return ByteSpan(row);
    };
    FS_TRY(file, OutputFile::create(path));
    FS_CHECK((std::array{&writePng, &writePpm, &writeTiff}[static_cast<std::size_t>(settings.type)](file, rows)));
    return file.commit();
}

bool startsLikePicture(ByteSpan start) {
    return pictureTypeStarting(start) || startsLikeJpeg(start);
}

Result<std::shared_ptr<const Clip>> openPicture(File file, bool isUnpacked) {
    FS_TRY(start, file.read(0, pictureSignatureBytes));
    const std::optional<PictureType> type = pictureTypeStarting(start);
    ClipInfo info{.kind = ClipInfo::Kind::Picture, .isUnpacked = isUnpacked};
    if (!type) {
        info.stated.format = &formatNamed("JPEG");
        info.origin = "JPEG data";
    } else if (type == PictureType::Ppm) {
        FS_CHECK(readPnm(file, info));
    } else {
        FS_TRY(picture, type == PictureType::Png ? readPng(file) : readTiff(file));
        return clipOfDecoded(std::move(picture), *type, file.path());
    }
    return std::make_shared<const FileClip>(std::move(file), std::move(info));
}

} // namespace framescope
