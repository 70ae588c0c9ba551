#include "ui/model/thumbnail.hpp"

#include "core/analysis/levels.hpp"
#include "core/base/numbers.hpp"

namespace framescope::ui {

Result<QImage> thumbnailOf(const Frame& frame, const Reading& reading, QSize box, double scale) {
    FS_TRY(view, FrameView::open(frame, reading));
    const QSize room = box * scale;
    int mipLevel = 0;
    while ((view.size().width >> (mipLevel + 1)) >= room.width() ||
           (view.size().height >> (mipLevel + 1)) >= room.height()) {
        ++mipLevel;
    }
    Display display;
    if (const std::optional<int> depth = shallowerDepthOf(view)) {
        display.levels = Levels{.black = 0, .white = largestValue(*depth)};
    }
    const QImage image = decodeLayer(view, display, Region::whole(view.size()), mipLevel).image;
    const QSize size = image.size().scaled(room, Qt::KeepAspectRatio).expandedTo({1, 1});
    QImage thumbnail = image.scaled(size, Qt::IgnoreAspectRatio,
                                    size.width() < image.width() ? Qt::SmoothTransformation : Qt::FastTransformation);
    thumbnail.setDevicePixelRatio(scale);
    return thumbnail;
}

} // namespace framescope::ui
