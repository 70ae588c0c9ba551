#include "core/capture/health.hpp"
#include "core/capture/history.hpp"
#include "core/capture/negotiate.hpp"
#include "core/capture/session.hpp"
#include "core/capture/stream.hpp"
#include "tests/support/fake_camera.hpp"
#include "tests/support/frames.hpp"

#include <linux/videodev2.h>

namespace framescope::test {

using namespace std::chrono_literals;

/// What vivid cannot show. The rest of capture is tested in tests/device.
class CaptureTest : public QObject {
    Q_OBJECT

    static Colorimetry resolved(std::uint32_t fourcc, std::uint32_t space, std::uint32_t encoding = 0,
                                std::uint32_t quantization = 0, std::uint32_t magic = V4L2_PIX_FMT_PRIV_MAGIC) {
        v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
        format.fmt.pix.pixelformat = fourcc;
        format.fmt.pix.colorspace = space;
        format.fmt.pix.priv = magic;
        format.fmt.pix.ycbcr_enc = encoding;
        format.fmt.pix.quantization = quantization;
        return deviceFormatFrom(format).colorimetry;
    }

    static Frame numbered(std::uint32_t sequence, std::chrono::nanoseconds time = 0ns) {
        return {.capture = CaptureInfo{sequence, time.count()}};
    }

private slots:
    void aChangeDropsWhatWasChosenForSomethingElse_data() {
        QTest::addColumn<CaptureRequest>("changes");
        QTest::addColumn<CaptureRequest>("expected");
        const PlaneValues padded{700};
        QTest::newRow("the rate") << CaptureRequest{.framesPerSecond = 5}
                                  << CaptureRequest{1, 7, Size{320, 240}, padded, Field::None, 5};
        QTest::newRow("the format") << CaptureRequest{.fourcc = 8}
                                    << CaptureRequest{1, 8, Size{320, 240}, {}, Field::None, 30};
        QTest::newRow("the size") << CaptureRequest{.size = Size{64, 48}}
                                  << CaptureRequest{1, 7, Size{64, 48}, {}, Field::None, 30};
        QTest::newRow("the field") << CaptureRequest{.field = Field::Top}
                                   << CaptureRequest{1, 7, {}, padded, Field::Top, 30};
        QTest::newRow("the input") << CaptureRequest{.input = 2} << CaptureRequest{.input = 2};
    }
    void aChangeDropsWhatWasChosenForSomethingElse() {
        QFETCH(const CaptureRequest, changes);
        QFETCH(const CaptureRequest, expected);
        QVERIFY(withChanges({1, 7, Size{320, 240}, PlaneValues{700}, Field::None, 30}, changes) == expected);
    }

    void aNewSignalDecidesTheSizeAndTheFields() {
        const CaptureRequest kept{.input = 1, .fourcc = 7, .framesPerSecond = 30};
        QVERIFY(afterSourceChange({1, 7, Size{320, 240}, PlaneValues{700}, Field::Top, 30}) == kept);
    }

    void colorimetryResolvesAsTheKernelDefines() {
        QCOMPARE(resolved(V4L2_PIX_FMT_YUYV, V4L2_COLORSPACE_SRGB), (Colorimetry{Matrix::Bt601, Range::Limited}));
        QCOMPARE(resolved(V4L2_PIX_FMT_YUYV, V4L2_COLORSPACE_REC709), (Colorimetry{Matrix::Bt709, Range::Limited}));
        QCOMPARE(resolved(V4L2_PIX_FMT_NV12, V4L2_COLORSPACE_JPEG), (Colorimetry{Matrix::Bt601, Range::Full}));
        QCOMPARE(resolved(V4L2_PIX_FMT_YUYV, V4L2_COLORSPACE_DEFAULT), Colorimetry{});
        QCOMPARE(resolved(V4L2_PIX_FMT_RGB24, V4L2_COLORSPACE_BT2020).range, Range::Full);
        QCOMPARE(resolved(V4L2_PIX_FMT_GREY, V4L2_COLORSPACE_SRGB).range, std::nullopt);
        QCOMPARE(resolved(V4L2_PIX_FMT_GREY, V4L2_COLORSPACE_SRGB, 0, V4L2_QUANTIZATION_LIM_RANGE).range,
                 Range::Limited);
        QCOMPARE(resolved(V4L2_PIX_FMT_YUYV, V4L2_COLORSPACE_SRGB, V4L2_YCBCR_ENC_XV709, V4L2_QUANTIZATION_FULL_RANGE),
                 (Colorimetry{Matrix::Bt709, Range::Limited}));
        QCOMPARE(resolved(V4L2_PIX_FMT_YUYV, V4L2_COLORSPACE_SRGB, V4L2_YCBCR_ENC_709, V4L2_QUANTIZATION_FULL_RANGE, 0),
                 (Colorimetry{Matrix::Bt601, Range::Limited}));
        QCOMPARE(resolved(V4L2_PIX_FMT_HSV24, V4L2_COLORSPACE_SRGB, V4L2_HSV_ENC_180).hueRange, HueRange::To180);
    }

