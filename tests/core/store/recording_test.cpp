#include "core/codec/samples.hpp"
#include "core/open/open.hpp"
#include "core/store/recorder.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

#include <QStringEncoder>

#include <sys/resource.h>

#include <csignal>

namespace framescope::test {

class RecordingTest : public QObject {
    Q_OBJECT

    static QByteArray versionOne() { return readFile(projectPath("tests/data/recording-v1.raw.json")); }
    static Sidecar greyDescription() { return {.options = {.format = &formatNamed("GREY"), .size = Size{2, 2}}}; }

    static Frame captured(const QByteArray& bytes, std::uint32_t sequence) {
        Frame frame = frameOf(bytes);
        frame.capture = {sequence, 1000 + sequence, 0x40, 1};
        return frame;
    }

    static QList<QByteArray> framesIn(const QString& path) {
        const SourceRequest request{path.toStdString()};
        const auto clip = must(openClip(request));
        const Layout layout = must(optionsFor(request, clip->info()).reading()).layout;
        QList<QByteArray> frames;
        for (std::int64_t index = 0; index < must(clip->frameCount(layout)); ++index) {
            frames << toByteArray(must(clip->read(index, layout)).bytes);
        }
        return frames;
    }

    static Result<std::optional<Sidecar>> loaded(const QByteArray& content) {
        const Scratch scratch;
        scratch.write("a.raw.json", content);
        return loadSidecar(scratch.path("a.raw").toStdString());
    }

private slots:
    void versionOneOpensWhole() {
        const Sidecar sidecar = must(must(loaded(versionOne())));
        const Reading expected{{.format = &formatNamed("NV12M"),
                                .size = {4, 4},
                                .strides = {8, 6},
                                .rowOrder = RowOrder::TopFieldFirst,
                                .corrections = {.swapBits = {{4, 5}}, .isSigned = true}},
                               {Matrix::Bt709, Range::Full}};
        QCOMPARE(must(sidecar.options.reading()), expected);
        QCOMPARE(sidecar.framesPerSecond, 29.97);
        QCOMPARE(sidecar.device,
                 (DeviceRecord{"/dev/video1", "vivid", "vivid", "platform:vivid-001", "HDMI 0", "seq-tb"}));
        QCOMPARE(sidecar.controls, (std::map<std::string, ControlValue>{{"brightness", 128}, {"string", "ab"}}));
        QCOMPARE(sidecar.frames,
                 (std::vector<FrameRecord>{{0, 44, {32, 12}, CaptureInfo{4294967295, 1000000000, 8193, 5}},
                                           {44, 38, {32, 6}, CaptureInfo{1, 1066733000, 8257, 5}}}));
    }

    void whatIsReadIsWrittenTheSame() {
        const Scratch scratch;
        must(saveSidecar(scratch.path("b.raw").toStdString(), must(must(loaded(versionOne())))));
        const QJsonObject written = jsonOf(readFile(scratch.path("b.raw.json")));
        QCOMPARE(written, jsonOf(versionOne()));
    }

    void sidecarsSavedByOtherEditorsLoad() {
        const QString content = QString::fromUtf8(versionOne()).replace("\n", "\r\n");
        for (const auto encoding : {QStringEncoder::Utf8, QStringEncoder::Utf16LE, QStringEncoder::Utf16BE}) {
            QCOMPARE(
                must(must(loaded(QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(content)))).frames.size(),
                2U);
        }
        const QByteArray edited =
            versionOne().replace("\"709\"", "709 /* measured */").replace("\"width\": 4", R"("width": "4")");
        QCOMPARE(must(must(loaded(edited))).options, must(must(loaded(versionOne()))).options);
    }

    void badSidecarsNameTheCause() {
        QVERIFY(mentions(errorOf(loaded(versionOne().replace("\"version\": 1", "\"version\": 3"))),
                         {"version 3", "newer framescope"}));
        QVERIFY(mentions(errorOf(loaded(versionOne().replace("\"width\": 4", "\"width\": -4"))),
                         {"a.raw.json", "\"width\""}));
        QVERIFY(mentions(errorOf(loaded(versionOne().replace("\"height\": 4,", "\"height\": 4"))),
                         {"not valid JSON", "line 9"}));
        QVERIFY(!must(loaded(R"({"another": "program"})")));
    }

