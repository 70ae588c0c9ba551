#include "tests/support/frames.hpp"

#include <random>

namespace framescope::test {

QByteArray randomBytes(std::int64_t count, std::uint32_t seed) {
    std::mt19937 generator(seed);
    QByteArray bytes(count, 0);
    std::ranges::generate(bytes, [&] { return static_cast<char>(generator()); });
    return bytes;
}

QByteArray toByteArray(ByteSpan bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)};
}

Frame frameOf(const QByteArray& bytes) {
    return Frame::holding(Bytes(bytes.begin(), bytes.end()));
}

FrameView viewOf(const QByteArray& bytes, const Reading& reading) {
    return must(FrameView::open(frameOf(bytes), reading));
}

FrameView viewOf(const QByteArray& bytes, std::string_view format, Size size) {
    return viewOf(bytes, {tightLayout(formatNamed(format), size)});
}

FrameView randomView(const Reading& reading, std::uint32_t seed) {
    const QByteArray bytes = randomBytes(reading.layout.offset + must(measure(reading.layout)).pixelBytes, seed);
    return must(FrameView::open(frameOf(bytes).skipping(reading.layout.offset), reading));
}

std::vector<std::uint32_t> decoded(const FrameView& view, const Display& display) {
    std::vector<std::uint32_t> pixels(view.size().pixels());
    Decoder(view, display).decode({pixels.data(), view.size().width});
    return pixels;
}

int levelsApart(std::uint32_t a, std::uint32_t b) {
    int most = 0;
    for (const int shift : {0, 8, 16, 24}) {
        most = std::max(most, std::abs(static_cast<int>((a >> shift) & 0xff) - static_cast<int>((b >> shift) & 0xff)));
    }
    return most;
}

std::uint32_t opaque(int red, int green, int blue) {
    return 0xff000000U | static_cast<std::uint32_t>((red << 16) | (green << 8) | blue);
}

int distanceFromColourBars(const FrameView& view) {
    constexpr std::array<std::array<int, 3>, 8> bars = {
        {{1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0}, {1, 0, 1}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}}};
    constexpr int edge = 5;
    const bool is709 = view.colorimetry().matrixInUse() == Matrix::Bt709;
    const std::array<double, 3> luma = is709 ? std::array{0.2126, 0.7152, 0.0722} : std::array{0.299, 0.587, 0.114};
    const std::vector<std::uint32_t> pixels = decoded(view);
    const auto [width, height] = view.size();
    int distance = 0;
    for (int x = 0; x < width; ++x) {
        if (std::max(x - edge, 0) * 8 / width != std::min(x + edge, width - 1) * 8 / width) {
            continue;
        }
        const auto [red, green, blue] = bars[x * 8 / width];
        const int grey = qRound(255 * ((luma[0] * red) + (luma[1] * green) + (luma[2] * blue)));
        const std::uint32_t expected = view.format().model() == ColourModel::Grey
                                           ? opaque(grey, grey, grey)
                                           : opaque(255 * red, 255 * green, 255 * blue);
        for (int y = 0; y < height; ++y) {
            distance = std::max(distance, levelsApart(pixels[(std::int64_t{y} * width) + x], expected));
        }
    }
    return distance;
}

int vividTolerance(const Format& format) {
    if (format.model() == ColourModel::Hsv) {
        // vivid's integer maths is up to two steps of hue off: magenta is 215, not 213.3.
        return 12;
    }
    if (format.model() != ColourModel::Yuv || format.toneDepth() >= 8) {
        return 4;
    }
    // One lost step of Y' and one of Cb, through BT.709 at limited range.
    return qRound((1.164 + 2.112) * (1 << (8 - format.toneDepth())));
}

void addFormatRows(bool (*isWanted)(const Format&)) {
    QTest::addColumn<QString>("name");
    for (const Format& format : allFormats()) {
        if (isWanted == nullptr || isWanted(format)) {
            QTest::newRow(std::string(format.name).c_str()) << text(format.name);
        }
    }
}

} // namespace framescope::test
