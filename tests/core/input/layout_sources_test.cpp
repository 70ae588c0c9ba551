#include "core/input/file_name.hpp"
#include "core/store/arguments.hpp"
#include "core/store/presets.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

/// Layouts from names, from v4l2-ctl and from sidecars that were edited.
class LayoutSourcesTest : public QObject {
    Q_OBJECT

    static QString optionsIn(const std::string& pasted) {
        return text(joined(argumentsFor(must(must(must(parseLayoutText(pasted))).reading())), " "));
    }

private slots:
    void namesMayGiveTheLayout_data() {
        QTest::addColumn<QString>("expected");
        for (const auto& [name, expected] : {std::pair{"cap-640x480-YUYV.raw", "YUYV 640x480"},
                                             {"a_1920X1080_nv12_000123.yuv", "NV12 1920x1080"},
                                             {"z_1280x720_gray10le.yuv", "Y10 1280x720"},
                                             {"img_w[4096]_h[3072]_stride[7168].raw", "4096x3072 7168"},
                                             {"frame.rgb565", "RGB565"},
                                             {"a_yuv420p10le.yuv", "YUV420P10"},
                                             {"a_yuv422p_12bit.yuv", "YUV422P12"},
                                             {"S012_yuyv.raw", "YUYV"},
                                             {"foreman_qvga.i420", "YUV420 320x240"},
                                             {"park 1080p30 UYVY.yuv", "UYVY 1920x1080"},
                                             {"1080p_1920x1088.nv12", "NV12 1920x1088"},
                                             {"größe 640 × 480 (yuy2).bin", "YUYV 640x480"},
                                             {"YUYV640x480.raw", "YUYV 640x480"},
                                             {"640x480nv21", "NV21 640x480"},
                                             {"width=32,height=24,GRAY16_LE", "Y16 32x24"},
                                             {"y16_be 32x24.raw", "Y16_BE 32x24"},
                                             {"ipu3_y10.bin", "IPU3_Y10"},
                                             {"imx219_bin2x2_1640x1232-SRGGB10_CSI2P.raw", "SRGGB10P 1640x1232"},
                                             {"cam.pgAA", "SGRBG10P"},
                                             {"gray_card_yuv420_nv12.raw", "NV12"},
                                             {"UYVY_1000_750", "UYVY 1000x750"},
                                             {"uyvy_2026_1220.raw", "UYVY"},
                                             {"2026-12-20_000123.raw", ""},
                                             {"20261220_1200_1300.raw", ""},
                                             {"yuyv-to-nv12-640x480.raw", "640x480"},
                                             {"dump_0x1000.bin", ""}}) {
            QTest::newRow(name) << expected;
        }
    }
    void namesMayGiveTheLayout() {
        QFETCH(const QString, expected);
        const ReadOptions options = readName(QTest::currentDataTag(), 1'500'000).options;
        QCOMPARE(text(fmt::format("{} {} {}", options.format != nullptr ? options.format->name : "",
                                  options.size ? toText(*options.size) : "",
                                  options.strides ? std::to_string((*options.strides)[0]) : ""))
                     .simplified(),
                 expected);
    }

    void pastedLayoutsMayHaveNonBreakingBlanksAndColours() {
        const QString plain = "Width/Height : 8/8\nPixel Format : 'GREY'\nBytes per Line : 24\n";
        QVERIFY(mentions(optionsIn(QString(plain).replace(' ', QChar::Nbsp).toStdString()), {"--stride 24"}));
        QVERIFY(mentions(optionsIn(QString(plain).replace("\n", "\x1b[0m\n").toStdString()), {"--stride 24"}));
    }

    void doubtfulNamesSayWhy() {
        QVERIFY(mentions(text(readName("yuyv-to-nv12.raw").formatDoubt), {"YUYV", "NV12"}));
        QVERIFY(mentions(text(readName("1920x1080_to_640x480.raw").sizeDoubt), {"1920x1080", "640x480"}));
        QVERIFY(mentions(text(readName("a_nv12_10bit.yuv").formatDoubt), {"10 bits", "NV12"}));
        QVERIFY(mentions(text(readName("a_yuv444.yuv").formatDoubt), {"YUV444M"}));
        QVERIFY(mentions(text(readName("a.rgb888").formatDoubt), {"BGR24"}));
    }

    void v4l2CtlSetsTheLayout() {
        QCOMPARE(
            optionsIn("$ v4l2-ctl --get-fmt-video\r\nFormat Video Capture:\r\n\tWidth/Height      : 624/480\r\n"
                      "\tPixel Format      : 'YUYV' (YUYV 4:2:2)\r\n\tField             : None\r\n\tBytes per Line    "
                      ": 1280\r\n"
                      "\tSize Image        : 614400\r\n\tColorspace        : sRGB\r\n\tTransfer Function : Rec. 709\r\n"
                      "\tYCbCr/HSV Encoding: Default (maps to ITU-R 601)\r\n\tQuantization      : Full Range\r\n"),
            "--format YUYV --size 624x480 --stride 1280 --matrix 601 --range full");
        QCOMPARE(optionsIn("Width/Height : 4/2\nPixel Format : 'Y16 -BE' (16-bit Greyscale BE)\nBytes per Line : "
                           "8\nSize Image : 4096\n"
                           "Quantization : Default (maps to Limited Range)"),
                 "--format Y16_BE --size 4x2 --frame-size 4096");
        QCOMPARE(
            optionsIn("Width/Height : 4/2\nPixel Format : 'NM12'\nPlane 0 :\n Bytes per Line : 4\n Size Image : 16\n"
                      "Plane 1 :\n Bytes per Line : 4\n Size Image : 4\n"),
            "--format NV12M --size 4x2 --plane-offsets 0,16");
        QVERIFY(mentions(errorOf(parseLayoutText("Width/Height : 4/2\nPixel Format : 'H264' (H.264)")),
                         {"H264", "cannot read"}));
        QVERIFY(!must(parseLayoutText("0x01, 0x02")));
    }

    void editedSidecarsLoad() {
        const std::string start = "{\"kind\": \"framescope-sidecar\",\n\"version\": 1, ";
        QCOMPARE(
            optionsIn(
                start +
                "\"layout\": {\"format\": \"y10\", \"width\": \"4\", \"height\": 2, \"strides\": 10, // wide\n},}"),
            "--format Y10 --size 4x2 --stride 10");
        QVERIFY(mentions(errorOf(parseLayoutText(start + "\"a\": " + std::string(100'000, '['))), {"nested"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(LayoutSourcesTest)
#include "layout_sources_test.moc"
