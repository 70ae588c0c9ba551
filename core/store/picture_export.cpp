#include "core/store/picture_export.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/converter.hpp"
#include "core/store/picture_writers.hpp"

#include <cstring>

namespace framescope {
namespace {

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

Status writeAs(PictureType type, OutputFile& file, const PictureRows& rows) {
    switch (type) {
    case PictureType::Png: return writePng(file, rows);
    case PictureType::Tiff: return writeTiff(file, rows);
    case PictureType::Ppm: break;
    }
    return writePpm(file, rows);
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
    FS_CHECK(writeAs(settings.type, file, rows));
    return file.commit();
}

} // namespace framescope
