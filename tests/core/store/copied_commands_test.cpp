#include "core/codec/converter.hpp"
#include "core/format/aliases.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/open/open.hpp"
#include "core/store/commands.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QRegularExpression>
#include <QtEndian>

#include <linux/videodev2.h>

namespace framescope::test {

/// Runs the copied ffmpeg and GStreamer commands, and holds every pixel that they give to ours.
class CopiedCommandsTest : public QObject {
    Q_OBJECT

    /// In levels of 255. Each tool has its own fixed-point arithmetic, and ours may be 1 off too.
    static constexpr int ffmpegTolerance = 2;
    static constexpr int gstreamerTolerance = 4;
    /// ffmpeg does not interpolate the outermost Bayer cells.
    static constexpr int bayerBorder = 2;
    /// It would run a command or break a pipeline if it were not quoted.
    static constexpr const char* awkwardName = "-it's $(a) b!c:d.raw";

    static constexpr Size evenSize{48, 20};
    static constexpr Size oddSize{45, 19};

    /// Every pixel has a colour of its own, so a sample that is taken from a neighbour shows.
    static QByteArray noiseIn(const Reading& reading, std::uint32_t seed = 5) {
        const FrameView noise = randomView({tightLayout(formatNamed("RGBA32"), reading.layout.size)}, seed);
        return toByteArray(must(encode(reading, [&] { return painterOf(noise, {.alpha = true}); })).bytes);
    }

    static Reading readingOf(std::string_view format, Size size = evenSize) {
        return {tightLayout(formatNamed(format), size)};
    }

    static Reading withPaddedRows(Reading reading) {
        constexpr int paddingPixels = 16;
        const Plane& plane = reading.layout.format->planeSlots[0];
        reading.layout.strides[0] = rowBytesFor(plane, reading.layout.size.width + paddingPixels);
        return reading;
    }

    /// A frame of a file, opened as the window opens it.
    static CommandSubject subjectIn(const QString& path, const ReadOptions& options = {}, std::int64_t index = 0) {
        const SourceRequest request{path.toStdString(), options};
        const auto clip = must(openClip(request));
        const Reading reading = must(optionsFor(request, clip->info()).reading());
        const Frame frame = must(clip->read(index, reading.layout));
        return {request, SourceKind::File, reading, index, frame, !clip->info().isUnpacked};
    }

    /// The second of three frames, after the reading's offset.
    static CommandSubject secondFrameIn(const Scratch& scratch, const Reading& reading) {
        const QByteArray frame = noiseIn(reading);
        const QByteArray other(frame.size(), 'x');
        const QString path = scratch.write(awkwardName, QByteArray(reading.layout.offset, 'x') + other + frame + other);
        return subjectIn(path, ReadOptions::stating(reading), 1);
    }

    /// The first frame of a stream, which the file "stream" holds too.
    static CommandSubject pipedFrame(const Scratch& scratch, const QByteArray& stream, const Reading& reading) {
        PipeReader pipe = must(PipeReader::open(scratch.write("stream", stream).toStdString()));
        must(pipe.recognise({}, nullptr));
        return {{"-"}, SourceKind::Pipe, reading, 0, must(must(pipe.next(reading.layout, nullptr)))};
    }

    /// As v4l2-ctl --stream-to-hdr writes one frame.
    static QByteArray streamDumpOf(const QByteArrayList& buffers) {
        QByteArray dump = "rdhV";
        for (const QByteArray& buffer : buffers) {
            const auto length = qToBigEndian(static_cast<quint32>(buffer.size()));
            dump += QByteArray(reinterpret_cast<const char*>(&length), sizeof(length)) + buffer;
        }
        return dump;
    }

