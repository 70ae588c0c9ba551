#include "tests/device/drivers.hpp"
#include "tests/device/vivid.hpp"
#include "tests/support/suite.hpp"

#include <QImage>

namespace framescope::test {

/// What other suites rely on in the guest and its USB camera, checked without framescope.
class RigTest : public QObject {
    Q_OBJECT

    using Fault = UsbCamera::Fault;

    static constexpr qsizetype yuyvBytes = qsizetype{2} * 160 * 120;

    static QByteArray frameFrom(const UsbCamera& camera, const QString& fourcc) {
        return v4l2Ctl(camera.path(), "-v pixelformat=" + fourcc + " --stream-mmap --stream-count=1 --stream-to=-");
    }

    static QString complaintOf(const UsbCamera& camera, const QString& argument) {
        const Outcome outcome = run("v4l2-ctl", {"-d", camera.path(), argument});
        return outcome.output + outcome.errors;
    }

private slots:
    void reloadingVimcUndoesChanges() {
        QCOMPARE(loadDriver("vimc"), QStringList({vimcRaw0, vimcRaw1, vimcRgb}));
        const QByteArray fresh = mediaCtl(vimcMedia, {"-p"});
        mediaCtl(vimcMedia, {"-V", "'Sensor A':0[fmt:SBGGR8_1X8/320x240]"});
        QVERIFY(mediaCtl(vimcMedia, {"-p"}) != fresh);
        loadDriver("vimc");
        QCOMPARE(mediaCtl(vimcMedia, {"-p"}), fresh);
        QCOMPARE(loadDriver("v4l2loopback"), QStringList{"/dev/video3"});
        unloadDriver("v4l2loopback");
        unloadDriver("vimc");
    }

    void twoCamerasComeAndGo() {
        UsbCamera left({.name = "Left"});
        const UsbCamera right({.name = "Right", .port = 1});
        QVERIFY(mentions(v4l2Ctl(right.path(), "--info"), {"Right"}));
        left.unplug();
        QCOMPARE(left.path(), "");
        left.plugIn();
        QVERIFY(mentions(v4l2Ctl(left.path(), "--info"), {"Left"}));
    }

    void framesAreKnown() {
        const UsbCamera camera;
        QCOMPARE(frameFrom(camera, "YUYV"), UsbCamera::frameOf(yuyvBytes));
        QCOMPARE(QImage::fromData(frameFrom(camera, "MJPG")).size(), QSize(160, 120));
    }

    void faultsReachTheDriver() {
        const UsbCamera camera({.faults = {Fault::Isochronous, Fault::StallOnStart}});
        QVERIFY(mentions(complaintOf(camera, "--stream-mmap"), {"Broken pipe"}));
        camera.setFaults({Fault::NotReady});
        QVERIFY(mentions(complaintOf(camera, "--set-ctrl=brightness=1"), {"busy"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RigTest)
#include "rig_test.moc"
