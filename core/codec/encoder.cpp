#include "core/codec/encoder.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/packer.hpp"
#include "core/codec/shading.hpp"

namespace framescope {
namespace {

/// A component as a weighted sum of a colour's parts. Every component but H, S and V is one.
Colour weightsOf(Component component, LumaWeights luma) {
    const auto difference = [&](double red, double blue, double ownWeight) {
        const double span = 2 * (1 - ownWeight);
        return Colour{(red - luma.red) / span, -luma.green() / span, (blue - luma.blue) / span, 0};
    };
    switch (component) {
    case Component::R: return {1, 0, 0, 0};
    case Component::G: return {0, 1, 0, 0};
    case Component::B: return {0, 0, 1, 0};
    case Component::A: return {0, 0, 0, 1};
    case Component::Cb: return difference(0, 1, luma.blue);
    case Component::Cr: return difference(1, 0, luma.red);
    default: return {luma.red, luma.green(), luma.blue, 0};
    }
}

double hsvPart(Component component, const Colour& colour) {
    const double red = std::clamp(colour.red, 0.0, 1.0);
    const double green = std::clamp(colour.green, 0.0, 1.0);
    const double blue = std::clamp(colour.blue, 0.0, 1.0);
    const double value = std::max({red, green, blue});
    const double chroma = value - std::min({red, green, blue});
    if (component == Component::V) {
        return value;
    }
    if (chroma == 0) {
        return 0;
    }
    if (component == Component::S) {
        return chroma / value;
    }
    // Hue, in sixths of a turn from the strongest colour's own: red is at 0, green at 2 and blue at 4.
    if (value == red) {
        return std::fmod(((green - blue) / chroma) + 6, 6) / 6;
    }
    if (value == green) {
        return (((blue - red) / chroma) + 2) / 6;
    }
    return (((red - green) / chroma) + 4) / 6;
}

/// Sums one component over the picture rows that share a stored row, then packs the means.
class ComponentEncoder {
public:
    ComponentEncoder(const Geometry& geometry, const Colorimetry& colorimetry, Component stored)
        : m_format(geometry.format.get()), m_stored(stored), m_shape(m_format->shapeOf(stored)),
          m_scale(nominalScale(*m_format, colorimetry, stored)), m_luma(lumaWeightsOf(colorimetry.matrixInUse())),
          m_size(geometry.size), m_sums(m_size.width), m_values(m_size.width) {}

    void add(int y, std::span<const Colour> row, Packer& packer) {
        if (m_format->model() == ColourModel::Hsv) {
            std::ranges::transform(row, m_sums.begin(),
                                   [&](const Colour& colour) { return hsvPart(m_stored, colour); });
        } else {
            std::array<Colour, maxMosaicSide> byPhase;
            const auto period = static_cast<std::size_t>(m_format->filter.width);
            for (std::size_t phase = 0; phase < period; ++phase) {
                byPhase[phase] = weightsOf(m_format->componentAt(m_stored, static_cast<int>(phase), y), m_luma);
            }
            for (std::size_t x = 0, phase = 0; x < row.size(); ++x, phase = phase + 1 == period ? 0 : phase + 1) {
                const Colour& weights = byPhase[phase];
                m_sums[x] += (weights.red * row[x].red) + (weights.green * row[x].green) +
                             (weights.blue * row[x].blue) + (weights.alpha * row[x].alpha);
            }
        }
        const int rowsGathered = (y % m_shape.rowsServed) + 1;
        if (rowsGathered == m_shape.rowsServed || y + 1 == m_size.height) {
            quantise(rowsGathered);
            packer.pack(m_stored, y, m_values.data());
        }
    }

private:
    void quantise(int rows) {
        const int top = largestValue(m_shape.depth);
        const double alignedTop = topAligned(top, m_shape.depth);
        const double halfStep = alignedTop / top / 2;
        for (int x = 0; x < m_size.width; x += m_shape.pixelsServed) {
            const int count = std::min(m_shape.pixelsServed, m_size.width - x);
            double sum = 0;
            for (int step = 0; step < count; ++step) {
                sum += std::exchange(m_sums[x + step], 0);
            }
            // Most samples are of one pixel, and are spared the division.
            const int pixels = count * rows;
            const double mean = pixels == 1 ? sum : sum / pixels;
            const double aligned = m_scale.fromUnit(mean);
            // A hue that rounds up to a whole turn is red again.
            const bool wraps = m_stored == Component::H && aligned + halfStep >= m_scale.span;
            const int value = wraps ? 0 : quantised(aligned / alignedTop, top);
            std::fill_n(m_values.begin() + x, count, value);
        }
    }

    const Format* m_format;
    Component m_stored;
    ComponentShape m_shape;
    Scale m_scale;
    LumaWeights m_luma;
    Size m_size;
    std::vector<double> m_sums;
    std::vector<std::uint16_t> m_values;
};

} // namespace

Result<Frame> encode(const Reading& target, const std::function<RowPainter()>& makePainter) {
    FS_TRY(geometry, measureForWriting(target.layout));
    Packer packer(geometry);
    forEachPackingBand(geometry.size, [&](int first, int end) {
        const RowPainter paint = makePainter();
        std::vector<ComponentEncoder> components;
        for (const Component stored : geometry.format->storedComponents()) {
            components.emplace_back(geometry, target.colorimetry, stored);
        }
        std::vector<Colour> row(geometry.size.width);
        for (int y = first; y < end; ++y) {
            paint(y, row);
            for (ComponentEncoder& component : components) {
                component.add(y, row, packer);
            }
        }
    });
    return std::move(packer).finish();
}

} // namespace framescope
