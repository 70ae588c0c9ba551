#pragma once

#include <QByteArray>

#include <functional>

/// A 328x200 picture with detail at every scale and a sensor's noise, written without the encoder under test.
namespace framescope::test::scene {

inline constexpr int width = 328;
inline constexpr int height = 200;

/// From 0 to 2^depth - 1, reaching both.
int valueAt(int x, int y, int depth);
/// Each pixel as a little-endian word, with `padding` zero bytes after each row.
QByteArray words(const std::function<int(int x, int y)>& wordAt, int padding = 0);
/// In limited range.
QByteArray yuyv(int padding = 0);

} // namespace framescope::test::scene