    /// The picture that a command gives. The file "stream" is its standard input, and what v4l2-ctl captures.
    static std::vector<std::uint32_t> pictureFrom(Tool tool, QString command, const Scratch& scratch, Size size) {
        if (tool == Tool::Gstreamer) {
            // There is no screen to hold the picture on.
            command.remove(" ! imagefreeze");
            command.replace("autovideosink", "video/x-raw,format=BGRA ! filesink location=theirs");
        }
        const QString script =
            R"(cd "$0" && touch stream && v4l2-ctl() { cat stream; } && cat stream | { )" + command + "; }";
        const Outcome outcome = run("bash", {"-c", script, scratch.path("")});
        if (outcome.status != 0) {
            qWarning("%s\n%s", qPrintable(command), qPrintable(outcome.errors));
            return {};
        }
        if (tool == Tool::Gstreamer) {
            return decoded(viewOf(readFile(scratch.path("theirs")), "ABGR32", size), {.alpha = true});
        }
        const CommandSubject png = subjectIn(scratch.path("frame.png"));
        return decoded(must(FrameView::open(png.frame, png.reading)), {.alpha = true});
    }

    /// The command gives our picture if `refusal` is empty, and otherwise is refused in those words.
    static void verifyCommand(Tool tool, const CommandSubject& subject, const Scratch& scratch,
                              const QString& refusal) {
        const Result<std::string> command = commandFor(tool, subject);
        if (!refusal.isEmpty()) {
            QVERIFY(mentions(errorOf(command), {refusal}));
            return;
        }
        QCOMPARE(errorOf(command), "");
        if (tool == Tool::Ffmpeg) {
            REQUIRE_FFMPEG();
        } else {
            REQUIRE_GSTREAMER();
        }
        const FrameView view = must(FrameView::open(subject.frame, subject.reading));
        const auto [width, height] = view.size();
        const std::vector<std::uint32_t> ours = decoded(view);
        const std::vector<std::uint32_t> theirs = pictureFrom(tool, text(*command), scratch, view.size());
        QCOMPARE(theirs.size(), ours.size());
        const int border = view.format().model() == ColourModel::Bayer ? bayerBorder : 0;
        int worst = 0;
        for (int y = border; y < height - border; ++y) {
            for (int x = border; x < width - border; ++x) {
                worst = std::max(worst, levelsApart(theirs[(y * width) + x], ours[(y * width) + x]));
            }
        }
        QCOMPARE_LE(worst, tool == Tool::Ffmpeg ? ffmpegTolerance : gstreamerTolerance);
    }

    static Tool toolOfRow() {
        return QByteArray(QTest::currentDataTag()).startsWith("ffmpeg") ? Tool::Ffmpeg : Tool::Gstreamer;
    }

    /// A row for each tool, with the words of its refusal, or none if it must give our picture.
    static void addToolRows(const char* ffmpegRefusal, const char* gstreamerRefusal) {
        QTest::addColumn<QString>("refusal");
        QTest::newRow("ffmpeg") << ffmpegRefusal;
        QTest::newRow("gstreamer") << gstreamerRefusal;
    }

    static void verifyRow(const CommandSubject& subject, const Scratch& scratch) {
        QFETCH(const QString, refusal);
        verifyCommand(toolOfRow(), subject, scratch, refusal);
    }

    /// Why a tool cannot show a format at all. The tools themselves say which formats they read.
    static QString refusalOf(Tool tool, const Format& format) {
        const bool isFfmpeg = tool == Tool::Ffmpeg;
        const QString name = text(aliasOf(format, isFfmpeg ? Ecosystem::Ffmpeg : Ecosystem::Gstreamer));
        if (name.isEmpty()) {
            return "has no format for " + text(format.name);
        }
        if (isFfmpeg) {
            static const QStringList lackedByVersion5 = {"nv16", "ayuv", "vuya", "vuyx", "y212le", "y216le", "p012le"};
            return lackedByVersion5.contains(name) ? "version 5.1 cannot read it" : "";
        }
        return format.model() == ColourModel::Bayer ? "cannot read Bayer" : "";
    }

    static void addRowsOfEveryFormat() {
        QTest::addColumn<int>("index");
        for (const char* tool : {"ffmpeg", "gstreamer"}) {
            for (int index = 0; index < std::ssize(usualFormats()); ++index) {
                QTest::newRow(fmt::format("{} {}", tool, usualFormats()[index].name).c_str()) << index;
            }
        }
    }

