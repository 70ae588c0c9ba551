#include "core/base/numbers.hpp"
#include "core/format/aliases.hpp"
#include "core/input/loaders/loader.hpp"

namespace framescope::loaders {

Layout asGstreamerLaysOut(Layout layout) {
    const std::span<const Plane> planes = layout.format->planes();
    const Plane& chroma = planes[std::max(0, layout.format->shapeOf(Component::Cr).plane)];
    const bool isDeep422 = planes.size() >= 3 && chroma.groupPixels == 2 && chroma.groupBytes == 2;
    const bool hasEvenHeight = chroma.rowsServed == 2 || isDeep422;
    const int rows = hasEvenHeight ? roundUp(layout.size.height, 2) : layout.size.height;
    layout.frameSize = 0;
    for (std::size_t index = 0; index < planes.size(); ++index) {
        layout.strides[index] = roundUp<std::int64_t>(rowBytesFor(planes[index], layout.size.width), 4);
        layout.planeOffsets[index] = layout.frameSize;
        layout.frameSize += layout.strides[index] * divideUp(rows, planes[index].rowsServed);
    }
    return layout;
}

Result<std::optional<Loaded>> loadGstreamerRows(const LoaderInput& input) {
    const ReadOptions& known = input.known;
    if (input.frameBytes() == 0 || known.strides || known.frameSize || known.planeOffsets || known.format->isTiled() ||
        known.format->planeSlots[0].strideAlignment > 1 || aliasOf(*known.format, Ecosystem::Gstreamer).empty()) {
        return std::nullopt;
    }
    const Layout padded = asGstreamerLaysOut(known.reading().value().layout);
    const std::int64_t length = input.file->size() - padded.offset;
    if (padded.frameSize == input.frameBytes() || length <= 0 || length % padded.frameSize != 0) {
        return std::nullopt;
    }
    if (input.fitsAsRaw()) {
        return Loaded{
            .info = {.origin = "Raw file",
                     .notes = {fmt::format("The length also fits rows padded as GStreamer pads them. If the picture "
                                           "is slanted, the stride is {}.",
                                           padded.strides[0])}}};
    }
    return Loaded{
        .info = {
            .stated = ReadOptions::stating({padded}).withoutImpliedValues(),
            .origin = "Raw file, with rows padded as GStreamer pads them",
            .notes = {fmt::format(
                "The length fits only rows padded to 4 bytes, as GStreamer writes them, so the stride is taken as {}.",
                padded.strides[0])}}};
}

} // namespace framescope::loaders
