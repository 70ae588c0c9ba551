#include "core/capture/negotiate.hpp"
#include "core/capture/offers.hpp"
#include "core/capture/stream.hpp"
#include "core/open/open.hpp"
#include "tests/device/vivid.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

/// Every format that vivid offers, through the real driver.
class FormatsTest : public QObject {
    Q_OBJECT

    static FrameView grab(const QString& path, const CaptureRequest& request) {
        const Device device = must(Device::open(path.toStdString()));
        const NegotiatedFormat negotiated = must(negotiate(device, request));
        const auto stream = must(Stream::start(device, negotiated.format));
        return must(FrameView::open(must(must(stream->next(nullptr, 20'000)).frame),
                                    must(negotiated.format.options().reading())));
    }

    static QList<const Format*> formatsOf(const char* path) {
        QList<const Format*> formats;
        for (const FormatOffer& offer : offeredFormats(must(Device::open(path)))) {
            formats << offer.format;
        }
        return formats;
    }

private slots:
    void initTestCase() {
        prepareBars(singlePlanar);
        prepareBars(multiPlanar);
        QCOMPARE(formatsOf(multiPlanar).size(), 93);
        QVERIFY(!formatsOf(multiPlanar).contains(nullptr));
    }

    void captureGivesTheBytesThatV4l2CtlGives_data() {
        QTest::addColumn<QString>("device");
        const QList<const Format*> single = formatsOf(singlePlanar);
        for (const Format* format : formatsOf(multiPlanar)) {
            QTest::newRow(std::string(format->name).c_str()) << (single.contains(format) ? singlePlanar : multiPlanar);
        }
    }
    void captureGivesTheBytesThatV4l2CtlGives() {
        QFETCH(const QString, device);
        const QString name = QTest::currentDataTag();
        const Format& format = formatNamed(name.toStdString());
        const Scratch scratch;
        const Outcome outcome =
            runFramescope({"capture", device, scratch.path("ours"), "-f", name, "-s", "160x128", "--count", "2"});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        // v4l2-ctl confirms the format that we set, and then captures in it.
        const QString theirs =
            v4l2Ctl(device, "-V --silent --stream-mmap --stream-count=2 --stream-to=" + scratch.path("theirs"));
        QVERIFY(mentions(theirs, {"160/128", '\'' + text(fourccCharacters(format.fourcc))}));
        QCOMPARE(readFile(scratch.path("ours")), readFile(scratch.path("theirs")));

        const SourceRequest request{scratch.path("ours").toStdString()};
        const auto clip = must(openClip(request));
        const Reading reading = must(optionsFor(request, clip->info()).reading());
        QCOMPARE(reading.layout.format, &format);
        QCOMPARE_LE(distanceFromColourBars(must(FrameView::open(must(clip->read(1, reading.layout)), reading))),
                    vividTolerance(format));
    }

    void paddedStridesShowTheRightBarsThroughBothApis() {
        for (const char* device : {singlePlanar, multiPlanar}) {
            for (const Format* format : formatsOf(device)) {
                const FrameView view = grab(
                    device, {.fourcc = format->fourcc, .size = Size{160, 128}, .strides = PlaneValues{704, 448, 384}});
                QCOMPARE(view.geometry().planes[0].stride, 704);
                QVERIFY2(view.isComplete() && distanceFromColourBars(view) <= vividTolerance(*format),
                         qPrintable(text(format->name)));
            }
        }
    }

    void theDataOffsetIsLeftOut() {
        // vivid puts 128 bytes before the picture in these.
        for (const char* name : {"YUYV", "NV16M"}) {
            QCOMPARE(grab(multiPlanar, {.fourcc = formatNamed(name).fourcc, .size = Size{160, 128}}).frame().size(),
                     2 * 160 * 128);
        }
    }

    void theDriversColorimetryIsUsed() {
        for (const auto& [controls, matrix, range] :
             {std::tuple{"y_cbcr_encoding=1,quantization=1", Matrix::Bt601, Range::Full},
              {"y_cbcr_encoding=6,quantization=2", Matrix::Bt2020, Range::Limited},
              {"y_cbcr_encoding=8,quantization=1", Matrix::Smpte240m, Range::Full}}) {
            v4l2Ctl(singlePlanar, QString("-c ") + controls);
            const FrameView view = grab(singlePlanar, {.fourcc = formatNamed("YUYV").fourcc, .strides = PlaneValues{}});
            QCOMPARE(view.colorimetry(), (Colorimetry{matrix, range}));
            QCOMPARE_LE(distanceFromColourBars(view), 4);
        }
        v4l2Ctl(singlePlanar, "-c y_cbcr_encoding=0,quantization=0");
    }

    void sequentialFieldsAreWovenIntoTheInterlacedPicture() {
        v4l2Ctl(singlePlanar, "--silent -i 2 -c test_pattern=3");
        for (const char* name : {"YUYV", "NV16"}) {
            const auto picture = [&](Field field) {
                std::vector<std::uint32_t> pixels = decoded(
                    grab(singlePlanar, {.fourcc = formatNamed(name).fourcc, .size = Size{720, 576}, .field = field}));
                // vivid fills the first line of each PAL field with random signalling data.
                pixels.erase(pixels.begin(), pixels.begin() + std::ptrdiff_t{2} * 720);
                return pixels;
            };
            const std::vector<std::uint32_t> interlaced = picture(Field::Interlaced);
            QVERIFY(interlaced.front() != interlaced.back());
            QVERIFY(picture(Field::SeqTb) == interlaced);
            QVERIFY(picture(Field::SeqBt) == interlaced);
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(FormatsTest)
#include "formats_test.moc"
