#include "tests/device/vivid.hpp"

#include "tests/support/suite.hpp"

namespace framescope::test {

QByteArray v4l2Ctl(const QString& device, const QString& arguments) {
    const Outcome outcome = run("v4l2-ctl", QStringList{"-d", device} + arguments.split(' '));
    if (outcome.status != 0) {
        throw TestFailure(
            QString("v4l2-ctl %1 failed: %2%3").arg(arguments, outcome.output, outcome.errors).toStdString());
    }
    return outcome.output;
}

void prepareBars(const QString& device) {
    v4l2Ctl(device,
            "--silent -i 1 -c test_pattern=1,osd_text_mode=2,enable_capture_cropping=0,enable_capture_composing=0");
    v4l2Ctl(device, "-v width=160,height=128,pixelformat=YUYV,bytesperline=0");
}

} // namespace framescope::test
