#include "core/codec/converter.hpp"
#include "core/codec/probe.hpp"
#include "core/codec/samples.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

namespace framescope::test {

/// Frames that something other than framescope made.
class KnownFramesTest : public QObject {
    Q_OBJECT

    static QList<int> rowOf(const FrameView& view, Component component, int y) {
        QList<int> values;
        for (int x = 0; x < view.size().width; ++x) {
            values << must(readSample(view, component, x, y));
        }
        return values;
    }

    static double meanDifference(const FrameView& a, const FrameView& b, const Display& display = {}) {
        const std::vector<std::uint32_t> first = decoded(a, display);
        const std::vector<std::uint32_t> second = decoded(b, display);
        const int width = std::min(a.size().width, b.size().width);
        double sum = 0;
        for (int y = 0; y < a.size().height; ++y) {
            for (int x = 0; x < width; ++x) {
                sum += levelsApart(first[(y * a.size().width) + x], second[(y * b.size().width) + x]);
            }
        }
        return sum / width / a.size().height;
    }

    static FrameView realFrame(const char* name, const Reading& reading) {
        return viewOf(readFile(outsideFramePath(QString("real/") + name)), reading);
    }

private slots:
    void vividFramesShowTheirColourBars_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("strides");
        for (const auto& row : readTable(vividPath("MANIFEST.tsv"))) {
            if (!row["file"].startsWith("stream-to-hdr")) {
                QTest::newRow(qPrintable(row["file"])) << row["file"] << row["format"] << row["bytesperline"];
            }
        }
    }
    void vividFramesShowTheirColourBars() {
        QFETCH(const QString, file);
        QFETCH(const QString, name);
        QFETCH(const QString, strides);
        Layout layout = tightLayout(formatNamed(name.toStdString()), {160, 128});
        std::ranges::transform(strides.split(','), layout.strides.begin(),
                               [](const QString& s) { return s.toLongLong(); });
        const FrameView view = viewOf(readFile(vividPath(file)), {layout, {Matrix::Bt709}});
        QVERIFY(view.isComplete());
        QCOMPARE_LE(distanceFromColourBars(view), vividTolerance(view.format()));
    }