    /// The formats take the four matrices in turn.
    static Matrix matrixOfRow(int index) { return matrixChoices[index % matrixChoices.size()].value; }

    static CommandSubject deviceSubject(const Reading& reading) {
        return {{"/dev/video7"}, SourceKind::Device, reading, 0, frameOf(noiseIn(reading))};
    }

private slots:
    void aRareLayoutGetsItsNameAndNoCommand() {
        const Scratch scratch;
        verifyCommand(Tool::Ffmpeg, secondFrameIn(scratch, readingOf("GBRP")), scratch, "calls this layout gbrp");
    }

    void everyFormatInPaddedRowsAtFullRange_data() { addRowsOfEveryFormat(); }
    void everyFormatInPaddedRowsAtFullRange() {
        QFETCH(const int, index);
        const Format& format = usualFormats()[index];
        const Reading reading{{.format = &format, .size = evenSize, .offset = 10}, {matrixOfRow(index), Range::Full}};
        const Scratch scratch;
        verifyCommand(toolOfRow(), secondFrameIn(scratch, withPaddedRows(reading)), scratch,
                      refusalOf(toolOfRow(), format));
    }

    void everyFormatAtLimitedRange_data() { addRowsOfEveryFormat(); }
    void everyFormatAtLimitedRange() {
        QFETCH(const int, index);
        const Format& format = usualFormats()[index];
        QString refusal = refusalOf(toolOfRow(), format);
        if (refusal.isEmpty() && toolOfRow() == Tool::Gstreamer && format.model() == ColourModel::Rgb) {
            refusal = "all RGB as full range";
        }
        const Scratch scratch;
        const Reading reading{tightLayout(format, evenSize), {matrixOfRow(index + 1), Range::Limited}};
        verifyCommand(toolOfRow(), secondFrameIn(scratch, reading), scratch, refusal);
    }

    void everyFormatAtAnOddSize_data() { addRowsOfEveryFormat(); }
    void everyFormatAtAnOddSize() {
        QFETCH(const int, index);
        const Format& format = usualFormats()[index];
        QString refusal = refusalOf(toolOfRow(), format);
        const bool hasCutCells = format.model() == ColourModel::Bayer ||
                                 (format.planeCount > 1 && format.shapeOf(Component::Cb).pixelsServed > 1);
        if (refusal.isEmpty() && toolOfRow() == Tool::Ffmpeg && hasCutCells) {
            refusal = "only if the size is a multiple of";
        }
        if (toolOfRow() == Tool::Gstreamer && format.name == "VYUY") {
            refusal = "misreads VYUY of an odd width";
        }
        const Scratch scratch;
        verifyCommand(toolOfRow(), secondFrameIn(scratch, {tightLayout(format, oddSize)}), scratch, refusal);
    }

    void aStrideThatIsNoWholeNumberOfPixels_data() { addToolRows("strides", ""); }
    void aStrideThatIsNoWholeNumberOfPixels() {
        Reading reading = readingOf("RGB24");
        reading.layout.strides[0] = 145;
        const Scratch scratch;
        verifyRow(secondFrameIn(scratch, reading), scratch);
    }

    void planesInAnotherOrderWithGaps_data() { addToolRows("plane offsets", ""); }
    void planesInAnotherOrderWithGaps() {
        Reading reading = readingOf("YUV420");
        reading.layout.planeOffsets = {0, 1500, 1000};
        const Scratch scratch;
        verifyRow(secondFrameIn(scratch, reading), scratch);
    }

    void aLastFrameWithoutTheGapThatFollowsOthers_data() { addToolRows("", ""); }
    void aLastFrameWithoutTheGapThatFollowsOthers() {
        Reading reading = readingOf("YUYV");
        const QByteArray frame = noiseIn(reading);
        reading.layout.frameSize = 4096;
        const Scratch scratch;
        const QString path = scratch.write(awkwardName, QByteArray(4096, 'x') + frame);
        verifyRow(subjectIn(path, ReadOptions::stating(reading), 1), scratch);
    }

    void aShortFrame_data() { addToolRows("too short", "too short"); }
    void aShortFrame() {
        const Reading reading = readingOf("YUYV");
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a", noiseIn(reading).chopped(1)), ReadOptions::stating(reading)), scratch);
    }