    void aReadOnlyDeviceDeliversFramesAndShortOnesAreCounted() {
        const Device device =
            must(FakeCamera{.fourcc = V4L2_PIX_FMT_GREY, .stride = 4, .frames = {"abcdefgh", "ijk"}, .isReadOnly = true}
                     .open());
        const DeviceFormat format = must(negotiate(device, {})).format;
        const auto stream = must(Stream::start(device, format));
        HealthMeter meter(format.options());
        for (const char* expected : {"abcdefgh", "ijk"}) {
            const Frame frame = must(must(stream->next(nullptr, 0)).frame);
            QCOMPARE(toByteArray(frame.bytes), expected);
            QVERIFY(!frame.capture);
            meter.count(frame);
        }
        QCOMPARE(meter.health().tooShort, 1);
        QVERIFY(!must(stream->next(nullptr, 0)).frame);
    }

    void aRefusalToStreamIsExplained() {
        const auto refusal = [](int errorNumber) {
            const Device device = must(FakeCamera{.fourcc = V4L2_PIX_FMT_GREY, .streamOnError = errorNumber}.open());
            return errorOf(Stream::start(device, {}));
        };
        QVERIFY(mentions(refusal(EPIPE), {"VIDIOC_STREAMON", "Broken pipe", "dmesg"}));
        QVERIFY(mentions(refusal(EREMOTEIO), {"I2C"}));
        QVERIFY(mentions(refusal(ENOSPC), {"USB", "bandwidth"}));
    }

    void lossesAreGapsInTheSequence() {
        HealthMeter meter;
        // A wrap with one frame lost, two fields of one frame, a gap of two, and a driver that starts again.
        for (const std::uint32_t sequence : {0xfffffffeU, 0xffffffffU, 1U, 1U, 4U, 0U}) {
            meter.count(numbered(sequence));
        }
        QCOMPARE(meter.health().lost, 3);
    }

    void aLoopbacksJumpToItsWritersCountIsNoLoss() {
        HealthMeter meter({}, habitsOf("v4l2 loopback"));
        for (const std::uint32_t sequence : {0U, 23U, 24U, 26U}) {
            meter.count(numbered(sequence));
        }
        QCOMPARE(meter.health().lost, 1);
    }

    void theRateIsMeasuredFromRecentTimestamps() {
        HealthMeter meter;
        for (std::uint32_t frame = 1; frame <= 200; ++frame) {
            meter.count(numbered(frame, frame <= 100 ? frame * 10ms : 1s + ((frame - 100) * 40ms)));
        }
        QCOMPARE(must(meter.health().framesPerSecond), 25.0);
    }

    void historyKeepsToItsBudgetAndItsSpan() {
        FrameHistory history(10'000, 1s);
        const FrameHistory::Clock::time_point start;
        for (int frame = 0; frame < 20; ++frame) {
            history.add(frameOf(QByteArray(3000, static_cast<char>(frame))), start + (frame * 1ms));
        }
        QCOMPARE(history.frames().size(), 3U);
        QCOMPARE(history.frames().front().bytes[0], 17);
        history.add(frameOf("a"), start + 5s);
        QCOMPARE(history.frames().size(), 1U);
        history.add(frameOf(QByteArray(50'000, 0)), start + 5s);
        QCOMPARE(history.frames().back().size(), 50'000);
    }
};

} // namespace framescope::test

REGISTER_SUITE(CaptureTest)
#include "capture_test.moc"
