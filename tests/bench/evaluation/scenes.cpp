#include "tests/bench/evaluation/scenes.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/encoder.hpp"
#include "core/format/table.hpp"

#include <numbers>

namespace framescope::evaluation {
namespace {

/// Roughly normal with a deviation of 1, and the same for a place whichever thread asks.
double noiseAt(std::uint64_t place) {
    place = (place ^ (place >> 30)) * 0xbf58476d1ce4e5b9;
    place = (place ^ (place >> 27)) * 0x94d049bb133111eb;
    place ^= place >> 31;
    const std::uint64_t sum = (place & 0xffff) + ((place >> 16) & 0xffff) + ((place >> 32) & 0xffff) + (place >> 48);
    return ((static_cast<double>(sum) / 65535) - 2) * std::numbers::sqrt3;
}

void paintScene(const Scene& scene, Size size, int y, std::span<Colour> row) {
    const Size photo = scene.photo->size();
    const double scale =
        scene.zoom * std::min((photo.width - 1.001) / size.width, (photo.height - 1.001) / size.height);
    const double sourceY = (scene.top * (photo.height - 1.001 - (scale * size.height))) + (scale * y);
    const double firstX = scene.left * (photo.width - 1.001 - (scale * size.width));
    const ByteSpan upper = scene.photo->bytesFromRow(0, static_cast<int>(sourceY));
    const ByteSpan lower = scene.photo->bytesFromRow(0, static_cast<int>(sourceY) + 1);
    const double down = sourceY - std::floor(sourceY);
    for (int x = 0; x < size.width; ++x) {
        const double sourceX = firstX + (scale * x);
        const auto column = static_cast<std::size_t>(sourceX);
        const double across = sourceX - static_cast<double>(column);
        const auto channel = [&](std::size_t index) {
            const auto along = [&](ByteSpan bytes) {
                return (bytes[(3 * column) + index] * (1 - across)) + (bytes[(3 * column) + 3 + index] * across);
            };
            const double light =
                ((along(upper) * (1 - down)) + (along(lower) * down)) / 255 * scene.exposure * scene.gains[index];
            const std::uint64_t place =
                (std::uint64_t{scene.seed} << 34) + (((static_cast<std::uint64_t>(y) * size.width) + x) * 3) + index;
            return std::clamp(light + (scene.noise * noiseAt(place)), 0.0, 1.0);
        };
        row[x] = {channel(0), channel(1), channel(2)};
    }
}

Bytes encodeScene(const Scene& scene, const Reading& reading) {
    const auto painter = [&](int y, std::span<Colour> row) { paintScene(scene, reading.layout.size, y, row); };
    return *encode(reading, [&] { return painter; }).value().storage;
}

/// The encoder gives both cameras of a pair one picture. A real second one stands beside the first, with its own noise.
void addSecondEye(Bytes& bytes, Scene scene, const Reading& reading) {
    scene.left += scene.left < 0.5 ? 0.1 : -0.1;
    ++scene.seed;
    const Bytes second = encodeScene(scene, reading);
    const Plane& plane = reading.layout.format->planeSlots[0];
    const Sample& sample = *plane.find(Component::Yr, 0);
    const PlaneGeometry rows = measure(reading.layout).value().planes[0];
    for (int y = 0; y < rows.rows; ++y) {
        for (std::int64_t group = rows.rowOffset(y); group < rows.rowOffset(y) + rows.rowBytes;
             group += plane.groupBytes) {
            for (const int place : std::span(sample.place).first(sample.depth)) {
                const std::int64_t at = group + (place / 8);
                bytes[at] ^= static_cast<std::uint8_t>((bytes[at] ^ second[at]) & (1 << (place % 8)));
            }
        }
    }
}

} // namespace

const Format& Dice::formatAmong(std::string_view names) {
    return formatNamed(oneOf(split(names, " ")));
}

const Format& Dice::anyFormat() {
    const auto family = static_cast<Family>(between(0, static_cast<int>(Family::DepthStereo)));
    while (true) {
        if (const Format& format = usualFormats()[between(0, static_cast<int>(usualFormats().size()) - 1)];
            format.family == family) {
            return format;
        }
    }
}

Size Dice::size() {
    Size drawn = anySize();
    while (drawn.width > m_maxWidth) {
        drawn = anySize();
    }
    return drawn;
}

Size Dice::anySize() {
    if (chance(0.5)) {
        return oneOf(std::to_array<Size>({{320, 240},
                                          {352, 288},
                                          {640, 360},
                                          {640, 480},
                                          {752, 480},
                                          {800, 600},
                                          {1280, 720},
                                          {1280, 800},
                                          {1920, 1080}}));
    }
    const int width = 8 * between(24, 180);
    return {width, 4 * static_cast<int>(width * real(0.5, 1) / 4)};
}

Scene Dice::scene(const Format& format) {
    Scene result{&(*m_photos)[between(0, static_cast<int>(m_photos->size()) - 1)],
                 real(0.6, 1),
                 real(0, 1),
                 real(0, 1),
                 real(0.4, 1.3),
                 oneOf(std::array{0.0, 0.002, 0.004, 0.008, 0.016})};
    result.seed = static_cast<std::uint32_t>(between(0, 1 << 28));
    // A raw sensor is not white-balanced, and under lamps its red is brighter than its green.
    if (format.family == Family::Bayer) {
        result.gains = {real(0.45, 1.15), 1, real(0.35, 0.9)};
    } else if (format.model() != ColourModel::Grey) {
        // Some photographs are grey, as no colour camera's picture is.
        result.gains = {real(0.8, 1.1), 1, real(0.8, 1.1)};
    }
    return result;
}

std::int64_t Dice::paddedStride(const Layout& layout) {
    return roundUp<std::int64_t>(rowBytesFor(layout.format->planeSlots[0], layout.size.width) + 1,
                                 oneOf(std::array{32, 64, 128, 256}));
}

Bytes Dice::noiseBytes(std::int64_t count) {
    Bytes bytes(count);
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(m_generator()); });
    return bytes;
}