    void aLastRowWithoutItsPadding_data() { addToolRows("padding after the last row", "padding after the last row"); }
    void aLastRowWithoutItsPadding() {
        const Reading reading = withPaddedRows(readingOf("YUYV"));
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a", noiseIn(reading).chopped(2)), ReadOptions::stating(reading)), scratch);
    }

    void bitsAboveTheSamples_data() { addToolRows("bits set above its 10-bit", "bits set above its 10-bit"); }
    void bitsAboveTheSamples() {
        const Reading reading = readingOf("YUV420P10");
        QByteArray frame = noiseIn(reading);
        frame.back() = '\x04';
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a", frame), ReadOptions::stating(reading)), scratch);
    }

    void correctionsThatGiveAnotherFormat_data() { addToolRows("", ""); }
    void correctionsThatGiveAnotherFormat() {
        Reading reading = readingOf("Y16");
        reading.layout.corrections.swapBytes = true;
        const Scratch scratch;
        verifyRow(secondFrameIn(scratch, reading), scratch);
    }

    void otherCorrectionsAreRefused_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<Corrections>("corrections");
        for (const char* tool : {"ffmpeg", "gstreamer"}) {
            QTest::addRow("%s, pairs that straddle rows", tool) << "GREY" << Corrections{.swapBytes = true};
            QTest::addRow("%s, signed", tool) << "YUYV" << Corrections{.isSigned = true};
            QTest::addRow("%s, fewer bits", tool) << "Y16" << Corrections{.bits = 11, .shift = 2};
            QTest::addRow("%s, crossed lines", tool) << "RGB24" << Corrections{.swapBits = {{1, 6}}};
        }
    }
    void otherCorrectionsAreRefused() {
        QFETCH(const QString, name);
        QFETCH(const Corrections, corrections);
        Reading reading = readingOf(name.toStdString(), {45, 20});
        reading.layout.corrections = corrections;
        const Scratch scratch;
        verifyCommand(toolOfRow(), secondFrameIn(scratch, reading), scratch, name + " with these corrections");
    }

    void rowOrdersAreRefused_data() {
        QTest::addColumn<RowOrder>("order");
        for (const char* tool : {"ffmpeg", "gstreamer"}) {
            for (const Choice<RowOrder>& order : std::span(rowOrderChoices).subspan(1)) {
                QTest::newRow(fmt::format("{} {}", tool, order.word).c_str()) << order.value;
            }
        }
    }
    void rowOrdersAreRefused() {
        QFETCH(const RowOrder, order);
        const Scratch scratch;
        CommandSubject subject = secondFrameIn(scratch, readingOf("NV12"));
        subject.reading.layout.rowOrder = order;
        verifyCommand(toolOfRow(), subject, scratch, "row order");
    }

    void aBufferForEachPlane_data() { addToolRows("plane offsets", ""); }
    void aBufferForEachPlane() {
        const Reading reading = readingOf("NV12M");
        const QByteArray frame = noiseIn(reading);
        const QByteArray slack(64, 'x');
        const QByteArray dump = streamDumpOf({frame.first(evenSize.pixels()) + slack, frame.sliced(evenSize.pixels())});
        const Scratch scratch;
        const CommandSubject subject = subjectIn(scratch.write("a", dump + dump), ReadOptions::stating(reading), 1);
        QCOMPARE(decoded(must(FrameView::open(subject.frame, reading))), decoded(viewOf(frame, reading)));
        verifyRow(subject, scratch);
    }

    void aFrameOfAY4mFile_data() { addToolRows("", ""); }
    void aFrameOfAY4mFile() {
        const Reading reading = readingOf("YUV420");
        const QByteArray clip = "YUV4MPEG2 W48 H20 F25:1 C420 XCOLORRANGE=FULL\nFRAME\n" + noiseIn(reading, 1) +
                                "FRAME\n" + noiseIn(reading, 2);
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a.y4m", clip), {}, 1), scratch);
    }

