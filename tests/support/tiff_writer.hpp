#pragma once

#include <QByteArray>
#include <QList>
#include <functional>

namespace framescope::test {

/// One uncompressed page, laid out by hand from the TIFF 6.0 specification.
struct TiffPlan {
    int width = 0;
    int height = 0;
    int channels = 1; ///< With 2 or 4, the last is alpha.
    int depth = 8;
    bool hasPlanes = false;
    bool isTiled = false;
    int orientation = 1;
    std::function<int(int x, int y, int channel)> valueAt;
};

QByteArray tiffOf(const QList<TiffPlan>& pages, bool isBigEndian);

} // namespace framescope::test