Bytes render(const Scene& scene, const Reading& reading) {
    Bytes bytes = encodeScene(scene, reading);
    if (reading.layout.format->has(Component::Yr)) {
        addSecondEye(bytes, scene, reading);
    }
    return bytes;
}

std::vector<FrameView> inOtherLight(const FrameView& photo) {
    const auto relit = [&](auto light) {
        Bytes bytes(photo.frame().bytes.begin(), photo.frame().bytes.end());
        for (std::size_t at = 0; at < bytes.size(); ++at) {
            bytes[at] = static_cast<std::uint8_t>(std::clamp(255 * light(bytes[at] / 255.0, at), 0.0, 255.0));
        }
        return FrameView::open(Frame::holding(std::move(bytes)), photo.reading()).value();
    };
    const auto width = static_cast<std::size_t>(photo.size().width);
    const auto lampAt = [&](std::size_t pixel) {
        constexpr std::size_t cell = 8;
        const double fromCentre = std::hypot((pixel % width % cell) - 3.5, (pixel / width % cell) - 3.5);
        const double power = noiseAt((pixel / width / cell * width) + (pixel % width / cell)) - 1.2;
        return std::max(0.0, power) * std::exp(-fromCentre * fromCentre / 4);
    };
    return {relit([](double value, std::size_t /*at*/) { return std::pow(value, 2.2); }),
            relit([](double value, std::size_t at) { return 0.1 + (0.05 * (at % 3)) + (0.4 * std::pow(value, 4)); }),
            relit([&](double value, std::size_t at) {
                return 0.03 + (0.04 * value) + (0.02 * noiseAt(at / 3)) + lampAt(at / 3);
            })};
}

} // namespace framescope::evaluation
