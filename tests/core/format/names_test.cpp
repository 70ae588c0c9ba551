#include "core/codec/converter.hpp"
#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/relation.hpp"
#include "core/input/file_name.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QFile>
#include <QRegularExpression>

namespace framescope::test {

/// What other projects call a layout, and names that mean two layouts.
class NamesTest : public QObject {
    Q_OBJECT

    static constexpr Size swatchSize{16, 16};
    static constexpr int swatchMiddle = (8 * 16) + 8;

    static QString noteOn(const QString& name) { return text(otherMeaningsOf(name.toStdString()).value_or("")); }

    /// A project's name must be unknown to us, mean its layout, or come with a note that names the project. The same
    /// holds in a file's name. `theirs` is the layout that the project means, or null if we lack it.
    static void verifyNeverMisreadInSilence(const QString& name, const Format* theirs, const QString& project) {
        const auto isTheirs = [&](const Format& format) { return theirs != nullptr && sameLayout(format, *theirs); };
        const Result<const Format*> taken = findFormat(name.toStdString());
        if (taken && !isTheirs(**taken)) {
            QVERIFY(mentions(noteOn(name), {"In " + project, "bits a pixel"}));
        }
        const NameReading named = readName("a_64x48_" + name.toStdString() + ".raw");
        if (named.options.format != nullptr && named.formatDoubt.empty() && !named.options.corrections.swapBytes) {
            QVERIFY2(isTheirs(*named.options.format), "A file of this name is read as another layout, with no note.");
        }
    }

    static const Format* formatOrNull(const QString& name) { return findFormat(name.toStdString()).value_or(nullptr); }

    /// One colour all over, so that no tool's way of interpolating shows.
    static FrameView swatchIn(const Format& format) {
        const FrameView rgb = viewOf(QByteArray::fromHex("d08030").repeated(swatchSize.pixels()), "RGB24", swatchSize);
        return must(convert(rgb, format, {}));
    }

private slots:
    void aNameSelects_data() {
        QTest::addColumn<QString>("expected");
        for (const auto& [name, expected] : {std::pair{"yuyv422", "YUYV"},
                                             {"YUY2", "YUYV"},
                                             {"I420", "YUV420"},
                                             {"R10_CSI2P", "Y10P"},
                                             {"RGB888", "BGR24"},
                                             {"DRM_FORMAT_XRGB8888", "XBGR32"},
                                             {"BGRx", "XBGR32"},
                                             {"drm:RG16", "RGB565"},
                                             {"drm:AYUV", "VUYA32"},
                                             {"gst:Y444", "YUV444M"},
                                             {"gst:RGB16", "RGB565"},
                                             {"ffmpeg:rgb8", "RGB332"},
                                             {"V4L2_PIX_FMT_YUV444", "YUV444"},
                                             {"v4l2:NV20", "NV20"},
                                             {"NV12", "NV12"},
                                             {"RGB24", "RGB24"}}) {
            QTest::newRow(name) << expected;
        }
    }
    void aNameSelects() {
        QFETCH(const QString, expected);
        QCOMPARE(text(must(findFormat(QTest::currentDataTag()))->name), expected);
        QCOMPARE(noteOn(QTest::currentDataTag()), "");
    }

