#include "tests/support/oracle.hpp"

#include "tests/support/files.hpp"

#include <QJsonArray>
#include <QRegularExpression>

#include <cmath>

namespace framescope::test {

QMap<QString, QList<std::pair<int, int>>> OracleLayout::placesOf(int pixel) const {
    if (placesByPixel.contains(pixel)) {
        return placesByPixel[pixel];
    }
    static const QRegularExpression pattern(R"(^([A-Za-z]+)(\d+)\.(\d+)$)");
    // For each component, by the first pixel that the sample serves.
    QMap<QString, QMap<int, QMap<int, std::pair<int, int>>>> samples;
    for (int byte = 0; byte < bytes.size(); ++byte) {
        for (int bit = 0; bit < 8; ++bit) {
            if (const auto match = pattern.match(bytes[byte][7 - bit]);
                match.hasMatch() && match.captured(2).toInt() <= pixel) {
                samples[match.captured(1)][match.captured(2).toInt()][match.captured(3).toInt()] = {byte, bit};
            }
        }
    }
    QMap<QString, QList<std::pair<int, int>>> places;
    for (const auto& [component, byPixel] : samples.asKeyValueRange()) {
        places[component] = byPixel.last().values();
    }
    return placesByPixel[pixel] = places;
}

const QMap<QString, OracleLayout>& oracleLayouts() {
    static const QMap<QString, OracleLayout> layouts = [] {
        QMap<QString, OracleLayout> result;
        for (const char* file : {"tests/data/layouts.json", "tests/data/more_layouts.json"}) {
            const QJsonObject all = jsonOf(readFile(projectPath(file)));
            for (const QString& name : all.keys()) {
                const QJsonValue entry = all[name];
                OracleLayout& layout = result[name];
                layout = {entry["family"].toString(), entry["fourcc"].toString(), entry["big_endian"].toBool(),
                          entry["pixels"].toInt()};
                for (const auto& byte : entry["bytes"].toArray()) {
                    layout.bytes.append(byte.toString().split(' '));
                }
            }
        }
        return result;
    }();
    return layouts;
}

std::array<double, 3> oracleColour(const QMap<QString, OracleValue>& components, double kr, double kb, bool limited) {
    const auto onEightBits = [&](const char* name) {
        return std::ldexp(components[name].value, 8 - components[name].depth);
    };
    const auto largest = [&](const char* name) { return std::ldexp(1, components[name].depth) - 1; };
    const auto level = [](double unit) { return std::clamp(255 * unit, 0.0, 255.0); };
    const auto tone = [&](const char* name) {
        return limited ? (onEightBits(name) - 16) / 219 : components[name].value / largest(name);
    };
    if (components.contains("R")) {
        return {level(tone("R")), level(tone("G")), level(tone("B"))};
    }
    if (!components.contains("Cb")) {
        const double grey = level(tone(components.contains("Z") ? "Z" : "Y"));
        return {grey, grey, grey};
    }
    const double fullSpan = components["Y"].depth > 8 ? std::ldexp(largest("Y"), 8 - components["Y"].depth) : 255;
    const double y = limited ? tone("Y") : onEightBits("Y") / fullSpan;
    const double cb = (onEightBits("Cb") - 128) / (limited ? 224 : fullSpan);
    const double cr = (onEightBits("Cr") - 128) / (limited ? 224 : fullSpan);
    const double red = y + (2 * (1 - kr) * cr);
    const double blue = y + (2 * (1 - kb) * cb);
    return {level(red), level((y - (kr * red) - (kb * blue)) / (1 - kr - kb)), level(blue)};
}

} // namespace framescope::test
