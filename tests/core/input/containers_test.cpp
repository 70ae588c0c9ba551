#include "core/codec/samples.hpp"
#include "core/format/aliases.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/open/open.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/scene.hpp"

namespace framescope::test {

class ContainersTest : public QObject {
    Q_OBJECT

    Scratch m_scratch;

    struct Opened {
        std::shared_ptr<const Clip> clip;
        Reading reading;

        explicit Opened(const SourceRequest& request)
            : clip(must(openClip(request))), reading(must(optionsFor(request, clip->info()).reading())) {}

        [[nodiscard]] FrameView view(std::int64_t index = 0) const {
            return must(FrameView::open(must(clip->read(index, reading.layout)), reading));
        }
        [[nodiscard]] QByteArray bytes(std::int64_t index = 0) const { return toByteArray(view(index).frame().bytes); }
        [[nodiscard]] QString summary() const {
            return text(fmt::format("{} {} x{}", reading.layout.format->name, toText(reading.layout.size),
                                    must(clip->frameCount(reading.layout))));
        }
        [[nodiscard]] QString remarks() const {
            return text(joined(clip->info().warnings, " ") + joined(clip->info().omissions, " ") +
                        joined(clip->info().notes, " "));
        }
    };

    [[nodiscard]] SourceRequest fileOf(const QString& name, const QByteArray& content,
                                       const ReadOptions& options = {}) const {
        return {m_scratch.write(name, content).toStdString(), options};
    }

    static ReadOptions stating(std::string_view format, Size size) {
        return {.format = &formatNamed(format), .size = size};
    }

    static QByteArray npy(const QByteArray& type, const QByteArray& shape, const QByteArray& data,
                          const QByteArray& isFortran = "False") {
        const QByteArray header =
            "{'descr': '" + type + "', 'fortran_order': " + isFortran + ", 'shape': (" + shape + "), }";
        return QByteArray::fromHex("934e554d5059 0100 7600") + header.leftJustified(0x75) + '\n' + data;
    }

    static QByteArray gzipped(const QByteArray& bytes) { return run("gzip", {"-c"}, bytes).output; }

    /// Empty if this version of GStreamer lacks the format.
    static QByteArray gstreamersBars(const QString& format, Size size) {
        const QString caps =
            QString("video/x-raw,format=%1,width=%2,height=%3").arg(format).arg(size.width).arg(size.height);
        const QString pipeline = "-q videotestsrc pattern=smpte100 num-buffers=1 ! " + caps + " ! fdsink";
        return run("gst-launch-1.0", pipeline.split(' ')).output;
    }

private slots:
    void vividsStreamDumpsShowTheBars_data() {
        QTest::addColumn<QString>("name");
        QTest::newRow("one buffer") << "YUYV";
        QTest::newRow("two buffers") << "NV12M";
    }
    void vividsStreamDumpsShowTheBars() {
        QFETCH(const QString, name);
        SourceRequest request{vividPath(QString("stream-to-hdr/%1.raw").arg(name)).toStdString(),
                              stating(name.toStdString(), {160, 128})};
        request.options.colorimetry.matrix = Matrix::Bt709;
        const Opened opened(request);
        QCOMPARE(opened.summary(), name + " 160x128 x3");
        PipeReader pipe = must(PipeReader::open(request.source));
        QCOMPARE(must(must(pipe.recognise({}, nullptr))), PipeReader::Content::StreamDump);
        for (int index = 0; index < 3; ++index) {
            QCOMPARE_LE(distanceFromColourBars(opened.view(index)), 4);
            const Frame piped = must(must(pipe.next(opened.reading.layout, nullptr)));
            QCOMPARE(piped.position, opened.view(index).frame().position);
            QVERIFY(decoded(must(FrameView::open(piped, opened.reading))) == decoded(opened.view(index)));
        }
        QVERIFY(!must(pipe.next(opened.reading.layout, nullptr)));
        QVERIFY(pipe.isExhausted());
    }

