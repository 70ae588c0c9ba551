#pragma once

#include <QByteArray>

#include <functional>

/// A 328x200 picture with detail at every scale and a sensor's noise, written without the encoder under test.
namespace framescope::test::scene {

inline constexpr int width = 328;
inline constexpr int height = 200;

/// Smooth random hills and valleys about `cell` pixels across, from -1 to 1.
double cloud(int x, int y, int cell);
/// From 0 to 2^depth - 1, reaching both.
int valueAt(int x, int y, int depth);
/// Each pixel as a little-endian word, with `padding` zero bytes after each row.
QByteArray words(const std::function<int(int x, int y)>& wordAt, int padding = 0);
/// In limited range.
QByteArray yuyv(int padding = 0);
/// Luma of this depth in words. `stored` turns each value into its word.
QByteArray luma(int depth, const std::function<int(int value)>& stored = std::identity());
/// RGGB in words: red is the darkest, and blue the brightest.
QByteArray bayer(int depth);
/// Luma in limited range, `gap` zero bytes, and then Cb and Cr. Chroma rows are `chromaStride` bytes apart.
QByteArray nv12(int gap = 0, int chromaStride = width);
/// Y10P: four high bytes, and then their low bits from the bottom up.
QByteArray packedY10();
/// GREY, cut to this width.
QByteArray grey(int columns);

/// Exchanges bytes 0 and 1, 2 and 3, and so on.
QByteArray swapped(QByteArray bytes);

} // namespace framescope::test::scene
