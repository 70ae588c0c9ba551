#include "ui/model/picture.hpp"

#include "core/analysis/levels.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/converter.hpp"

namespace framescope::ui {
namespace {

/// The lowest mip level that bounds the overview's memory, and keeps its sides within what QPainter can address.
int lowestMipLevel(Size size) {
    constexpr std::int64_t mostPixels = 4096 * std::int64_t{2400};
    constexpr int longestSide = 16'384;
    int mipLevel = 0;
    while ((size.pixels() >> (2 * mipLevel)) > mostPixels ||
           (std::max(size.width, size.height) >> mipLevel) > longestSide) {
        ++mipLevel;
    }
    return mipLevel;
}

/// The visible region with a margin, so that small pans need no decoding. It lies on a grid that suits the kernels at
/// this mip level.
Region detailRegion(Region visible, Size size, int mipLevel) {
    const int grid = 64 << mipLevel;
    const int left = std::max(0, std::min(visible.x, size.width - 1) - grid) / grid * grid;
    const int top = std::max(0, std::min(visible.y, size.height - 1) - grid) / grid * grid;
    const int right = std::min(size.width, roundUp(visible.x + visible.width + grid, grid));
    const int bottom = std::min(size.height, roundUp(visible.y + visible.height + grid, grid));
    return {.x = left, .y = top, .width = right - left, .height = bottom - top};
}

bool contains(Region outer, Region inner) {
    return inner.x >= outer.x && inner.y >= outer.y && inner.x + inner.width <= outer.x + outer.width &&
           inner.y + inner.height <= outer.y + outer.height;
}

Result<Picture> readPicture(const PictureRequest& request) {
    FS_TRY(fetched, request.ticket.fetch(request.reading.layout));
    FS_TRY(source, FrameView::open(fetched.frame, request.reading));
    Picture picture{.fetched = fetched, .source = source, .shown = source, .flaws = flawsOf(source)};
    if (const Format* target = request.convertTo) {
        FS_TRY(converted, convert(source, *target, source.colorimetry().carried(source.format(), *target)));
        picture.shown = std::move(converted);
        if (!source.isComplete()) {
            picture.flaws.emplace_back("The conversion holds black where the source has no pixels.");
        }
    }
    return picture;
}

void resolveLevels(Picture& picture, const DisplaySettings& settings) {
    using enum DisplaySettings::LevelsMode;
    picture.display = settings.display;
    picture.stretchedDepth.reset();
    if (settings.levelsMode == Manual && settings.levelsDepth == picture.shown.format().toneDepth()) {
        return;
    }
    picture.display.levels.reset();
    if (settings.levelsMode == Fitted) {
        picture.display.levels = fittedLevels(picture.shown);
    } else if (settings.levelsMode != Nominal) {
        picture.stretchedDepth = shallowerDepthOf(picture.shown);
        if (picture.stretchedDepth) {
            picture.display.levels = Levels{.black = 0, .white = largestValue(*picture.stretchedDepth)};
        }
    }
}

} // namespace

Layer decodeLayer(const FrameView& view, const Display& display, Region region, int mipLevel) {
    const Size size = reducedSize(region, mipLevel);
    QImage image(size.width, size.height, display.alpha ? QImage::Format_ARGB32 : QImage::Format_RGB32);
    if (image.isNull()) {
        throw std::bad_alloc();
    }
    Decoder(view, display)
        .decode(region, mipLevel, {reinterpret_cast<std::uint32_t*>(image.bits()), image.bytesPerLine() / 4});
    return {.image = image, .region = region, .mipLevel = mipLevel};
}

bool covers(const Picture& picture, const std::optional<Region>& visible, int mipLevel) {
    const int least = lowestMipLevel(picture.shown.size());
    if (picture.overview.mipLevel != std::max(mipLevel, least)) {
        return false;
    }
    if (mipLevel >= least || !visible) {
        return !picture.detail;
    }
    return picture.detail && picture.detail->mipLevel == mipLevel && contains(picture.detail->region, *visible);
}

Result<PicturePtr> renderPicture(const PictureRequest& request, const PicturePtr& previous) {
    const bool sameFrame = previous && previous->request.ticket.number == request.ticket.number &&
                           previous->request.reading == request.reading &&
                           previous->request.convertTo == request.convertTo;
    const bool sameColours = sameFrame && previous->request.display == request.display;
    FS_TRY(picture, sameFrame ? Result<Picture>(*previous) : readPicture(request));
    picture.request = request;
    if (!sameColours) {
        resolveLevels(picture, request.display);
    }
    const Size size = picture.shown.size();
    const int least = lowestMipLevel(size);
    const int mipLevel = std::max(request.mipLevel, least);
    if (!sameColours || picture.overview.mipLevel != mipLevel) {
        picture.overview = decodeLayer(picture.shown, picture.display, Region::whole(size), mipLevel);
    }
    picture.detail.reset();
    if (request.visible && request.mipLevel < least) {
        picture.detail = decodeLayer(picture.shown, picture.display,
                                     detailRegion(*request.visible, size, request.mipLevel), request.mipLevel);
    }
    return std::make_shared<const Picture>(std::move(picture));
}

} // namespace framescope::ui
