#include "tests/support/jpegs.hpp"

#include "tests/support/programs.hpp"

#include <QtEndian>

namespace framescope::test {

QByteArray jpegOf(const char* colour) {
    return run("ffmpeg", {"-v", "error", "-f", "lavfi", "-i", QString("color=%1:64x48").arg(colour), "-frames:v", "1",
                          "-pix_fmt", "yuvj422p", "-huffman", "default", "-q:v", "1", "-f", "mjpeg", "-"})
        .output;
}

QByteArray withoutHuffmanTables(QByteArray jpeg) {
    constexpr char huffmanTable = '\xc4';
    constexpr char startOfScan = '\xda';
    for (qsizetype at = 2; jpeg.at(at + 1) != startOfScan;) {
        const qsizetype length = 2 + qFromBigEndian<quint16>(jpeg.constData() + at + 2);
        if (jpeg.at(at + 1) == huffmanTable) {
            jpeg.remove(at, length);
        } else {
            at += length;
        }
    }
    return jpeg;
}

} // namespace framescope::test