    void aNameWithTwoLayoutsGivesBoth_data() {
        QTest::addColumn<QString>("taken");
        QTest::addColumn<int>("takenBits");
        QTest::addColumn<QString>("other");
        QTest::addColumn<int>("otherBits");
        QTest::newRow("RGB8") << "RGB332" << 8 << "GenICam it is RGB24" << 24;
        QTest::newRow("RGB16") << "RGB565" << 16 << "GenICam it is RGB48" << 48;
        QTest::newRow("nv20") << "NV20" << 20 << "FFmpeg it is NV16_LOW10" << 32;
        QTest::newRow("rgb4") << "RGB32" << 32 << "FFmpeg it is RGB121" << 4;
        QTest::newRow("bgr4") << "BGR32" << 32 << "FFmpeg it is BGR121" << 4;
        QTest::newRow("rgb32") << "RGB32" << 32 << "FFmpeg it is ABGR32" << 32;
        QTest::newRow("bgr32") << "BGR32" << 32 << "FFmpeg it is RGBA32" << 32;
        QTest::newRow("v308") << "YUV24" << 24 << "FFmpeg it is 8-bit" << 24;
        QTest::newRow("Y41P") << "Y41P" << 12 << "FFmpeg it is packed" << 12;
        QTest::newRow("RG16") << "SRGGB16" << 16 << "DRM it is RGB565" << 16;
        QTest::newRow("AYUV") << "AYUV32" << 32 << "DRM it is VUYA32" << 32;
        QTest::newRow("XYUV") << "XYUV32" << 32 << "DRM it is VUYX32" << 32;
        QTest::newRow("BA12") << "SGRBG12" << 16 << "DRM it is BGRA444" << 16;
        QTest::newRow("BGRH") << "BGR666" << 32 << "DRM it is half-float" << 48;
        QTest::newRow("RGB6") << "RGB48" << 48 << "libcamera it is SRGGB16" << 16;
        QTest::newRow("Y444") << "YUV444" << 16 << "GStreamer it is YUV444M" << 24;
        QTest::newRow("RGBP") << "RGB565" << 16 << "GStreamer it is RGB_PLANAR" << 24;
    }
    void aNameWithTwoLayoutsGivesBoth() {
        QFETCH(const QString, taken);
        QFETCH(const int, takenBits);
        QFETCH(const QString, other);
        QFETCH(const int, otherBits);
        const std::string name = QTest::currentDataTag();
        QCOMPARE(text(must(findFormat(name))->name), taken);
        const QString note = noteOn(text(name));
        const auto bitsAPixel = [](int bits) { return QString("%1 bits a pixel)").arg(bits); };
        QVERIFY(mentions(note.section(" In ", 0, 0), {taken + " (", bitsAPixel(takenBits)}));
        QVERIFY(mentions(note.section(" In ", 1), {other, bitsAPixel(otherBits)}));

        const NameReading named = readName("cap_640x480_" + name + ".raw");
        QCOMPARE(named.options.format, &formatNamed(taken.toStdString()));
        QCOMPARE(text(named.formatDoubt), note);
    }

    void theNoteSaysHowToSelectTheOtherLayout() {
        QCOMPARE(noteOn("RGB8"), "RGB8 names more than one layout, and is taken as in DRM: RGB332 (3:3:2-bit RGB, 8 "
                                 "bits a pixel). In GenICam it is RGB24 (8-bit RGB, bytes R,G,B, 24 bits a pixel); the "
                                 "name pfnc:RGB8 selects that.");
        QVERIFY(mentions(noteOn("AYUV"), {"as in V4L2", "bytes A,Y,Cb,Cr", "bytes Cr,Cb,Y,A", "drm:AYUV selects"}));
    }

    void aLayoutThatWeLackIsRefused_data() {
        QTest::addColumn<QStringList>("expected");
        QTest::newRow("ffmpeg:pal8") << QStringList{"cannot read", "palette"};
        QTest::newRow("BGR8") << QStringList{"FFmpeg", " 8 bits a pixel", "GenICam it is BGR24", "24 bits a pixel"};
        QTest::newRow("BGR16") << QStringList{"GStreamer", "16 bits a pixel", "GenICam it is BGR48", "48 bits a pixel"};
        QTest::newRow("v4l2:yuyv422") << QStringList{"Unknown format"};
        QTest::newRow("drm:yuyv422") << QStringList{"Unknown format"};
    }
    void aLayoutThatWeLackIsRefused() {
        QFETCH(const QStringList, expected);
        QVERIFY(mentions(errorOf(findFormat(QTest::currentDataTag())), expected));
    }