    void planesLieWhereFfmpegPutsThem_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("theirs");
        for (const auto& [name, theirs] : {std::pair{"YUV420", "yuv420p"},
                                           {"YUV422P", "yuv422p"},
                                           {"YUV444M", "yuv444p"},
                                           {"YUV411P", "yuv411p"},
                                           {"YUV410", "yuv410p"},
                                           {"NV12", "nv12"},
                                           {"NV21", "nv21"},
                                           {"NV24", "nv24"},
                                           {"NV42", "nv42"},
                                           {"P010", "p010le"},
                                           {"YUV420P10", "yuv420p10le"},
                                           {"YUV422P12", "yuv422p12le"},
                                           {"YUV444P16", "yuv444p16le"}}) {
            QTest::newRow(name) << name << theirs;
        }
    }
    void planesLieWhereFfmpegPutsThem() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, name);
        QFETCH(const QString, theirs);
        // A gentle slope in each component, so that resampling changes little and any misplacement changes much.
        const Size size{37, 23};
        QByteArray planes;
        for (const auto& [start, across, down] : {std::tuple{40, 3, 2}, {60, 1, 0}, {200, 0, -1}}) {
            for (int pixel = 0; pixel < size.pixels(); ++pixel) {
                planes += static_cast<char>(start + (across * (pixel % size.width)) + (down * (pixel / size.width)));
            }
        }
        const FrameView expected = viewOf(planes, "YUV444M", size);
        const FrameView view = viewOf(convertedByFfmpeg(planes, "37x23", "yuv444p", theirs), name.toStdString(), size);
        QCOMPARE(view.frame().size(), view.geometry().frameBytes);
        for (const Component component : {Component::Y, Component::Cb, Component::Cr}) {
            QCOMPARE_LE(meanDifference(view, expected, {.solo = component}), component == Component::Y ? 0.1 : 2.5);
        }
    }

    void nv15AndNv20AreLittleEndianStreams() {
        // 1, 2, 3, 1023 in ten bits each, lowest bits first.
        const QByteArray four = QByteArray::fromHex("01 08 30 c0 ff");
        const FrameView nv15 = viewOf(QByteArray(5, 0) + four + four, "NV15", {4, 2});
        QCOMPARE(rowOf(nv15, Component::Y, 1), QList<int>({1, 2, 3, 1023}));
        QCOMPARE(rowOf(nv15, Component::Cb, 1), QList<int>({1, 1, 3, 3}));
        QCOMPARE(rowOf(nv15, Component::Cr, 0), QList<int>({2, 2, 1023, 1023}));
        const FrameView nv20 = viewOf(QByteArray(15, 0) + four, "NV20", {4, 2});
        QCOMPARE(rowOf(nv20, Component::Cr, 0), QList<int>({0, 0, 0, 0}));
        QCOMPARE(rowOf(nv20, Component::Cr, 1), QList<int>({2, 2, 1023, 1023}));
    }

    void lsbFormatsAreLittleEndianStreams() {
        QCOMPARE(rowOf(viewOf(QByteArray::fromHex("01 08 30 c0 ff"), "Y10_LSB", {4, 1}), Component::Y, 0),
                 QList<int>({1, 2, 3, 1023}));
        QCOMPARE(rowOf(viewOf(QByteArray::fromHex("23 61 45"), "Y12_LSB", {2, 1}), Component::Y, 0),
                 QList<int>({0x123, 0x456}));
    }

    void p012UsesTheHighBits_data() {
        QTest::addColumn<QString>("name");
        QTest::newRow("P012") << "P012";
        QTest::newRow("P012M") << "P012M";
    }
    void p012UsesTheHighBits() {
        QFETCH(const QString, name);
        const FrameView view =
            viewOf(QByteArray::fromHex("1000 f0ff 0080 3012  5034 7056"), name.toStdString(), {2, 2});
        QCOMPARE(rowOf(view, Component::Y, 0), QList<int>({1, 0xfff}));
        QCOMPARE(rowOf(view, Component::Y, 1), QList<int>({0x800, 0x123}));
        QCOMPARE(rowOf(view, Component::Cb, 1), QList<int>({0x345, 0x345}));
        QCOMPARE(rowOf(view, Component::Cr, 0), QList<int>({0x567, 0x567}));
    }

    void m420PutsChromaAfterEveryTwoRows() {
        QByteArray counting(24, 0);
        std::iota(counting.begin(), counting.end(), 0);
        const FrameView view = viewOf(counting, "M420", {4, 4});
        QCOMPARE(view.geometry().frameBytes, 24);
        QCOMPARE(rowOf(view, Component::Y, 2), QList<int>({12, 13, 14, 15}));
        QCOMPARE(rowOf(view, Component::Cb, 1), QList<int>({8, 8, 10, 10}));
        QCOMPARE(rowOf(view, Component::Cr, 3), QList<int>({21, 21, 23, 23}));
    }

    void yvu410PutsCrFirstAndTheProbeShowsEachPlane() {
        const Probe probe = must(probePixel(viewOf(QByteArray(16, 1) + "\x02\x03", "YVU410", {4, 4}), {}, 3, 3));
        QCOMPARE(probe.groups.size(), 3U);
        QCOMPARE(probe.components[1].value, 3);
        QCOMPARE(probe.components[1].bits[0].byte, 17);
        QCOMPARE(probe.components[2].value, 2);
    }

    void aShortBufferDoesNotShiftTheNextPlane() {
        Frame frame = frameOf(QByteArray(6, 1) + QByteArray::fromHex("20304050"));
        frame.bufferSizes = {6, 4};
        const FrameView view = must(FrameView::open(frame, {tightLayout(formatNamed("NV12M"), {4, 2})}));
        QCOMPARE(rowOf(view, Component::Cb, 0), QList<int>({0x20, 0x20, 0x40, 0x40}));
        QCOMPARE(readSample(view, Component::Y, 2, 1), std::nullopt);
        QCOMPARE(must(view.shortfall()).lackingBytes, 2);
    }

    void realFramesOfOneSceneAgree() {
        REQUIRE_OUTSIDE_FRAMES();
        const auto tight = [](std::string_view format, Size size) {
            return Reading{tightLayout(formatNamed(format), size)};
        };
        const FrameView rgb = realFrame("balls.rgb565", tight("RGB565", {1000, 750}));
        QCOMPARE_LE(meanDifference(realFrame("balls.uyvy", tight("UYVY", {1000, 750})), rgb), 12.0);
        Reading bigEndian = tight("Y10", {1000, 750});
        bigEndian.layout.corrections.swapBytes = true;
        QCOMPARE_LE(meanDifference(realFrame("balls_be.y10", bigEndian), must(convert(rgb, formatNamed("GREY"), {}))),
                    12.0);
        Reading jpegRange = tight("YUV420", {318, 240});
        jpegRange.colorimetry.range = Range::Full;
        QCOMPARE_LE(meanDifference(realFrame("shirt_318.yuv420", jpegRange),
                                   realFrame("shirt.rgb24", tight("RGB24", {320, 240}))),
                    20.0);
        QCOMPARE_LE(meanDifference(realFrame("rose.srggb14", tight("SRGGB14", {768, 512})),
                                   realFrame("rose.sgbrg14", tight("SGBRG14", {768, 512}))),
                    4.0);
    }
};

} // namespace framescope::test

REGISTER_SUITE(KnownFramesTest)
#include "known_frames_test.moc"
