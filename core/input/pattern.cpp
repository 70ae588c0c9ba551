#include "core/input/pattern.hpp"

#include "core/codec/encoder.hpp"
#include "core/codec/packer.hpp"
#include "core/format/table.hpp"

#include <numbers>

namespace framescope {
namespace {

constexpr std::int64_t patternFrames = 120;
constexpr double patternRate = 30;
constexpr double turn = 2 * std::numbers::pi;

/// One row of one frame. `phase` runs from 0 to 1 over the loop.
struct PatternRow {
    Size size;
    int y = 0;
    double phase = 0;
    std::span<Colour> pixels;
};

double wrapped(double value) {
    return value - std::floor(value);
}

/// Still 100% bars, above a hue sweep and a grey ramp that move.
void paintBars(const PatternRow& row) {
    static constexpr std::array<Colour, 8> bars = {
        {{1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0}, {1, 0, 1}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}}};
    const int eighth = row.y * 8 / row.size.height;
    for (int x = 0; x < row.size.width; ++x) {
        const double across = (x + 0.5) / row.size.width;
        if (eighth < 6) {
            row.pixels[x] = bars[x * 8 / row.size.width];
        } else if (eighth == 6) {
            row.pixels[x] = colourFromHsv(wrapped(across + row.phase), 0.8, 0.9);
        } else {
            const double level = wrapped(across - row.phase);
            row.pixels[x] = {level, level, level};
        }
    }
}

/// Grey, red, green and blue bands. Each row of a band starts a fraction of a pixel later than the one above, so a
/// band holds as many levels as pixels, which exercises the lowest bits of deep formats. Alpha rises down the frame.
void paintRamps(const PatternRow& row) {
    static constexpr std::array<Colour, 4> bands = {{{1, 1, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const double down = static_cast<double>(row.y) / row.size.height;
    const Colour& tint = bands[row.y * 4 / row.size.height];
    for (int x = 0; x < row.size.width; ++x) {
        const double level = wrapped(((x + wrapped(4 * down)) / row.size.width) + row.phase);
        row.pixels[x] = {tint.red * level, tint.green * level, tint.blue * level, 1 - (level * down)};
    }
}

/// Rings whose frequency reaches half a cycle a pixel at the middle of the farther edges.
void paintZonePlate(const PatternRow& row) {
    const double rate = 0.5 / std::max(row.size.width, row.size.height);
    const double down = row.y - (row.size.height / 2.0);
    for (int x = 0; x < row.size.width; ++x) {
        const double across = x - (row.size.width / 2.0);
        const double cycles = wrapped((rate * ((across * across) + (down * down))) - (4 * row.phase));
        const double level = 0.5 + (0.5 * std::cos(static_cast<float>(turn * cycles)));
        row.pixels[x] = {level, level, level};
    }
}

void paintPatternRow(Pattern pattern, const PatternRow& row) {
    switch (pattern) {
    case Pattern::Bars: paintBars(row); break;
    case Pattern::Ramps: paintRamps(row); break;
    case Pattern::ZonePlate: paintZonePlate(row); break;
    }
}

class PatternClip final : public Clip {
public:
    PatternClip(Pattern pattern, const Reading& stored)
        : m_pattern(pattern), m_stored(stored),
          m_info{.kind = ClipInfo::Kind::Pattern,
                 .stated = ReadOptions::stating(stored),
                 .origin = fmt::format("Test pattern, made by framescope as {} {}", toText(stored.layout.size),
                                       stored.layout.format->name),
                 .framesPerSecond = patternRate} {}

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& /*layout*/) const override { return patternFrames; }

private:
    [[nodiscard]] Result<Frame> readFrame(std::int64_t index, const Layout& layout) const override {

        const double phase = static_cast<double>(index) / patternFrames;
        const auto paint = [&](int y, std::span<Colour> pixels) {
            paintPatternRow(m_pattern, {.size = m_stored.layout.size, .y = y, .phase = phase, .pixels = pixels});
        };
        FS_TRY(frame, encode(m_stored, [&] { return paint; }));
        return withinFrame(frame, layout);
    }

    Pattern m_pattern;
    Reading m_stored;
    ClipInfo m_info;
};

} // namespace

Result<Pattern> parsePattern(std::string_view source) {
    std::string name(source.substr(std::min(source.size(), patternPrefix.size())));
    std::erase_if(name, [](char c) { return c == '-' || c == '_'; });
    return parseChoice(patternChoices, name, "pattern");
}

Result<std::shared_ptr<const Clip>> openPattern(Pattern pattern, const ReadOptions& options) {
    FS_TRY(stored, options.over({.format = &formatNamed("YUYV"), .size = Size{1280, 720}}).reading());
    // The offset and the corrections are ways of reading the pattern, not of making it.
    stored.layout.offset = 0;
    stored.layout.corrections = {};
    const Colorimetry& colour = stored.colorimetry;
    stored.colorimetry = {.matrix = colour.matrixInUse(),
                          .range = colour.rangeInUse(*stored.layout.format),
                          .hueRange = colour.hueRangeInUse()};
    FS_CHECK(measureForWriting(stored.layout));
    return std::make_shared<const PatternClip>(pattern, stored);
}

} // namespace framescope