    void aFilesNameMayLeaveDoubt_data() {
        QTest::addColumn<QString>("taken");
        QTest::addColumn<QStringList>("expected");
        QTest::newRow("a.rgb888") << "BGR24" << QStringList{"B,G,R, 24 bits", "RGB24 (8-bit RGB, bytes R,G,B, 24 bits"};
        QTest::newRow("a.xrgb8888") << "XBGR32" << QStringList{"B,G,R,x, 32 bits", "XRGB32", "x,R,G,B, 32 bits"};
        QTest::newRow("a_YUV422_8.raw") << "YUYV" << QStringList{"GenICam", "YUV422P", "16 bits a pixel"};
        QTest::newRow("a_rgb16_rgb565.raw") << "RGB565" << QStringList{"GenICam", "48 bits a pixel"};
        QTest::newRow("a_yuv444.yuv") << "" << QStringList{"16 bits a pixel", "YUV444M", "YUV24", "24 bits a pixel"};
        QTest::newRow("a_bgr8.raw") << "" << QStringList{"GenICam it is BGR24"};
        QTest::newRow("a_RGB16_Planar.raw") << "" << QStringList{"RGB16_Planar", "another layout"};
        QTest::newRow("a_NV12_2L2.raw") << "" << QStringList{"NV12_2L2", "another layout"};
        QTest::newRow("a_RGGB_PISP_COMP1.raw") << "" << QStringList{"RGGB_PISP", "another layout"};
    }
    void aFilesNameMayLeaveDoubt() {
        QFETCH(const QString, taken);
        QFETCH(const QStringList, expected);
        const NameReading named = readName(QTest::currentDataTag());
        QCOMPARE(named.options.format, formatOrNull(taken));
        QVERIFY(mentions(text(named.formatDoubt), expected));
    }

    void aHarmlessWordAfterTheFormatLeavesNoDoubt_data() {
        QTest::addColumn<QString>("taken");
        QTest::newRow("a_yuv420_planar.yuv") << "YUV420";
        QTest::newRow("a_yuv422_8bit.yuv") << "YUV422P";
        QTest::newRow("a_NV12_4L4.raw") << "NV12_4L4";
        QTest::newRow("a_RGB8_Planar.raw") << "RGB_PLANAR";
        QTest::newRow("a_BayerRG12Packed.raw") << "SRGGB12_GIGE";
        QTest::newRow("a_nv12_2L.yuv") << "NV12";
        QTest::newRow("a_nv12_000004.yuv") << "NV12";
    }
    void aHarmlessWordAfterTheFormatLeavesNoDoubt() {
        QFETCH(const QString, taken);
        const NameReading named = readName(QTest::currentDataTag());
        QCOMPARE(named.options.format, formatOrNull(taken));
        QCOMPARE(text(named.formatDoubt), "");
    }

    void everyAliasLeadsBackToItsLayout_data() {
        QTest::addColumn<QString>("name");
        for (const Format& format : allFormats()) {
            for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
                const std::string_view alias = aliasOf(format, ecosystem.value);
                if (!alias.empty()) {
                    QTest::newRow(fmt::format("{}:{} {}", ecosystem.word, alias, format.name).c_str())
                        << text(format.name);
                }
            }
        }
    }
    void everyAliasLeadsBackToItsLayout() {
        QFETCH(const QString, name);
        const QString alias = QString(QTest::currentDataTag()).section(' ', 0, 0);
        QVERIFY(sameLayout(*must(findFormat(alias.toStdString())), formatNamed(name.toStdString())));
    }

