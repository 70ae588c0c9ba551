#include "core/codec/converter.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/channel_rows.hpp"
#include "core/codec/packer.hpp"

namespace framescope {
namespace {

bool holdsSameValues(const FrameView& source, const Format& format, const Colorimetry& colorimetry, Region region) {
    const Format& from = source.format();
    const Colorimetry& meaning = source.colorimetry();
    if (!source.isComplete() || from.model() != format.model() || from.filter != format.filter ||
        meaning.rangeInUse(from) != colorimetry.rangeInUse(format) ||
        meaning.matrixInUse() != colorimetry.matrixInUse() || meaning.hueRangeInUse() != colorimetry.hueRangeInUse()) {
        return false;
    }
    return std::ranges::all_of(format.storedComponents(), [&](Component component) {
        const ComponentShape have = from.shapeOf(component);
        const ComponentShape want = format.shapeOf(component);
        const int period = component == Component::Site ? 2 : 1;
        const bool isInPhase =
            region.x % std::max(want.pixelsServed, period) == 0 && region.y % std::max(want.rowsServed, period) == 0;
        return (component == Component::A && !have.exists()) ||
               (isInPhase && have.depth == want.depth && have.pixelsServed >= want.pixelsServed &&
                have.rowsServed >= want.rowsServed);
    });
}

Result<Frame> repack(const FrameView& source, Region region, const Layout& layout) {
    FS_TRY(geometry, measureForWriting(layout));
    Packer packer(geometry);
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
                    unpacker->unpack(source, region.y + y, row);
                }
                packer.pack(component, y, row.data() + region.x);
            }
        }
    });
    return std::move(packer).finish();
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
    FS_TRY(frame, holdsSameValues(source, format, colorimetry, part)
                      ? repack(source, part, target.layout)
                      : encode(target,
                               [&] { return cropped(painterOf(source, {.alpha = true}), source.size().width, part); }));
    frame.capture = source.frame().capture;
    return FrameView::open(std::move(frame), target);
}

} // namespace framescope
