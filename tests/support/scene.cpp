#include "tests/support/scene.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

namespace framescope::test::scene {
namespace {

/// From -1 to 1.
double hashed(int x, int y, int layer) {
    auto bits = (static_cast<std::uint64_t>(layer) << 40) + (static_cast<std::uint64_t>(y) << 20) + x;
    for (int round = 0; round < 3; ++round) {
        bits = (bits ^ (bits >> 29)) * 0x9e3779b97f4a7c15;
    }
    return (static_cast<double>(bits >> 40) / (1 << 23)) - 1;
}

} // namespace

double cloud(int x, int y, int cell) {
    const double across = static_cast<double>(x % cell) / cell;
    const auto along = [&](int row) {
        return std::lerp(hashed(x / cell, row, cell), hashed((x / cell) + 1, row, cell), across);
    };
    return std::lerp(along(y / cell), along((y / cell) + 1), static_cast<double>(y % cell) / cell);
}

int valueAt(int x, int y, int depth) {
    const double light =
        0.5 + (0.45 * cloud(x, y, 61)) + (0.2 * cloud(x, y, 23)) + (0.06 * cloud(x, y, 7)) + (0.004 * hashed(x, y, 1));
    return static_cast<int>(std::lround(std::clamp(light, 0.0, 1.0) * ((1 << depth) - 1)));
}

QByteArray words(const std::function<int(int, int)>& wordAt, int padding) {
    QByteArray bytes;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const int word = wordAt(x, y);
            bytes.append(static_cast<char>(word)).append(static_cast<char>(word >> 8));
        }
        bytes.append(padding, '\0');
    }
    return bytes;
}

QByteArray yuyv(int padding) {
    return words(
        [](int x, int y) {
            const auto chroma = static_cast<int>(128 + (30 * cloud(x, y, x % 2 == 0 ? 47 : 53)));
            return (16 + (valueAt(x, y, 8) * 219 / 255)) | (chroma << 8);
        },
        padding);
}

QByteArray luma(int depth, const std::function<int(int)>& stored) {
    return words([&](int x, int y) { return stored(valueAt(x, y, depth)); });
}

QByteArray bayer(int depth) {
    return words([&](int x, int y) { return valueAt(x, y, depth) * (2 + x % 2 + y % 2) / 4; });
}

QByteArray nv12(int gap, int chromaStride) {
    QByteArray bytes;
    for (int at = 0; at < width * height; ++at) {
        bytes += static_cast<char>(16 + (valueAt(at % width, at / width, 8) * 219 / 255));
    }
    bytes.append(gap, '\0');
    for (int y = 0; y < height; y += 2) {
        for (int x = 0; x < width; ++x) {
            bytes += static_cast<char>(static_cast<int>(128 + (30 * cloud(x, y, x % 2 == 0 ? 47 : 53))));
        }
        bytes.append(chromaStride - width, '\0');
    }
    return bytes;
}

QByteArray packedY10() {
    QByteArray bytes;
    for (int at = 0; at < width * height; at += 4) {
        int lowBits = 0;
        for (int index = 0; index < 4; ++index) {
            const int value = valueAt((at + index) % width, at / width, 10);
            bytes += static_cast<char>(value >> 2);
            lowBits |= (value & 3) << (2 * index);
        }
        bytes += static_cast<char>(lowBits);
    }
    return bytes;
}

QByteArray grey(int columns) {
    QByteArray bytes;
    for (int at = 0; at < columns * height; ++at) {
        bytes += static_cast<char>(valueAt(at % columns, at / columns, 8));
    }
    return bytes;
}

QByteArray swapped(QByteArray bytes) {
    for (qsizetype at = 0; at + 1 < bytes.size(); at += 2) {
        std::swap(bytes[at], bytes[at + 1]);
    }
    return bytes;
}

} // namespace framescope::test::scene
