#include "core/codec/converter.hpp"
#include "core/codec/samples.hpp"
#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QLibrary>
#include <QRegularExpression>
#include <QtEndian>

namespace framescope::test {

/// Random bytes under each name of FFmpeg's and GStreamer's. Every value must be the one that they read.
class ForeignFormatsTest : public QObject {
    Q_OBJECT

    /// FFmpeg's exact reader, from the library that its program brings.
    class Avutil {
    public:
        Avutil() {
            constexpr int oldestVersion = 56;
            constexpr int newestVersion = 62;
            for (int version = oldestVersion; version <= newestVersion && !m_library.load(); ++version) {
                m_library.setFileNameAndVersion("avutil", version);
            }
        }

        [[nodiscard]] bool exists() const { return m_library.isLoaded(); }

        /// The components count as Y, Cb, Cr or R, G, B, and then alpha. x and y count in the component's own samples.
        int valueAt(const QByteArray& frame, const char* name, Size size, int component, QPoint place) {
            using Pointers = std::array<const char*, 4>;
            using Strides = std::array<int, 4>;
            const int format = function<int(const char*)>("av_get_pix_fmt")(name);
            Pointers planes{};
            Strides strides{};
            const int length = function<int(Pointers*, Strides*, const char*, int, int, int, int)>(
                "av_image_fill_arrays")(&planes, &strides, frame.constData(), format, size.width, size.height, 1);
            if (length != frame.size()) {
                throw TestFailure(fmt::format("FFmpeg's frame has {} bytes, and ours {}", length, frame.size()));
            }
            std::uint16_t value = 0;
            function<void(std::uint16_t*, Pointers*, Strides*, const void*, int, int, int, int, int)>(
                "av_read_image_line")(&value, &planes, &strides,
                                      function<const void*(int)>("av_pix_fmt_desc_get")(format), place.x(), place.y(),
                                      component, 1, 0);
            return value;
        }

    private:
        template <class Signature>
        Signature* function(const char* name) {
            return reinterpret_cast<Signature*>(m_library.resolve(name));
        }

        QLibrary m_library;
    };

    static QByteArray noiseFor(const Format& format, Size size) {
        return randomBytes(must(measure(tightLayout(format, size))).frameBytes, 15);
    }

    /// With its padding as the format wants it, which GStreamer counts on.
    static QByteArray cleanNoiseFor(const Format& format, Size size) {
        const FrameView noise = viewOf(noiseFor(format, size), {tightLayout(format, size)});
        return toByteArray(must(convert(noise, format, {})).frame().bytes);
    }

private slots:
    void ffmpegReadsTheSameValues_data() {
        REQUIRE_FFMPEG();
        QTest::addColumn<bool>("unused");
        const QString list = run("ffmpeg", {"-v", "error", "-pix_fmts"}).output;
        const QRegularExpression written(R"(^.O\.\.. (\w+))", QRegularExpression::MultilineOption);
        // These hold floats or no RGB, or FFmpeg's own description of them is not what its scaler writes.
        const QRegularExpression leftOut("f32|f16|xyz|^rgb8$|^uyyvyy411$");
        for (const auto& match : written.globalMatch(list)) {
            if (!leftOut.match(match.captured(1)).hasMatch()) {
                QTest::newRow(qPrintable(match.captured(1))) << true;
            }
        }
    }
    void ffmpegReadsTheSameValues() {
        static Avutil avutil;
        if (!avutil.exists()) {
            QSKIP("FFmpeg's library cannot be loaded");
        }
        const char* name = QTest::currentDataTag();
        const Format& format = *must(findFormat(fmt::format("ffmpeg:{}", name)));
        constexpr Size size{16, 4};
        const QByteArray bytes = noiseFor(format, size);
        const FrameView view = viewOf(bytes, {tightLayout(format, size)});
        std::vector<Component> components = format.storedComponents();
        // The first release took FFmpeg's padding here for alpha.
        components.resize(components.size() - (std::string_view(name) == "x2rgb10le" ? 1 : 0));
        for (int index = 0; index < std::ssize(components); ++index) {
            const ComponentShape shape = format.shapeOf(components[index]);
            for (int pixel = 0; pixel < size.pixels(); ++pixel) {
                const int x = pixel % size.width;
                const int y = pixel / size.width;
                const int stored = must(readSample(view, components[index], x, y)) ^ format.flipMask(components[index]);
                QCOMPARE(stored,
                         avutil.valueAt(bytes, name, size, index, {x / shape.pixelsServed, y / shape.rowsServed}));
            }
        }
    }

    void gstreamerReadsTheSameValues_data() {
        QTest::addColumn<QString>("ours");
        for (const Format& format : allFormats().subspan(usualFormats().size())) {
            const std::string_view name = aliasOf(format, Ecosystem::Gstreamer);
            if (!name.empty() && format.family != Family::Bayer &&
                must(findFormat(fmt::format("gst:{}", name))) == &format) {
                QTest::newRow(std::string(name).c_str()) << text(format.name);
            }
        }
    }
    void gstreamerReadsTheSameValues() {
        REQUIRE_GSTREAMER();
        QFETCH(const QString, ours);
        const Format& format = formatNamed(ours.toStdString());
        // The zigzag then has a last row of tiles with no partner, and the highest tiles are not filled.
        constexpr Size size{384, 160};
        const QByteArray bytes = cleanNoiseFor(format, size);
        // GStreamer 1.22 wants more room after the chroma of MM21 than it reads.
        const QByteArray padded = bytes + QByteArray(bytes.size(), '\0');
        const Scratch scratch;
        const QString pipeline =
            QString("-q filesrc location=%1 blocksize=%2 ! video/x-raw,format=%3,width=384,height=160,framerate=1/1 ! "
                    "videoconvert dither=none chroma-mode=none matrix-mode=none ! video/x-raw,format=%4 ! fdsink")
                .arg(scratch.write("in", padded))
                .arg(padded.size())
                .arg(QTest::currentDataTag(), format.model() == ColourModel::Rgb ? "ARGB64" : "AYUV64");
        const QByteArray words = run("gst-launch-1.0", pipeline.split(' ')).output;
        QCOMPARE_GE(words.size(), size.pixels() * 8);
        const FrameView view = viewOf(bytes, {tightLayout(format, size)});
        const std::vector<Component> components = format.storedComponents();
        // A step that shares no factor with the width comes to every place of a group and of a tile.
        for (int pixel = 0; pixel < size.pixels(); pixel += 23) {
            for (int index = 0; index < std::ssize(components); ++index) {
                const Component component = components[index];
                const int word = (4 * pixel) + (component == Component::A ? 0 : index + 1);
                const int theirs = qFromLittleEndian<quint16>(words.constData() + (qsizetype{2} * word));
                QCOMPARE(must(readSample(view, component, pixel % size.width, pixel / size.width)),
                         theirs >> (16 - format.depthOf(component)));
            }
        }
    }

    void aDecodersTiledFrameIsItsPlainOne() {
        REQUIRE_OUTSIDE_FRAMES();
        const QByteArray tiled = readFile(outsideFramePath("field/puppets_480x270.mm21"));
        const QByteArray plain = readFile(outsideFramePath("field/puppets_480x270.nv12"));
        constexpr Size size{480, 288};
        QCOMPARE(toByteArray(must(convert(viewOf(tiled, "MM21", size), formatNamed("NV12"), {})).frame().bytes), plain);
        QCOMPARE(toByteArray(must(convert(viewOf(plain, "NV12", size), formatNamed("MM21"), {})).frame().bytes), tiled);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ForeignFormatsTest)
#include "foreign_formats_test.moc"
