#include "core/analysis/comparison.hpp"
#include "core/codec/probe.hpp"
#include "core/format/names.hpp"
#include "core/input/text/v4l2_format.hpp"
#include "core/open/frame_feed.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"
#include "tests/support/tiff_writer.hpp"

#include <random>

namespace framescope::test {

/// Stored means stored, in every container and under every correction.
class StoredValuesTest : public QObject {
    Q_OBJECT

    std::mt19937 m_random{11}; // NOLINT(cert-msc32-c,cert-msc51-cpp): the same cases on every run.

    int upTo(int most) { return static_cast<int>(m_random() % (most + 1)); }

    static FrameView frameIn(const QByteArray& content, const ReadOptions& options, int index) {
        const Scratch scratch;
        const auto ignore = [](std::string_view /*remark*/) {};
        FrameFeed feed =
            must(FrameFeed::open({scratch.write("input", content).toStdString(), options}, {ignore, ignore}));
        feed.startAt(index);
        return must(feed.one());
    }

    static QList<int> valuesAt(const FrameView& view, int x, int y) {
        QList<int> values;
        for (const ProbedComponent& component : must(probePixel(view, {}, x, y)).components) {
            values << must(component.value);
        }
        return values;
    }

    static QByteArray arrayOf(const char* type, bool isColumnMajor, const QString& shape, const QByteArray& data) {
        const QString header = QString("{'descr': '%1', 'fortran_order': %2, 'shape': (%3), }")
                                   .arg(type, isColumnMajor ? "True" : "False", shape);
        return QByteArray("\x93NUMPY\x01\0\x76\0", 10) + header.leftJustified(117).toUtf8() + '\n' + data;
    }

    Corrections anyCorrections() {
        Corrections corrections{.swapBytes = upTo(1) == 0, .isSigned = upTo(5) == 0};
        if (upTo(2) == 0) {
            corrections.bits = 5;
            corrections.shift = upTo(3);
        }
        if (upTo(2) == 0) {
            corrections.swapBits = {{upTo(1), 2 + upTo(2)}};
        }
        return corrections;
    }

private slots:
    void theBitsAtThePlacesGiveTheValueOrItSaysDecoded_data() {
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("format");
        QTest::addColumn<bool>("isInPlace");
        const QByteArray data = randomBytes(2000, 1);
        const auto twice = [&](const QByteArray& mark, int length) {
            return mark + data.left(length) + mark + data.right(length);
        };
        const QByteArray twoPlanes =
            QByteArray("rdhV\0\0\0\x40", 8) + data.left(64) + QByteArray("\0\0\0\x20", 4) + data.right(32);
        for (const char* format : {"GREY", "Y10P", "SRGGB12", "RGB24", "YUYV", "NV12", "YUV420P10", "M420"}) {
            QTest::addRow("raw %s", format) << data << format << true;
        }
        QTest::newRow("Y4M") << "YUV4MPEG2 W7 H6 C420\n" + twice("FRAME\n", 66) << "" << true;
        QTest::newRow("interlaced Y4M") << "YUV4MPEG2 W7 H6 Ib C420p10\n" + twice("FRAME\n", 132) << "" << true;
        QTest::newRow("v4l2-ctl") << twice(QByteArray("rdhV\0\0\0\x54", 8), 84) << "Y10" << true;
        QTest::newRow("v4l2-ctl planes") << twoPlanes + twoPlanes << "NV12M" << true;
        QTest::newRow("PGM") << twice("P5 7 6 255 ", 42) << "" << true;
        QTest::newRow("deep PPM") << "P6 7 6 65535\n" + data.left(252) + "P6\n#\n7 6\n65535\n" + data.right(252) << ""
                                  << true;
        for (const bool isColumnMajor : {false, true}) {
            for (const char* type : {"|u1", "<u2", ">u2"}) {
                QTest::addRow("npy %s %d", type, int{isColumnMajor})
                    << arrayOf(type, isColumnMajor, "2, 6, 7, 3", data.left(qsizetype{252} * (type[2] - '0'))) << ""
                    << true;
            }
            QTest::addRow("npy words %d", int{isColumnMajor})
                << arrayOf(">u4", isColumnMajor, "2, 6, 7", data.left(336)) << "RGBA32" << true;
        }
        QTest::newRow("gzip") << run("gzip", {"-c"}, data).output << "Y10" << false;
        QTest::newRow("gzip of Fortran order")
            << run("gzip", {"-c"}, arrayOf("|u1", true, "2, 6, 7", data.left(84))).output << "" << false;
        QTest::newRow("hex") << data.left(168).toHex(' ') + '\n' << "Y10" << false;
        for (const char* name : {"two-text.pgm", "animated.png", "pages-a.tif"}) {
            QTest::newRow(name) << readFile(projectPath("tests/data/cases/") + name) << "" << false;
        }
    }
    void theBitsAtThePlacesGiveTheValueOrItSaysDecoded() {
        QFETCH(const QByteArray, content);
        QFETCH(const QString, format);
        QFETCH(const bool, isInPlace);
        for (int round = 0; round < 24; ++round) {
            ReadOptions options{.corrections = anyCorrections()};
            if (!format.isEmpty()) {
                options.format = &formatNamed(format.toStdString());
                options.size = {7, 6};
            }
            if (upTo(1) == 0) {
                options.rowOrder = rowOrderChoices[upTo(rowOrderChoices.size() - 1)].value;
            }
            const Probe probe = must(probePixel(frameIn(content, options, upTo(1)), {}, upTo(6), upTo(5)));
            QCOMPARE(probe.isDecoded, !isInPlace || options.corrections.isSigned);
            for (const ProbedComponent& component : isInPlace ? probe.components : std::vector<ProbedComponent>()) {
                int value = 0;
                for (std::size_t bit = 0; bit < component.bits.size(); ++bit) {
                    value |= ((content.at(component.bits[bit].byte) >> component.bits[bit].bit) & 1) << bit;
                }
                QCOMPARE(value ^ component.invertedBits, must(component.value));
            }
        }
    }

