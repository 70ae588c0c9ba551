#include "tests/device/ssh_rig.hpp"
#include "tests/support/files.hpp"
#include "tests/window/driver.hpp"

namespace framescope::test {

/// Files behind OpenSSH's server. It runs on this machine, so each file can be opened in both ways.
class OpensshTest : public QObject {
    Q_OBJECT

    static QString url(const QString& path) { return "ssh://board" + path; }

private slots:
    void everyKindOfFileOpensAsItDoesLocally_data() {
        QTest::addColumn<QString>("making");
        const QString convert = "\"$0\" convert pattern:bars -s 64x48 ";
        QTest::newRow("a.png") << convert + "a.png";
        QTest::newRow("a.tiff") << convert + "a.tiff";
        QTest::newRow("64x48_NV12.yuv") << convert + "64x48_NV12.yuv --to NV12";
        QTest::newRow("a.pgm.gz") << "printf 'P5 2 2 255 abcd' | gzip >a.pgm.gz";
        QTest::newRow("a.y4m") << R"(printf 'YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcdFRAME\nefgh' >a.y4m)";
        QTest::newRow("described") << R"(printf abcd >described; echo '{"kind": "framescope-sidecar", "version": 1,
            "layout": {"format": "GREY", "width": 2, "height": 2}}' >described.json)";
    }
    void everyKindOfFileOpensAsItDoesLocally() {
        QFETCH(const QString, making);
        const Scratch scratch;
        QCOMPARE(run("env", {"-C", scratch.path(""), "sh", "-ec", making, programPath()}).status, 0);
        const QString path = scratch.path(QTest::currentDataTag());
        const Outcome outcome = runFramescope({"compare", url(path), path});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors + outcome.output));
    }

    void aPathInTheHomeFolderOpensInTheWindow() {
        onBoard("printf 'P5 2 2 255 abcd' >a.pgm");
        WindowDriver driver;
        driver.open("ssh://board/~/a.pgm");
        QVERIFY(WindowDriver::eventually([&] { return static_cast<bool>(driver.document().picture()); }));
        driver.clickPixel({1, 1});
        QVERIFY(mentions(driver.textOf("colourLine"), {"RGB 100, 100, 100"}));
    }

    void whatCannotBeOpenedIsNamed() {
        const auto errorsOf = [](const QStringList& arguments) { return runFramescope(arguments).errors; };
        QVERIFY(mentions(errorsOf({"guess", "ssh://board/no/such.raw"}), {"ssh://board/no/such.raw"}));
        QVERIFY(mentions(errorsOf({"report", "ssh://board/dev/video99"}), {"ssh://board/dev/video99"}));
        QVERIFY(mentions(errorsOf({"devices", "ssh://elsewhere"}), {"ssh said", "no such host"}));
        QVERIFY(mentions(errorsOf({"convert", "pattern:bars", "ssh://board/tmp/a.png"}), {"this machine"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(OpensshTest)
#include "openssh_test.moc"
