#include "core/open/layout_choice.hpp"

namespace framescope {
namespace {

/// A file that marks its frames and planes knows better where they lie than the sizes of a driver's buffers.
ReadOptions givenOptions(const SourceRequest& request, const ClipInfo& info) {
    ReadOptions options = request.options;
    const bool listsBuffers = info.kind == ClipInfo::Kind::Recording && options.followsBufferSizes;
    if (!info.marksFrames && !listsBuffers) {
        return options;
    }
    const ReadOptions typed = request.typed.value_or(options.followsBufferSizes ? ReadOptions{} : options);
    options.frameSize = typed.frameSize;
    if (options.followsBufferSizes) {
        options.planeOffsets = typed.planeOffsets;
    }
    return options;
}

/// The sentence that offers a height at which the length comes out even, or nothing.
std::string evenHeightFor(Layout layout, std::int64_t length) {
    // Hardware rounds the height up to a block of at most this many rows.
    constexpr int mostExtraRows = 128;
    for (int extra = 1; extra < mostExtraRows; ++extra) {
        ++layout.size.height;
        const Result<Geometry> geometry = measure(layout);
        if (geometry && length % geometry->frameBytes == 0) {
            return fmt::format(" The length fits {} exactly.", toText(layout.size));
        }
    }
    return {};
}

} // namespace

LayoutChoice chooseLayout(const SourceRequest& request, const ClipInfo& info,
                          const std::optional<FallbackReading>& fallback) {
    const ReadOptions given = givenOptions(request, info);
    const ReadOptions withName = given.over(info.stated.over(info.named));
    if (given.over(info.stated).reading()) {
        return {withName, LayoutOrigin::Stated};
    }
    if (fallback && fallback->origin == LayoutOrigin::Remembered) {
        return {given.over(ReadOptions::stating(fallback->reading)), LayoutOrigin::Remembered};
    }
    if (withName.reading()) {
        return {withName, LayoutOrigin::FileName};
    }
    if (fallback) {
        return {withName.over(ReadOptions::stating(fallback->reading)), fallback->origin};
    }
    return {withName, LayoutOrigin::Assumed};
}

std::optional<std::string> leftOverWarning(const Clip& clip, const Layout& layout, LayoutOrigin origin) {
    const ClipInfo& info = clip.info();
    const Result<Geometry> geometry = measure(layout);
    const std::optional<ByteSource> bytes = clip.bytes();
    const bool isNamed = origin == LayoutOrigin::FileName;
    const bool isUnseen = origin == LayoutOrigin::Stated && info.isUnpacked && info.kind == ClipInfo::Kind::RawFile;
    if (!(isNamed || isUnseen) || !geometry || geometry->frameBytes == 0 || !bytes || !bytes->isWhole) {
        return std::nullopt;
    }
    // Where frames are marked, these are the bytes of one, with a container's own between its planes.
    const int buffers = layout.format->storage == PlaneStorage::SeparateBuffers ? layout.format->planeCount : 1;
    const std::int64_t length = bytes->length - layout.offset - (info.bufferTrailer * (buffers - 1));
    const std::int64_t frames = info.marksFrames ? 1 : length / geometry->frameBytes;
    const std::int64_t spare = length - (frames * geometry->frameBytes);
    // Less than a frame is a short frame, which is reported as such. So is a last one that lacks only padding.
    if (frames == 0 || spare <= 0 || (!info.marksFrames && spare >= geometry->pixelBytes)) {
        return std::nullopt;
    }
    return fmt::format("Read as {} {}{}, it has {} left over after {}, so that layout may be wrong.{}",
                       toText(layout.size), layout.format->name, isNamed ? ", as its name says" : "",
                       counted(spare, "byte"), info.marksFrames ? "each frame" : counted(frames, "frame"),
                       evenHeightFor(layout, length));
}

} // namespace framescope
