#include "core/format/names.hpp"
#include "tests/support/fake_camera.hpp"
#include "tests/support/files.hpp"
#include "tests/support/scene.hpp"
#include "tests/ui/model/bare_document.hpp"
#include "ui/model/sources/camera_stream.hpp"

#include <QFile>

namespace framescope::test {

class SourceKindsTest : public QObject {
    Q_OBJECT

    /// Opens the request's FIFO in the document, and sends it these bytes. The pipe lasts as long as the result.
    static std::unique_ptr<QFile> feedPipe(BareDocument& bare, const SourceRequest& request, const QByteArray& bytes) {
        bare.open(request);
        auto pipe = std::make_unique<QFile>(text(request.source));
        if (!pipe->open(QIODevice::WriteOnly | QIODevice::Unbuffered)) {
            throw TestFailure("the FIFO cannot be written");
        }
        pipe->write(bytes);
        return pipe;
    }

private slots:
    void aFileSaysWhereItsLayoutComesFrom_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<bool>("hasFallback");
        QTest::addColumn<LayoutOrigin>("origin");
        QTest::addColumn<QString>("words");
        QTest::newRow("its name") << "a_328x200.yuyv" << false << LayoutOrigin::FileName << "the file's name";
        QTest::newRow("last time") << "dump" << true << LayoutOrigin::Remembered << "last used";
        QTest::newRow("a guess") << "dump" << false << LayoutOrigin::Guessed << "is a guess";
    }
    void aFileSaysWhereItsLayoutComesFrom() {
        QFETCH(const QString, name);
        QFETCH(const bool, hasFallback);
        QFETCH(const LayoutOrigin, origin);
        QFETCH(const QString, words);
        const Scratch scratch;
        std::optional<FallbackReading> fallback;
        if (hasFallback) {
            fallback = FallbackReading{.reading = {.layout = tightLayout(formatNamed("YUYV"), {328, 200})}};
        }
        BareDocument bare;
        bare.document.sourceModel().open({.source = scratch.write(name, scene::yuyv()).toStdString()}, 0, fallback);
        bare.settle();
        const ui::Source& source = bare.document.source();
        QVERIFY(source.kind() == SourceKind::File);
        QVERIFY(source.layoutOrigin() == origin);
        QCOMPARE(source.title(), name);
        QVERIFY(mentions(source.description() + bare.notices(), {words}));
    }

    void aStoppedOpeningCanBeTriedAgain() {
        const Scratch scratch;
        BareDocument bare;
        bare.document.sourceModel().open(requestAs(scratch.write("a", "ab"), "GREY", {2, 1}));
        ui::Source& source = bare.document.source();
        QVERIFY(source.stopOpening());
        QVERIFY(mentions(bare.notices(), {"Opening was stopped"}));
        source.reload();
        bare.settle();
        QCOMPARE(bare.shownBytes(), "ab");
        QCOMPARE(bare.notices(), "");
        QVERIFY(!source.stopOpening());
    }

    void aPatternPlaysByItself() {
        BareDocument bare;
        bare.document.sourceModel().open(requestAs("pattern:bars", "GREY", {16, 8}));
        bare.waitForPicture();
        QVERIFY(bare.document.source().kind() == SourceKind::Pattern);
        QVERIFY(bare.document.isRunning());
    }

    void aDerivedSourceHasATitleAndNoKind() {
        BareDocument bare;
        bare.document.sourceModel().openDerived("Copy", nullptr, {.layout = tightLayout(formatNamed("GREY"), {2, 1})});
        QCOMPARE(bare.document.source().title(), "Copy");
        QVERIFY(!bare.document.source().kind());
        QCOMPARE(bare.document.reading().draft().layout.size.width, 2);
    }

    void aPipesHeaderGivesTheLayoutAndTheUsersOptionsWin_data() {
        QTest::addColumn<QString>("typedFormat");
        QTest::addColumn<QString>("shownFormat");
        QTest::newRow("no options") << "" << "YUV420";
        QTest::newRow("another format") << "YVU420" << "YVU420";
    }
    void aPipesHeaderGivesTheLayoutAndTheUsersOptionsWin() {
        QFETCH(const QString, typedFormat);
        QFETCH(const QString, shownFormat);
        const Scratch scratch;
        SourceRequest request{.source = scratch.fifo().toStdString()};
        request.options.format = findFormat(typedFormat.toStdString()).value_or(nullptr);
        BareDocument bare;
        const auto pipe = feedPipe(bare, request, "YUV4MPEG2 W2 H2 F30:1 C420jpeg\nFRAME\nabcdef");
        bare.waitForPicture();
        QCOMPARE(text(bare.document.picture()->shown.format().name), shownFormat);
        QCOMPARE(bare.shownBytes(), "abcdef");
        QVERIFY(bare.document.source().layoutOrigin() == LayoutOrigin::Stated);
    }

    void aPipeOfTextBecomesAFileWhenItEnds() {
        const Scratch scratch;
        BareDocument bare;
        const auto pipe = feedPipe(bare, requestAs(scratch.fifo(), "GREY", {2, 2}), "0x61 0x62 0x63 0x64\n");
        QVERIFY(bare.document.source().kind() == SourceKind::Pipe);
        pipe->close();
        bare.waitForPicture();
        QVERIFY(bare.document.source().kind() == SourceKind::File);
        QVERIFY(!bare.document.timeline().isLive());
        QCOMPARE(bare.shownBytes(), "abcd");
    }

    void anOptionThatCannotBeObeyedIsANotice_data() {
        QTest::addColumn<SourceKind>("kind");
        QTest::newRow("file") << SourceKind::File;
        QTest::newRow("pipe") << SourceKind::Pipe;
        QTest::newRow("camera") << SourceKind::Device;
    }
    void anOptionThatCannotBeObeyedIsANotice() {
        QFETCH(const SourceKind, kind);
        const Scratch scratch;
        const QByteArray frame(24, '\x01');
        SourceRequest request = requestAs("/dev/fake", "HSV24", {4, 2});
        request.options.colorimetry.range = Range::Limited;
        BareDocument bare;
        std::unique_ptr<QFile> pipe;
        if (kind == SourceKind::File) {
            request.source = scratch.write("a", frame).toStdString();
            bare.open(request);
        } else if (kind == SourceKind::Pipe) {
            request.source = scratch.fifo().toStdString();
            pipe = feedPipe(bare, request, frame);
        } else {
            const FakeCamera camera{.fourcc = formatNamed("HSV24").fourcc, .stride = 12, .frames = {frame}};
            bare.document.sourceModel().openCamera(request, [camera] { return camera.open(); });
        }
        bare.waitForPicture();
        QVERIFY(bare.document.source().kind() == kind);
        QVERIFY(mentions(bare.notices(), {"--range limited does not apply to HSV24"}));
    }

    void aCameraThatCannotStartSaysWhy() {
        const FakeCamera camera{.fourcc = makeFourcc("GREY"), .stride = 4, .streamOnError = EBUSY};
        BareDocument bare;
        bare.document.sourceModel().openCamera({.source = "/dev/fake"}, [camera] { return camera.open(); });
        waitUntil([&] { return !bare.document.notices().isEmpty(); });
        QVERIFY(mentions(bare.notices(), {"busy"}));
        QVERIFY(!bare.document.source().camera()->isRunning());
    }
};

} // namespace framescope::test

REGISTER_SUITE(SourceKindsTest)
#include "source_kinds_test.moc"