    void aStreamDumpThatIsCutOrDamagedSaysSo() {
        const QByteArray frame = QByteArray("rdhV\0\0\0\4abcd", 12);
        QVERIFY(!Opened(fileOf("cut", frame + frame.chopped(2), stating("GREY", {2, 2}))).view(1).isComplete());
        const Opened damaged(fileOf("damaged", frame + frame + "xxxx" + frame, stating("GREY", {2, 2})));
        QCOMPARE(damaged.summary(), "GREY 2x2 x3");
        QVERIFY(mentions(text(damaged.view(1).damage()), {"byte 24", "4 bytes"}));
        QCOMPARE(damaged.bytes(2), "abcd");
    }

    void ffmpegsY4mGivesItsFrames_data() {
        QTest::addColumn<QString>("ours");
        QTest::addColumn<int>("length");
        QTest::newRow("yuv420p") << "YUV420" << 37;
        QTest::newRow("yuv422p") << "YUV422P" << 45;
        QTest::newRow("yuv444p") << "YUV444M" << 63;
        QTest::newRow("gray16le") << "Y16" << 42;
    }
    void ffmpegsY4mGivesItsFrames() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, ours);
        QFETCH(const int, length);
        const QString theirs = QTest::currentDataTag();
        const QByteArray frames = randomBytes(std::int64_t{2} * length, 1);
        const QString command =
            QString("-f rawvideo -pix_fmt %1 -s 7x3 -r 15 -i - -strict -1 -f yuv4mpegpipe -").arg(theirs);
        const SourceRequest request = fileOf("a_640x480_nv12.y4m", run("ffmpeg", command.split(' '), frames).output);
        const Opened opened(request);
        QCOMPARE(opened.summary(), ours + " 7x3 x2");
        QCOMPARE(opened.bytes(1), frames.sliced(length));
        QVERIFY(opened.view(1).isComplete());
        QCOMPARE(opened.clip->info().framesPerSecond, 15.0);
        PipeReader pipe = must(PipeReader::open(request.source));
        must(pipe.recognise({}, nullptr));
        QVERIFY(pipe.info().stated == opened.clip->info().stated);
        QCOMPARE(toByteArray(must(must(pipe.next(opened.reading.layout, nullptr))).bytes), frames.first(length));
    }

    void deepY4mKeepsItsValues_data() {
        QTest::addColumn<QString>("sampling");
        QTest::addColumn<int>("samples");
        QTest::addColumn<int>("depth");
        for (const int depth : {9, 10, 12, 14, 16}) {
            for (const auto& [sampling, samples] :
                 {std::pair{"gray", 8}, {"yuv420p", 12}, {"yuv422p", 16}, {"yuv444p", 24}}) {
                QTest::addRow("%s%d", sampling, depth) << sampling << samples << depth;
            }
        }
    }
    void deepY4mKeepsItsValues() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, sampling);
        QFETCH(const int, samples);
        QFETCH(const int, depth);
        const int top = (1 << depth) - 1;
        QByteArray frame;
        for (int value = top - samples + 1; value <= top; ++value) {
            frame.append(static_cast<char>(value)).append(static_cast<char>(value >> 8));
        }
        const QString command =
            QString("-f rawvideo -pix_fmt %1%2le -s 4x2 -i - -strict -1 -f yuv4mpegpipe -").arg(sampling).arg(depth);
        // ffmpeg 5 cannot write this one.
        const QByteArray y4m = samples == 8 && depth == 14 ? "YUV4MPEG2 W4 H2 Cmono14\nFRAME\n" + frame
                                                           : run("ffmpeg", command.split(' '), frame).output;
        const FrameView view = Opened(fileOf("deep", y4m)).view();
        QCOMPARE(view.format().toneDepth(), depth);
        QCOMPARE(view.geometry().frameBytes, frame.size());
        QCOMPARE(must(readSample(view, samples == 8 ? Component::Y : Component::Cr, 3, 1)), top);
    }

    void y4mTagsAreHeeded() {
        const Opened opened(fileOf("tags", "YUV4MPEG2 H1 W2 C444 XCOLORRANGE=FULL\nFRAME Ip\nabcdefFRAME\nghijkl"));
        QCOMPARE(opened.bytes(1), "ghijkl");
        QCOMPARE(opened.reading.colorimetry.range, Range::Full);
        QVERIFY(mentions(errorOf(openClip(fileOf("deep", "YUV4MPEG2 W2 H2 C444alpha\nFRAME\n"))),
                         {"Y4M", "'444alpha'", "--raw"}));
        QVERIFY(mentions(errorOf(openClip(fileOf("sizeless", "YUV4MPEG2 W2\nFRAME\n"))), {"size"}));
    }

    void arraysGiveTheirLayout_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("shape");
        QTest::newRow("GREY 20x12 x1") << "|u1" << "12, 20";
        QTest::newRow("Y16 20x6 x1") << "<u2" << "6, 20";
        QTest::newRow("RGB24 10x8 x1") << "|u1" << "8, 10, 3";
        QTest::newRow("GREY 10x12 x2") << "|u1" << "2, 12, 10";
        QTest::newRow("RGB48 5x4 x2") << "<u2" << "2, 4, 5, 3";
    }
    void arraysGiveTheirLayout() {
        QFETCH(const QString, type);
        QFETCH(const QString, shape);
        const QByteArray data = randomBytes(240, 2);
        const Opened opened(fileOf("a.npy", npy(type.toLatin1(), shape.toLatin1(), data)));
        QCOMPARE(opened.summary(), QTest::currentDataTag());
        QVERIFY(data.startsWith(opened.bytes()));
    }

    void arraysFollowANamedFormatAndTheirOwnOrder() {
        const QByteArray data = randomBytes(240, 2);
        QCOMPARE(Opened(fileOf("a.npy", npy("|u1", "12, 20", data), {.format = &formatNamed("NV12")})).summary(),
                 "NV12 20x8 x1");
        QCOMPARE(Opened(fileOf("a.npy", npy("|u1", "12, 20", data), stating("SRGGB10P", {12, 12})))
                     .view()
                     .geometry()
                     .planes[0]
                     .stride,
                 20);
        QCOMPARE(Opened(fileOf("a_gray_10x8.npy", npy("|u1", "240,", data))).summary(), "GREY 10x8 x3");
        QCOMPARE(decoded(Opened(fileOf("a.npy", npy(">u2", "1, 1", "\x80\x01"))).view()).front(),
                 opaque(128, 128, 128));
        QCOMPARE(Opened(fileOf("a.npy", npy("|u1", "2, 3", "adbecf", "True"))).bytes(), "abcdef");
        QVERIFY(mentions(errorOf(openClip(fileOf("a.npy", npy("<f4", "2, 2", data)))), {"'<f4'", "astype"}));
    }

    void gzipHoldsAnyOfTheOthers() {
        const QByteArray frame = randomBytes(48, 3);
        QCOMPARE(Opened(fileOf("a_8x6.grey.gz", gzipped(frame) + gzipped(frame))).summary(), "GREY 8x6 x2");
        for (const QByteArray& inner : {frame, frame.toHex(), npy("|u1", "6, 8", frame), "P5 8 6 255\n" + frame}) {
            QCOMPARE(Opened(fileOf("packed", gzipped(inner), stating("GREY", {8, 6}))).bytes(), frame);
        }
        m_scratch.write(
            "told.gz.json",
            R"({"kind": "framescope-sidecar", "version": 1, "layout": {"format": "GREY", "width": 8, "height": 6}})");
        QCOMPARE(Opened(fileOf("told.gz", gzipped(frame))).bytes(), frame);
        QByteArray damaged = gzipped(frame);
        QVERIFY(
            mentions(Opened(fileOf("a.gz", damaged.chopped(20), stating("GREY", {8, 6}))).remarks(), {"cut short"}));
        damaged[30] = static_cast<char>(~damaged[30]);
        QVERIFY(mentions(errorOf(openClip(fileOf("a.gz", damaged))), {"gzip", "damaged"}));
    }

    void plainAndRepeatedPgmKeepTheirDepth() {
        const Opened plain(fileOf("a.pgm", "P2\n# note\n2 1\n1023\n1023 258\n"));
        QCOMPARE(plain.bytes(), QByteArray::fromHex("03ff0102"));
        QCOMPARE(plain.view().format().toneDepth(), 10);
        QCOMPARE(Opened(fileOf("a.pgm", "P5 2 1 255\nabP5 2 1 255\ncd")).bytes(1), "cd");
        QVERIFY(mentions(errorOf(openClip(fileOf("a.pgm", "P2 2 1 255\n1\n300\n"))), {"Line 3"}));
    }

    void binaryThatLooksLikeSomethingElseStaysRaw() {
        for (const QByteArray& start :
             {QByteArray("P5 "), QByteArray("\x1f\x8b\x08"), QByteArray("rdhV"), QByteArray(48, '7')}) {
            const QByteArray frame = (start + QByteArray(48, '\xee')).first(48);
            QCOMPARE(Opened(fileOf("frame", frame, stating("GREY", {8, 6}))).bytes(), frame);
        }
        QCOMPARE(Opened(fileOf("flat", QByteArray(96, '7'), stating("GREY", {8, 6}))).bytes(1), QByteArray(48, '7'));
        QCOMPARE(Opened(fileOf("flat.txt", QByteArray(96, '7'), stating("GREY", {8, 6}))).bytes(),
                 QByteArray(48, '\x77'));
        SourceRequest twoFrames = fileOf("frames", QByteArray("7a").repeated(48), stating("GREY", {8, 6}));
        QVERIFY(mentions(Opened(twoFrames).remarks(), {"unbroken hex", "--raw"}));
        twoFrames.forceRaw = true;
        QCOMPARE(Opened(twoFrames).bytes(1), QByteArray("7a").repeated(24));
    }

    void dimPicturesAreNeverText() {
        const QByteArray noise = randomBytes(scene::width * scene::height, 4);
        for (const int spread : {1, 5, 20, 60, 110}) {
            for (int black = 0; black < 110; black += 4) {
                const auto valueAt = [&](int x, int y) {
                    return black + (scene::valueAt(x, y, 8) * spread / 256) + (noise[(y * scene::width) + x] & 1);
                };
                const QByteArray words =
                    scene::words([&](int x, int y) { return y < 20 ? valueAt(x, y) : 0; }).first(20 * 2 * scene::width);
                QByteArray bytes;
                for (qsizetype at = 0; at < words.size(); at += 2) {
                    bytes += words[at];
                }
                // With no layout, and with one that leaves a part of a frame over.
                for (const ReadOptions& options : {ReadOptions{}, stating("GREY", {scene::width, 7})}) {
                    for (const QByteArray& content : {bytes, words}) {
                        const auto clip = must(openClip(fileOf("dim", content, options)));
                        QVERIFY2(!clip->info().isUnpacked,
                                 qPrintable(QString("black %1, spread %2").arg(black).arg(spread)));
                    }
                }
            }
        }
    }

    void gstreamersPaddingIsKnownByTheLength() {
        const Opened packed(fileOf("a_5x2.rgb24", QByteArray(64, '\xee')));
        QCOMPARE(packed.summary(), "RGB24 5x2 x2");
        QCOMPARE(packed.view().geometry().planes[0].stride, 16);
        QVERIFY(mentions(packed.remarks(), {"GStreamer", "16"}));
        // GStreamer gives I420 at 318x239 strides of 320 and 160, and 240 rows of luma.
        const Geometry planar = Opened(fileOf("a_318x239.i420", QByteArray(115'200, '\xee'))).view().geometry();
        QCOMPARE(planar.planes[1].stride, 160);
        QCOMPARE(planar.planes[2].offset, 96'000);
        QCOMPARE(Opened(fileOf("b_5x2.rgb24", QByteArray(30, '\xee'))).remarks(), "");
    }

    void gstreamersFilesGiveItsPicture_data() {
        REQUIRE_GSTREAMER();
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("width");
        QTest::addColumn<int>("height");
        QTest::addColumn<QByteArray>("frame");
        int rows = 0;
        for (const Format& format : allFormats()) {
            const QString theirs = text(aliasOf(format, Ecosystem::Gstreamer));
            // GStreamer pads tiles and three samples to a word in ways of its own, which are not recognised.
            if (theirs.isEmpty() || format.family == Family::Bayer || format.isTiled() || theirs.endsWith("LE32")) {
                continue;
            }
            const QString name = text(format.name);
            for (const Size size : {Size{141, 21}, Size{142, 22}}) {
                const QByteArray frame = gstreamersBars(theirs, size);
                if (!frame.isEmpty()) {
                    QTest::addRow("%s %dx%d", qPrintable(name), size.width, size.height)
                        << name << size.width << size.height << frame;
                    ++rows;
                }
            }
        }
        QCOMPARE_GE(rows, 80);
    }
    void gstreamersFilesGiveItsPicture() {
        QFETCH(const QString, name);
        QFETCH(const int, width);
        QFETCH(const int, height);
        QFETCH(const QByteArray, frame);
        const Opened opened(fileOf("bars", frame, stating(name.toStdString(), {width, height})));
        QVERIFY(opened.view().isComplete());
        QCOMPARE(must(opened.clip->frameCount(opened.reading.layout)), 1);
        const std::vector<std::uint32_t> pixels = decoded(opened.view());
        constexpr int middleOfRedBar = 110;
        const bool isGrey = opened.view().format().model() == ColourModel::Grey;
        const std::uint32_t red = isGrey ? pixels[middleOfRedBar] : opaque(255, 0, 0);
        for (const int y : {0, height - 1}) {
            QCOMPARE_LE(levelsApart(pixels[(y * width) + middleOfRedBar], red), 8);
        }
    }

    void numberedFilesAreOneClip() {
        const ReadOptions grey = stating("GREY", {2, 1});
        for (const char* name :
             {"frame-000001.bin", "frame-000002.bin", "frame-000004.bin", "frame-000003.txt", "img1.raw", "img2.raw",
              "img4.raw", "gain_1.raw", "gain_2.raw", "s_y10.raw", "s_y11.raw"}) {
            m_scratch.write(name, '\xee' + QByteArray(name).right(5).left(1));
        }
        const auto open = [&](const char* name, bool isSingle = false) {
            return Opened({m_scratch.path(name).toStdString(), grey, false, isSingle});
        };
        QCOMPARE(open("frame-000001.bin").summary(), "GREY 2x1 x3");
        QCOMPARE(open("frame-000002.bin").bytes(0), "\xee"
                                                    "2");
        QCOMPARE(open("frame-000002.bin").bytes(1), "\xee"
                                                    "4");
        QCOMPARE(open("frame-000001.bin", true).summary(), "GREY 2x1 x1");
        QCOMPARE(open("img1.raw").summary(), "GREY 2x1 x2");
        QCOMPARE(open("gain_1.raw").summary(), "GREY 2x1 x1");
        QCOMPARE(open("s_y10.raw").summary(), "GREY 2x1 x1");
    }
};

} // namespace framescope::test

REGISTER_SUITE(ContainersTest)
#include "containers_test.moc"
