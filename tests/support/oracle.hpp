#pragma once

// What the formats are according to tests/data/layouts.json and the published maths, without the product's table.

#include <QList>
#include <QMap>
#include <QString>

#include <array>

namespace framescope::test {

struct OracleLayout {
    QString family;
    QString fourcc;
    bool bigEndian = false;
    int pixels = 0;
    QList<QStringList> bytes; ///< Each byte's labels, from bit 7 down.
    mutable QMap<int, QMap<QString, QList<std::pair<int, int>>>> placesByPixel; ///< Those worked out so far.

    /// For each component of a pixel in the group, the byte and bit of each bit of its value.
    [[nodiscard]] QMap<QString, QList<std::pair<int, int>>> placesOf(int pixel) const;
};

/// layouts.json, and the single-plane formats of more_layouts.json.
const QMap<QString, OracleLayout>& oracleLayouts();

struct OracleValue {
    int value = 0;
    int depth = 0;
};

/// The colour, unrounded from 0 to 255, of Y'CbCr, RGB or luma components.
std::array<double, 3> oracleColour(const QMap<QString, OracleValue>& components, double kr, double kb, bool limited);

} // namespace framescope::test