    void ffmpegsNamesAreNeverMisreadInSilence_data() {
        REQUIRE_FFMPEG();
        QTest::addColumn<QString>("fullName");
        QTest::addColumn<bool>("isReadable");
        const QRegularExpression line(R"(^([I.])[O.][H.][P.][B.] (\w+))", QRegularExpression::MultilineOption);
        const QString list = QString::fromUtf8(run("ffmpeg", {"-v", "error", "-pix_fmts"}).output);
        QVERIFY(list.contains(line));
        for (const auto& match : line.globalMatch(list)) {
            const QString name = match.captured(2);
            const bool isReadable = match.captured(1) == "I";
            QTest::newRow(qPrintable(name)) << name << isReadable;
            // FFmpeg also takes a name without the machine's own byte order.
            if (name.endsWith("le")) {
                QTest::newRow(qPrintable(name.chopped(2))) << name << false;
            }
        }
    }
    void ffmpegsNamesAreNeverMisreadInSilence() {
        QFETCH(const QString, fullName);
        QFETCH(const bool, isReadable);
        const QString name = QTest::currentDataTag();
        const Format* theirs = formatOrNull("ffmpeg:" + fullName);
        // V4L2's old RGB444 and RGB555 differ from FFmpeg's only in that their padding may be alpha.
        const Format* ours = formatOrNull(name);
        if (ours != nullptr && theirs != nullptr && ours->alphaMeaning == AlphaMeaning::AlphaOrPadding &&
            ours->bitsPerPixel() == 16) {
            QVERIFY(looksTheSame(*ours, *theirs));
            return;
        }
        verifyNeverMisreadInSilence(name, theirs, "FFmpeg");
        if (theirs == nullptr || !isReadable) {
            return;
        }
        const FrameView stored = swatchIn(*theirs);
        const QByteArray rgb = convertedByFfmpeg(toByteArray(stored.frame().bytes), "16x16", name, "rgb24");
        // FFmpeg fills the low bits of shallow samples in its own way.
        const int tolerance = theirs->toneDepth() < 8 ? 256 >> theirs->depthOf(Component::B) : 4;
        QCOMPARE_LE(levelsApart(decoded(viewOf(rgb, "RGB24", swatchSize))[swatchMiddle], decoded(stored)[swatchMiddle]),
                    tolerance);
    }

    /// That our GStreamer names mean what GStreamer means is tested by running the copied commands.
    void gstreamersNamesAreNeverMisreadInSilence_data() {
        REQUIRE_GSTREAMER();
        QTest::addColumn<QString>("name");
        const QRegularExpression constant(R"(GST_VIDEO_FORMAT_(\w+))");
        const QString list = QString::fromUtf8(run("gst-inspect-1.0", {"rawvideoparse"}).output);
        QVERIFY(list.contains(constant));
        for (const auto& match : constant.globalMatch(list)) {
            QTest::newRow(qPrintable(match.captured(1))) << match.captured(1);
        }
    }
    void gstreamersNamesAreNeverMisreadInSilence() {
        QFETCH(const QString, name);
        verifyNeverMisreadInSilence(name, formatOrNull("gst:" + name), "GStreamer");
    }

    void drmsNamesAreNeverMisreadInSilence_data() {
        const QString path = qEnvironmentVariable("FRAMESCOPE_DRM_HEADER", "/usr/include/libdrm/drm_fourcc.h");
        if (!QFile::exists(path)) {
            QSKIP("libdrm-dev is not installed");
        }
        QTest::addColumn<QString>("fourcc");
        const QRegularExpression define(R"(#define DRM_FORMAT_(\w+)\s+fourcc_code\('(.)', '(.)', '(.)', '(.)'\))");
        const QString header = QString::fromUtf8(readFile(path));
        QVERIFY(header.contains(define));
        for (const auto& match : define.globalMatch(header)) {
            QTest::newRow(qPrintable(match.captured(1))) << match.capturedTexts().mid(2).join("").trimmed();
        }
    }
    void drmsNamesAreNeverMisreadInSilence() {
        QFETCH(const QString, fourcc);
        const QString name = QTest::currentDataTag();
        const Format* theirs = formatOrNull("drm:" + name);
        QCOMPARE(formatOrNull("drm:" + fourcc), theirs);
        verifyNeverMisreadInSilence(fourcc, theirs, "DRM");
        // YUV420_8BIT has no linear layout, so in a file's name it is YUV420 and a depth.
        if (name != "YUV420_8BIT") {
            verifyNeverMisreadInSilence(name, theirs, "DRM");
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(NamesTest)
#include "names_test.moc"
