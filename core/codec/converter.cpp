#include "core/codec/converter.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/channel_rows.hpp"
#include "core/codec/packer.hpp"
#include "core/format/aliases.hpp"
#include "core/format/table.hpp"

namespace framescope {
namespace {

/// Whether the target takes over chroma rows that belong to one field each. It is then interlaced too.
bool keepsChromaOfFields(const FrameView& source, const Format& format, Region region) {
    const int rowsServed = format.shapeOf(Component::Cb).rowsServed;
    return hasFields(source.geometry().rowOrder) && rowsServed > 1 &&
           source.format().shapeOf(Component::Cb).rowsServed == rowsServed && region.y % (2 * rowsServed) == 0;
}

/// The first picture row that a stored row serves, where rows go to the two fields in turn.
int firstRowServedByField(int storedRow, int rowsServed) {
    return (storedRow / 2 * 2 * rowsServed) + (storedRow % 2);
}

/// Whether each sample of a component in the target format is one sample of the source.
bool hasSameSamples(const FrameView& source, const Format& format, Component component, Region region) {
    const ComponentShape have = source.format().shapeOf(component);
    const ComponentShape want = format.shapeOf(component);
    if (component == Component::A && !have.exists()) {
        return true;
    }
    const bool isMosaic = component == Component::Site;
    const bool isInPhase = region.x % (isMosaic ? format.filter.width : want.pixelsServed) == 0 &&
                           region.y % (isMosaic ? format.filter.height : want.rowsServed) == 0;
    // Neighbouring rows of two fields never share a sample.
    const bool sharesAlike = !hasFields(source.geometry().rowOrder) || keepsChromaOfFields(source, format, region);
    const int rowsSharing = sharesAlike ? have.rowsServed : 1;
    return isInPhase && have.depth == want.depth && have.pixelsServed >= want.pixelsServed &&
           rowsSharing >= want.rowsServed;
}

/// Whether the conversion changes nothing but the packing.
bool holdsSameValues(const FrameView& source, const Format& format, const Colorimetry& colorimetry, Region region) {
    const Format& from = source.format();
    const Colorimetry& meaning = source.colorimetry();
    const bool hasSameComponents = from.model() == format.model() && from.filter == format.filter;
    const bool hasSameMeaning = meaning.rangeInUse(from) == colorimetry.rangeInUse(format) &&
                                meaning.matrixInUse() == colorimetry.matrixInUse() &&
                                meaning.hueRangeInUse() == colorimetry.hueRangeInUse();
    if (!source.isComplete() || !hasSameComponents || !hasSameMeaning) {
        return false;
    }
    return std::ranges::all_of(format.storedComponents(),
                               [&](Component component) { return hasSameSamples(source, format, component, region); });
}

/// Copies each value as it is. An alpha that the source lacks is opaque.
Result<Frame> repack(const FrameView& source, Region region, const Layout& layout) {
    FS_TRY(geometry, measureForWriting(layout));
    Packer packer(geometry);
    const bool keepsFields = keepsChromaOfFields(source, *layout.format, region);
    forEachPackingBand(layout.size, [&](int first, int end) {
        SampleRow row(source.size().width);
        for (const Component component : layout.format->storedComponents()) {
            const ComponentShape shape = layout.format->shapeOf(component);
            std::optional<Unpacker> unpacker;
            if (source.format().has(component)) {
                unpacker.emplace(source.format(), component, Alignment::Value);
            } else {
                std::fill_n(row.data(), source.size().width, largestValue(shape.depth));
            }
            for (int y = first; y < end; y += shape.rowsServed) {
                if (unpacker) {
                    const int sourceRow =
                        keepsFields ? firstRowServedByField(y / shape.rowsServed, shape.rowsServed) : y;
                    unpacker->unpack(source, region.y + sourceRow, row);
                }
                packer.pack(component, y, row.data() + region.x);
            }
        }
    });
    return std::move(packer).finish();
}

bool holdsScreenLevels(const Reading& target) {
    const Format& format = *target.layout.format;
    return format.model() == ColourModel::Rgb && target.colorimetry.range == Range::Full &&
           std::ranges::all_of(format.storedComponents(), [&](Component each) { return format.depthOf(each) == 8; });
}

/// Converts to 8-bit RGB with the screen's decoder, which is many times faster than the encoder and within 1 level of
/// it.
Result<Frame> decodeInto(const FrameView& source, Region region, const Layout& layout) {
    const Format& screen = formatNamed("ABGR32");
    Bytes bytes(layout.size.pixels() * sizeof(std::uint32_t));
    Decoder(source, {.alpha = layout.format->has(Component::A)})
        .decode(region, 0, {reinterpret_cast<std::uint32_t*>(bytes.data()), region.width});
    Frame pixels = Frame::holding(std::move(bytes));
    if (sameLayout(*layout.format, screen) || layout.format == &formatNamed("XBGR32")) {
        return pixels;
    }
    FS_TRY(view, FrameView::open(std::move(pixels), {tightLayout(screen, layout.size)}));
    return repack(view, Region::whole(layout.size), layout);
}

RowPainter cropped(RowPainter paint, int width, Region region) {
    if (region.y == 0 && region.width == width) {
        return paint;
    }
    return
        [paint = std::move(paint), region, whole = std::vector<Colour>(width)](int y, std::span<Colour> row) mutable {
            paint(region.y + y, whole);
            std::copy_n(whole.begin() + region.x, region.width, row.begin());
        };
}

Result<Frame> convertedFrame(const FrameView& source, Region region, const Reading& target) {
    if (holdsSameValues(source, *target.layout.format, target.colorimetry, region)) {
        return repack(source, region, target.layout);
    }
    if (source.isComplete() && holdsScreenLevels(target)) {
        return decodeInto(source, region, target.layout);
    }
    return encode(target, [&] { return cropped(painterOf(source, {.alpha = true}), source.size().width, region); });
}

} // namespace

RowPainter painterOf(const FrameView& view, const Display& display) {
    const auto shading = std::make_shared<const Shading>(view.format(), view.colorimetry(), display);
    return [&view, shading, rows = ChannelRows(view, *shading)](int y, std::span<Colour> row) mutable {
        const kernels::ChannelPointers channels = rows.read(y);
        const int present = view.isComplete() ? view.size().width : view.presentPixels(0, y);
        for (int x = 0; x < present; ++x) {
            const auto at = [&](int channel) { return channels[channel] != nullptr ? channels[channel][x] : 0; };
            row[x] = shading->shade({at(0), at(1), at(2), at(alphaChannel)});
        }
        std::ranges::fill(row.subspan(present), Colour{});
    };
}

Result<FrameView> convert(const FrameView& source, const Format& format, const Colorimetry& colorimetry,
                          std::optional<Region> region) {
    const Region part = region.value_or(Region::whole(source.size()));
    Reading target{tightLayout(format, {part.width, part.height}), colorimetry};
    target.colorimetry.range = colorimetry.rangeInUse(format);
    FS_TRY(frame, convertedFrame(source, part, target));
    frame.capture = source.frame().capture;
    if (keepsChromaOfFields(source, format, part) && holdsSameValues(source, format, target.colorimetry, part)) {
        target.layout.rowOrder = RowOrder::InterleavedFields;
    }
    return FrameView::open(std::move(frame), target);
}

} // namespace framescope