    void aTiffKeepsItsValuesHoweverItIsLaidOut() {
        for (int round = 0; round < 60; ++round) {
            QList<TiffPlan> pages;
            for (int number = 0; number < 2; ++number) {
                const int depth = upTo(1) == 0 ? 8 * (1 + upTo(1)) : 1 + upTo(15);
                pages << TiffPlan{1 + upTo(39),
                                  1 + upTo(19),
                                  1 + upTo(3),
                                  depth,
                                  upTo(1) == 0,
                                  upTo(1) == 0,
                                  1 + upTo(7),
                                  [=](int x, int y, int channel) {
                                      return ((x * 7919) + (y * 10'429) + (channel * 12'347) + round) % (1 << depth);
                                  }};
            }
            const QByteArray content = tiffOf(pages, upTo(1) == 0);
            const int index = upTo(1);
            const TiffPlan& page = pages[index];
            const FrameView view = frameIn(content, {}, index);
            QVERIFY(view.size() == Size(page.width, page.height));
            for (const auto& [x, y] :
                 {std::pair{page.width - 1, page.height - 1}, {upTo(page.width - 1), upTo(page.height - 1)}}) {
                QList<int> stored;
                // Grey with alpha is shown as RGBA.
                for (const int channel :
                     page.channels == 2 ? QList{0, 0, 0, 1} : QList{0, 1, 2, 3}.first(page.channels)) {
                    stored << page.valueAt(x, y, channel);
                }
                QCOMPARE(valuesAt(view, x, y), stored);
            }
        }
    }

    void aColumnMajorArrayHasItsFirstIndexRunningFastest() {
        QByteArray data;
        for (int element = 0; element < 2 * 3 * 5; ++element) {
            data += static_cast<char>(element);
        }
        // Element [frame, y, x] is number frame + 2y + 6x.
        QCOMPARE(valuesAt(frameIn(arrayOf("|u1", true, "2, 3, 5", data), {}, 1), 4, 2), QList{1 + (2 * 2) + (6 * 4)});
    }

    void picturesFromFfmpegKeepTheirValues_data() {
        QTest::addColumn<QString>("pixelFormat");
        QTest::addColumn<QString>("encoding");
        for (const char* pixelFormat : {"gray", "gray16le", "rgb24", "rgba", "rgb48le", "rgba64le"}) {
            for (const char* encoding : {"-f apng", "-f image2pipe -c:v png", "-f image2pipe -c:v png -flags +ildct"}) {
                QTest::addRow("%s %s", pixelFormat, encoding) << pixelFormat << encoding;
            }
        }
        for (const char* pixelFormat : {"yuv420p", "yuv422p", "yuv444p", "yuv410p", "rgba64le"}) {
            QTest::addRow("%s TIFF", pixelFormat) << pixelFormat << "-frames:v 1 -f image2pipe -c:v tiff";
        }
    }
    void picturesFromFfmpegKeepTheirValues() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, pixelFormat);
        QFETCH(const QString, encoding);
        const Reading raw{tightLayout(*must(findFormat(pixelFormat.toStdString())), {20, 12})};
        const std::int64_t length = must(measure(raw.layout)).frameBytes;
        // Each frame differs from the last in a part, so that an animation draws only that.
        QList<QByteArray> frames = {randomBytes(length, 1)};
        for (int number = 1; number < 4; ++number) {
            frames << QByteArray(frames.back()).replace(number * length / 5, 9, randomBytes(9, number));
        }
        const Scratch scratch;
        run("ffmpeg",
            QString("-v error -f rawvideo -pix_fmt %1 -s 20x12 -i - %2").arg(pixelFormat, encoding).split(' ')
                << scratch.path("out"),
            frames.join());
        const auto clip = must(openClip({scratch.path("out").toStdString()}));
        const Reading reading = must(clip->info().stated.reading());
        const QList<int> order = encoding.endsWith("tiff") ? QList{0} : QList{3, 1, 2, 0};
        QCOMPARE(must(clip->frameCount(reading.layout)), order.size());
        for (const int index : order) {
            const FrameView view = must(FrameView::open(must(clip->read(index, reading.layout)), reading));
            const Comparison comparison = must(compareFrames(view, viewOf(frames[index], raw), {})).totals;
            QVERIFY(comparison.comparesStoredValues);
            QCOMPARE(comparison.differingPixels, 0);
        }
    }

    void aMultiPlanarFormatsDefaultsFollowFromItsColourSpace() {
        const auto colourUnder = [](const std::string& colourSpace) {
            return must(must(parseV4l2Format("Width/Height : 4/2\nPixel Format : 'NM12'\nColorspace : " + colourSpace +
                                             "\nYCbCr/HSV Encoding: Default\nQuantization : Default\n")))
                .colorimetry;
        };
        QVERIFY(colourUnder("Rec. 709") == Colorimetry(Matrix::Bt709, Range::Limited));
        QVERIFY(colourUnder("BT.2020") == Colorimetry(Matrix::Bt2020, Range::Limited));
        QVERIFY(colourUnder("JPEG") == Colorimetry(Matrix::Bt601, Range::Full));
        QVERIFY(colourUnder("Default") == Colorimetry());
    }
};

} // namespace framescope::test

REGISTER_SUITE(StoredValuesTest)
#include "stored_values_test.moc"