    void aRecordingReopensWithItsFramesAsTheyCame() {
        const Scratch scratch;
        Recorder recorder = must(Recorder::create(scratch.path("a.raw").toStdString(), greyDescription()));
        QVERIFY(scratch.names().isEmpty());
        const QList<QByteArray> frames = {"abcd", "ef", "", "ghijk"};
        for (int count = 1; count <= frames.size(); ++count) {
            must(recorder.append(captured(frames[count - 1], 7 * count)));
            QCOMPARE(framesIn(scratch.path("a.raw")), frames.first(count));
        }
        QCOMPARE(readFile(scratch.path("a.raw")), "abcdefghijk");
        const Frame last = must(
            must(openClip({scratch.path("a.raw").toStdString()}))->read(3, tightLayout(formatNamed("GREY"), {2, 2})));
        QCOMPARE(last.capture, (CaptureInfo{28, 1028, 0x40, 1}));
        QCOMPARE(last.position, 6);
    }

    void aSidecarCutAnywhereInItsFramesLosesNone() {
        const Scratch scratch;
        Recorder recorder = must(Recorder::create(scratch.path("a.raw").toStdString(), greyDescription()));
        const QList<QByteArray> frames = {"abcd", "efgh", "ijkl"};
        for (const QByteArray& frame : frames) {
            must(recorder.append(captured(frame, 0)));
        }
        const QByteArray whole = readFile(scratch.path("a.raw.json"));
        for (qsizetype length = whole.lastIndexOf('[') + 1; length < whole.size(); ++length) {
            scratch.write("a.raw.json", whole.first(length));
            QCOMPARE(framesIn(scratch.path("a.raw")), frames);
        }
    }

    void aFailedWriteLeavesEveryFinishedFrame() {
        // Small frames fill the sidecar first, and large ones the data.
        for (const int length : {4, 700}) {
            const Scratch scratch;
            Recorder recorder = must(Recorder::create(scratch.path("a.raw").toStdString(), greyDescription()));
            rlimit before{};
            getrlimit(RLIMIT_FSIZE, &before);
            const rlimit tight{2000, before.rlim_max};
            std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &tight);
            Status status;
            while (status) {
                status = recorder.append(captured(QByteArray(length, 'x'), 0));
            }
            setrlimit(RLIMIT_FSIZE, &before);
            QCOMPARE(status.error().code, ErrorCode::DiskFull);
            QVERIFY(recorder.frameCount() >= 2);
            QCOMPARE(framesIn(scratch.path("a.raw")),
                     QList<QByteArray>(recorder.frameCount(), QByteArray(length, 'x')));
            QVERIFY(jsonOf(readFile(scratch.path("a.raw.json"))).contains("frames"));
        }
    }

    void optionsOutweighTheSidecarWhichOutweighsTheName() {
        const Scratch scratch;
        SourceRequest request{scratch.write("a-9x9-RGB24.raw", QByteArray(64, 0)).toStdString()};
        must(saveSidecar(request.source, {.options = {.format = &formatNamed("YUYV"),
                                                      .size = Size{4, 4},
                                                      .strides = PlaneValues{16},
                                                      .colorimetry = {.range = Range::Limited}}}));
        const auto readingOf = [&] { return must(optionsFor(request, must(openClip(request))->info()).reading()); };
        QCOMPARE(readingOf().layout, (Layout{.format = &formatNamed("YUYV"), .size = {4, 4}, .strides = {16}}));
        request.options.format = &formatNamed("GREY");
        QCOMPARE(readingOf(), (Reading{{.format = &formatNamed("GREY"), .size = {4, 4}, .strides = {16}}}));
        request = {.source = request.source, .forceRaw = true};
        QCOMPARE(readingOf().layout, tightLayout(formatNamed("RGB24"), {9, 9}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RecordingTest)
#include "recording_test.moc"