    void aPictureWhosePixelsLieInPlace_data() { addToolRows("", ""); }
    void aPictureWhosePixelsLieInPlace() {
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a.pgm", "P5 48 20 65535\n" + noiseIn(readingOf("Y16_BE")))), scratch);
    }

    void aFrameWrittenAsText_data() { addToolRows("not in a raw file", "not in a raw file"); }
    void aFrameWrittenAsText() {
        const Scratch scratch;
        verifyRow(subjectIn(scratch.write("a.pgm", "P2 2 1 255\n10 20\n")), scratch);
    }

    void aPipe_data() { addToolRows("", ""); }
    void aPipe() {
        Reading reading = withPaddedRows(readingOf("UYVY"));
        reading.layout.offset = 40'000;
        reading.layout.frameSize = 4096;
        const Scratch scratch;
        const QByteArray stream = randomBytes(reading.layout.offset, 1) + noiseIn(reading) + noiseIn(reading, 2);
        const CommandSubject subject = pipedFrame(scratch, stream, reading);
        const Result<std::string> command = commandFor(toolOfRow(), subject);
        QVERIFY(!text(command.value_or("")).contains("imagefreeze"));
        verifyRow(subject, scratch);
    }

    void aPipeOfY4m_data() { addToolRows("marks between its frames", "marks between its frames"); }
    void aPipeOfY4m() {
        const Reading reading = readingOf("YUV420");
        const Scratch scratch;
        verifyRow(pipedFrame(scratch, "YUV4MPEG2 W48 H20 F25:1 C420\nFRAME\n" + noiseIn(reading), reading), scratch);
    }

    void aDeviceThatIsReinterpreted_data() { addToolRows("", ""); }
    void aDeviceThatIsReinterpreted() {
        CommandSubject subject = deviceSubject(withPaddedRows(readingOf("UYVY")));
        subject.deviceReading = withPaddedRows(readingOf("YUYV"));
        subject.reading.layout.offset = 6;
        const Scratch scratch;
        scratch.write("stream", ("header" + toByteArray(subject.frame.bytes)).repeated(2));
        QVERIFY(mentions(text(must(commandFor(toolOfRow(), subject))),
                         {"v4l2-ctl -d /dev/video7 ", "pixelformat=YUYV", "bytesperline=128", "--stream-to=- "}));
        verifyRow(subject, scratch);
    }

