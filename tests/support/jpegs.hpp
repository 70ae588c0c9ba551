#pragma once

#include <QByteArray>

namespace framescope::test {

/// A 64x48 JPEG of one colour, such as "red", made by ffmpeg.
QByteArray jpegOf(const char* colour);
/// As UVC cameras send it.
QByteArray withoutHuffmanTables(QByteArray jpeg);

} // namespace framescope::test
