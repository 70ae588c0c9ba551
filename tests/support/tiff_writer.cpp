#include "tests/support/tiff_writer.hpp"

#include <QMap>

namespace framescope::test {
namespace {

constexpr int tileSide = 16;
constexpr int rowsInStrip = 3;

QByteArray tiffNumber(qint64 value, int bytes, bool isBigEndian) {
    QByteArray number;
    for (int index = 0; index < bytes; ++index) {
        number.insert(isBigEndian ? 0 : index, static_cast<char>(value >> (8 * index)));
    }
    return number;
}

/// 16-bit samples are words. Any others are a stream of bits from the highest, filled up to a byte.
QByteArray packedRow(const QList<int>& samples, int depth, bool isBigEndian) {
    QByteArray row;
    int bits = 0;
    for (const int sample : samples) {
        if (depth == 16) {
            row += tiffNumber(sample, 2, isBigEndian);
            continue;
        }
        for (int bit = depth - 1; bit >= 0; --bit, ++bits) {
            row.append(bits % 8 == 0 ? 1 : 0, '\0');
            row.back() = static_cast<char>(row.back() | (((sample >> bit) & 1) << (7 - (bits % 8))));
        }
    }
    return row;
}

QByteArray tiffBlock(const TiffPlan& page, int plane, int left, int top, bool isBigEndian) {
    const int right = page.isTiled ? left + tileSide : page.width;
    const int bottom = page.isTiled ? top + tileSide : std::min(top + rowsInStrip, page.height);
    QByteArray block;
    for (int y = top; y < bottom; ++y) {
        QList<int> samples;
        for (int x = left; x < right; ++x) {
            for (int channel = plane; channel < (page.hasPlanes ? plane + 1 : page.channels); ++channel) {
                samples << (x < page.width && y < page.height ? page.valueAt(x, y, channel) : 0);
            }
        }
        block += packedRow(samples, page.depth, isBigEndian);
    }
    return block;
}

/// Appends the page's samples, and returns its tags.
QMap<int, QList<qint64>> appendTiffSamples(QByteArray& file, const TiffPlan& page, bool isBigEndian) {
    QList<qint64> offsets;
    QList<qint64> lengths;
    for (int plane = 0; plane < (page.hasPlanes ? page.channels : 1); ++plane) {
        for (int top = 0; top < page.height; top += page.isTiled ? tileSide : rowsInStrip) {
            for (int left = 0; left < page.width; left += page.isTiled ? tileSide : page.width) {
                offsets << file.size();
                file += tiffBlock(page, plane, left, top, isBigEndian);
                lengths << file.size() - offsets.back();
            }
        }
    }
    QMap<int, QList<qint64>> tags = {{256, {page.width}},
                                     {257, {page.height}},
                                     {258, QList<qint64>(page.channels, page.depth)},
                                     {262, {page.channels > 2 ? 2 : 1}},
                                     {274, {page.orientation}},
                                     {277, {page.channels}},
                                     {284, {page.hasPlanes ? 2 : 1}}};
    if (page.isTiled) {
        tags.insert({{322, {tileSide}}, {323, {tileSide}}, {324, offsets}, {325, lengths}});
    } else {
        tags.insert({{273, offsets}, {278, {rowsInStrip}}, {279, lengths}});
    }
    if (page.channels % 2 == 0) {
        tags[338] = {2};
    }
    return tags;
}

} // namespace

QByteArray tiffOf(const QList<TiffPlan>& pages, bool isBigEndian) {
    constexpr int typeLong = 4;
    const auto number = [&](qint64 value, int bytes) { return tiffNumber(value, bytes, isBigEndian); };
    QByteArray file = (isBigEndian ? "MM" : "II") + number(42, 2) + number(0, 4);
    qsizetype link = 4;
    for (const TiffPlan& page : pages) {
        const QMap<int, QList<qint64>> tags = appendTiffSamples(file, page, isBigEndian);
        QByteArray directory = number(tags.size(), 2);
        for (const auto& [tag, values] : tags.asKeyValueRange()) {
            directory += number(tag, 2) + number(typeLong, 2) + number(values.size(), 4) +
                         number(values.size() == 1 ? values[0] : file.size(), 4);
            for (const qint64 value : values) {
                file += number(value, 4);
            }
        }
        file.replace(link, 4, number(file.size(), 4));
        file += directory + number(0, 4);
        link = file.size() - 4;
    }
    return file;
}

} // namespace framescope::test