    void v4l2CtlAsksForTheLayout_data() {
        QTest::addColumn<Reading>("reading");
        QTest::addColumn<QString>("expected");
        const auto layoutOf = [](std::string_view format, PlaneValues strides = {},
                                 RowOrder order = RowOrder::TopDown) {
            return Layout{.format = &formatNamed(format), .size = evenSize, .strides = strides, .rowOrder = order};
        };
        QTest::newRow("a stride") << Reading{layoutOf("Y10P", {64})} << "Y10P,field=none,bytesperline=64";
        QTest::newRow("a space") << Reading{layoutOf("Y16")} << "Y16 ,field=none";
        QTest::newRow("big-endian") << Reading{layoutOf("Y16_BE")} << "Y16 -BE,field=none";
        QTest::newRow("top field first") << Reading{layoutOf("GREY", {}, RowOrder::TopFieldFirst)}
                                         << "GREY,field=seq_tb";
        QTest::newRow("bottom field first")
            << Reading{layoutOf("GREY", {}, RowOrder::BottomFieldFirst)} << "GREY,field=seq_bt";
        QTest::newRow("one buffer") << Reading{layoutOf("YUV420", {64, 32, 32}), {Matrix::Bt709}}
                                    << "YU12,field=none,bytesperline=64,ycbcr=709,quantization=lim-range";
        QTest::newRow("two buffers") << Reading{layoutOf("NV12M", {64, 96}), {Matrix::Bt2020, Range::Full}}
                                     << "NM12,field=none,bytesperline=64,bytesperline=96,ycbcr=bt2020,"
                                        "quantization=full-range";
        QTest::newRow("an assumed matrix")
            << Reading{layoutOf("YUYV")} << "YUYV,field=none,ycbcr=601,quantization=lim-range";
        QTest::newRow("240M") << Reading{layoutOf("YUYV"), {Matrix::Smpte240m}}
                              << "YUYV,field=none,ycbcr=smpte240m,quantization=lim-range";
        QTest::newRow("limited RGB") << Reading{layoutOf("RGB24"), {.range = Range::Limited}}
                                     << "RGB3,field=none,quantization=lim-range";
        QTest::newRow("hue") << Reading{layoutOf("HSV24"), {.hueRange = HueRange::To180}} << "HSV3,field=none,hsv=180";
    }
    void v4l2CtlAsksForTheLayout() {
        QFETCH(const Reading, reading);
        QFETCH(const QString, expected);
        const Scratch scratch;
        const std::string absentDevice = scratch.path("video").toStdString();
        const QString command = text(must(commandFor(Tool::V4l2Ctl, {{absentDevice}, SourceKind::Device, reading})));
        const QString option = "--set-fmt-video=width=48,height=20,pixelformat=" + expected;
        const QByteArray words = run("bash", {"-c", "printf '%s|' " + command}).output;
        QCOMPARE(QString(words).split('|', Qt::SkipEmptyParts),
                 QStringList({"v4l2-ctl", "-d", text(absentDevice), option, "--stream-mmap", "--stream-count=1",
                              "--stream-to=frame.raw", "--get-fmt-video"}));
        if (!hasProgram("v4l2-ctl")) {
            QSKIP("v4l2-ctl is not installed");
        }
        // It checks the names of the settings and the fourcc before it opens the device. Its help lists the values.
        QVERIFY(mentions(run("bash", {"-c", command}).errors, {"Cannot open device"}));
        const QStringList help =
            QString(run("v4l2-ctl", {"--help-vidcap"}).output).split(QRegularExpression(R"([\s,])"));
        for (const auto& setting : QRegularExpression("(field|ycbcr|hsv|quantization)=([^,]+)").globalMatch(option)) {
            QVERIFY2(help.contains(setting.captured(2)), qPrintable(setting.captured()));
        }
    }

    void v4l2CtlKeepsTheDriversInterlacing() {
        CommandSubject subject = deviceSubject(readingOf("YUYV"));
        subject.frame.capture = CaptureInfo{.field = V4L2_FIELD_INTERLACED_BT};
        QVERIFY(mentions(text(must(commandFor(Tool::V4l2Ctl, subject))), {",field=interlaced_bt,"}));
    }

    void v4l2CtlRefusesWhatItCannotAskFor_data() {
        QTest::addColumn<Layout>("layout");
        const Format* nv12 = &formatNamed("NV12");
        QTest::newRow("V4L2 has no format") << readingOf("YUV420P10").layout;
        QTest::newRow("from one stride") << Layout{.format = nv12, .size = evenSize, .strides = {64, 96}};
        QTest::newRow("more than 65535") << Layout{.format = nv12, .size = evenSize, .strides = {65'536}};
        QTest::newRow("plane offsets") << Layout{.format = nv12, .size = evenSize, .planeOffsets = {0, 1024}};
        QTest::newRow("corrections") << Layout{.format = nv12, .size = evenSize, .corrections = {.isSigned = true}};
    }
    void v4l2CtlRefusesWhatItCannotAskFor() {
        QFETCH(const Layout, layout);
        QVERIFY(mentions(errorOf(commandFor(Tool::V4l2Ctl, {{"/a"}, SourceKind::File, {layout}})),
                         {QTest::currentDataTag()}));
    }

    void ourOwnCommandKeepsHowTheFileWasOpened() {
        const CommandSubject subject{{.source = "/a b", .forceRaw = true, .isSingle = true, .radix = 16},
                                     SourceKind::File,
                                     readingOf("YUV420P10"),
                                     3};
        QCOMPARE(text(must(commandFor(Tool::Framescope, subject))),
                 "framescope '/a b' --format YUV420P10 --size 48x20 --raw --single --radix 16 --frame 3");
    }
};

} // namespace framescope::test

REGISTER_SUITE(CopiedCommandsTest)
#include "copied_commands_test.moc"
