#include "core/capture/media/media_text.hpp"
#include "tests/support/files.hpp"
#include "tests/support/suite.hpp"

#include <QRegularExpression>
#include <QStringEncoder>

#include <linux/media-bus-format.h>
#include <linux/videodev2.h>

#include <random>

namespace framescope::test {

/// The texts are of made-up boards, and show what reports from real ones do.
class MediaTextTest : public QObject {
    Q_OBJECT

    using Kind = Entity::Kind;

    static QString sample(const QString& name) {
        return QString::fromUtf8(readFile(projectPath("tests/data/media-ctl/" + name + ".txt")));
    }

    static QStringList sampleNames() { return {"streams", "receivers", "first-version", "namesakes"}; }
    static Result<MediaText> read(const QString& pasted) { return parseMediaText(pasted.toStdString()); }
    static QString warningsOf(const MediaText& result) { return text(joined(result.warnings, "\n")); }

    /// The only graph of a text that gives no cause for doubt.
    static MediaGraph graphOf(const QString& pasted) {
        const MediaText result = must(read(pasted));
        if (!result.isWhole || !result.warnings.empty() || result.graphs.size() != 1) {
            throw TestFailure("not one whole graph: " + joined(result.warnings, " ") + "\n" + pasted.toStdString());
        }
        return result.graphs.front();
    }

    static std::vector<Kind> kindsOf(const MediaGraph& graph) {
        std::vector<Kind> kinds;
        std::ranges::transform(graph.entities, std::back_inserter(kinds), &Entity::kind);
        return kinds;
    }

    static QString sensorWith(const QString& format) {
        return "- entity 1: cam (1 pad, 0 link)\ntype V4L2 subdev subtype Sensor flags 0\npad0: Source\n" + format;
    }

    static QString edited(QString pasted, const QString& from, const QString& to) {
        const qsizetype place = pasted.indexOf(from);
        if (place < 0) {
            throw TestFailure("the text has no " + from.toStdString());
        }
        return pasted.replace(place, from.size(), to);
    }

    /// In an order in which one can follow another.
    static std::vector<QString (*)(QString)> harmlessDamage() {
        return {
            [](QString s) { return s.replace(QRegularExpression("\n[ \t]+"), "\n"); },
            [](QString s) { return s.replace("\t", "        "); },
            [](QString s) { return s.replace(" colorspace:", "\ncolorspace:").replace("cam (left)", "cam\n(left)"); },
            [](QString s) { return s.replace("- entity", "entity"); },
            [](QString s) { return s.replace(QRegularExpression("(\\d)x(\\d{3})"), "\\1\u00d7\\2"); },
            [](QString s) { return s.replace(QRegularExpression("\"([^\"]*)\""), "\u201c\\1\u2033"); },
            [](QString s) { return s.replace("- ", "\u2013 ").replace("'", "\u2019"); },
            [](QString s) { return s.replace("\n", "\n\n"); },
            [](QString s) { return s.prepend("My driver fails:\n```sh\n$ media-ctl -p\n").append("```\nWhy?\n"); },
            [](QString s) { return s.append("$ v4l2-ctl -D\nDriver name : acme\nModel : Acme\n"); },
            [](QString s) { return s.append("$ media-ctl -V '\"mux\":0 [fmt:Y8_1X8/8x8]'\n"); },
            [](QString s) { return s.replace("\n", "\n- "); },
            [](QString s) { return s.replace("\n", " | |\n"); },
            [](QString s) { return s.prepend("> > ").replace("\n", "\n> > "); },
            [](QString s) { return s.replace(" ", "\u00a0"); },
            [](QString s) { return s.toHtmlEscaped(); },
            [](QString s) { return s.replace("entity", "\x1b[01;31m\x1b[Kentity\x1b[m"); },
            [](QString s) { return s.replace("\n", "\r\n"); },
        };
    }

private slots:
    void readsEntitiesAndLinks() {
        const MediaGraph graph = graphOf(sample("streams"));
        QCOMPARE(graph.driver, "acme-isi");
        QCOMPARE(graph.model, "Acme Capture Device");
        QCOMPARE(graph.bus, "platform:4a000000.isi");
        QCOMPARE(kindsOf(graph),
                 (std::vector{Kind::Other, Kind::Other, Kind::VideoNode, Kind::Lens, Kind::Sensor, Kind::VideoNode}));
        QCOMPARE(graph.entities[4].id, 14U);
        QCOMPARE(graph.entities[4].name, "cam (left) 3-0010");
        QCOMPARE(graph.entities[4].node, "/dev/v4l-subdev2");
        QCOMPARE(graph.pad({5, 0}), (Pad{.mustConnect = true}));
        const std::vector<Link> links = {
            {.source = {0, 2}, .sink = {1, 0}, .isEnabled = true, .isDynamic = true},
            {.source = {0, 3}, .sink = {2, 0}},
            {.source = {1, 1}, .sink = {5, 0}, .isEnabled = true, .isImmutable = true},
            {.source = {4, 0}, .sink = {0, 0}, .isEnabled = true, .isImmutable = true},
        };
        QCOMPARE(graph.links, links);
    }

    void readsStreamsAndRoutes() {
        const MediaGraph graph = graphOf(sample("streams"));
        const std::vector<InnerRoute> routes = {{0, 0, 2, 0, true}, {0, 1, 3, 0, true}, {1, 0, 3, 1, false}};
        QCOMPARE(must(graph.entities[0].routing), routes);
        QVERIFY(!graph.entities[1].routing);
        QCOMPARE(graph.formatText({{0, 0}, 0}), "SGRBG12_1X12 1600x1300");
        QCOMPARE(graph.formatText({{0, 0}, 1}), "META_12 1600x2");
        QCOMPARE(graph.formatText({{0, 3}, 0}), "unknown 16384x1 field:any");
        QVERIFY(graph.pad({0, 1}).streams.empty());
        const PadStream scaled{
            {MEDIA_BUS_FMT_SGRBG12_1X12, {1600, 1300}}, Rectangle{16, 10, {1568, 1280}}, Rectangle{0, 0, {784, 640}}};
        QCOMPARE(graph.pad({1, 0}).streams.at(0), scaled);
        const ColourCodes raw{V4L2_COLORSPACE_RAW, V4L2_YCBCR_ENC_601, V4L2_QUANTIZATION_FULL_RANGE,
                              V4L2_XFER_FUNC_NONE};
        QCOMPARE(graph.pad({0, 0}).streams.at(0).format.colour, raw);
        const ColourCodes video{V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_709, V4L2_QUANTIZATION_LIM_RANGE,
                                V4L2_XFER_FUNC_709};
        QCOMPARE(graph.pad({1, 1}).streams.at(0).format.colour, video);
    }

    void readsReceivers() {
        const MediaGraph graph = graphOf(sample("receivers"));
        QCOMPARE(graph.model, "Acme serial video input");
        QCOMPARE(graph.bus, "");
        // The last has the type of a video node, but is a sub-device.
        QCOMPARE(kindsOf(graph),
                 (std::vector{Kind::Receiver, Kind::Receiver, Kind::Receiver, Kind::VideoNode, Kind::Other}));
        QCOMPARE(must(graph.entities[0].detectedSignal), (Size{1280, 720}));
        QCOMPARE(graph.entities[0].signalTrouble, "");
        QVERIFY(!graph.entities[1].detectedSignal);
        QCOMPARE(graph.entities[1].signalTrouble, "no signal");
        QCOMPARE(graph.formatText({{2, 0}, 0}), "UYVY8_2X8 720x288 field:alternate");
        QCOMPARE(must(graph.pad({2, 0}).streams.at(0).crop), (Rectangle{-2, -3, {720, 288}}));
    }

    void readsTheFirstVersion() {
        const MediaGraph graph = graphOf(sample("first-version"));
        QCOMPARE(kindsOf(graph), (std::vector{Kind::Other, Kind::VideoNode, Kind::Sensor}));
        QCOMPARE(graph.formatText({{0, 0}, 0}), "SGRBG10_1X10 752x480");
        QCOMPARE(graph.formatText({{0, 1}, 0}), "YUYV8_1X16 736x472");
        QCOMPARE(graph.formatText({{2, 0}, 0}), "SGRBG10_DPCM8_1X8 752x480");
        QCOMPARE(must(graph.pad({2, 0}).streams.at(0).crop), (Rectangle{1, 5, {750, 470}}));
        QCOMPARE(graph.links, (std::vector<Link>{{{0, 1}, {1, 0}, true, true}, {{2, 0}, {0, 0}}}));
    }

    void readsEachSpellingOfAFormat_data() {
        QTest::addColumn<QString>("printed");
        QTest::addColumn<QString>("expected");
        QTest::newRow("grey") << "[fmt:Y10/64x48]" << "Y10_1X10 64x48";
        QTest::newRow("RGB") << "[fmt:RBG24/64x48 field:seq-bt]" << "RBG888_1X24 64x48 field:seq-bt";
        QTest::newRow("a stream outside") << "stream:0[fmt:YUYV2X8/64x48]" << "YUYV8_2X8 64x48";
        QTest::newRow("no rate") << "[fmt:FIXED/81920x1@1/0 field:any colorspace:unknown]" << "FIXED 81920x1";
        QTest::newRow("twice") << "[fmt:Y8/8x8]\n[fmt:Y8/8x8]" << "Y8_1X8 8x8";
    }
    void readsEachSpellingOfAFormat() {
        QFETCH(const QString, printed);
        QFETCH(const QString, expected);
        QCOMPARE(text(graphOf(sensorWith(printed)).formatText({})), expected);
    }

    void keepsNamesAsTheyAre_data() {
        QTest::addColumn<QString>("name");
        QTest::newRow("cut at a space") << "USB Camera: USB  Camera (front ";
        QTest::newRow("quotes") << QString("Bob's 1/4* *cam*: A").replace('*', '"');
        QTest::newRow("brackets") << "cam [0] (2 pads)";
    }
    void keepsNamesAsTheyAre() {
        QFETCH(const QString, name);
        const MediaGraph graph = graphOf(sample("streams").replace("cam (left) 3-0010", name));
        QCOMPARE(text(graph.entities[4].name), name);
        QCOMPARE(graph.links.back().source, (PadId{4, 0}));
    }

    void tellsNamesakesApartByTheirLinks() {
        const std::vector<Link> links = {
            {{0, 1}, {4, 0}, true}, {{1, 0}, {5, 0}, true}, {{2, 0}, {0, 0}, true}, {{5, 1}, {3, 0}, true}};
        QCOMPARE(graphOf(sample("namesakes")).links, links);

        const MediaText alike = must(read(sample("namesakes").replace("output, cam 9", "output, cam 10")));
        QVERIFY(mentions(warningsOf(alike), {"Line 7: several entities", "in their order"}));
    }

    void readsSeveralGraphs() {
        const QString unbound = sample("streams").section("- entity", 0, 0);
        const MediaText result = must(read(sample("streams") + unbound + sample("receivers") + sample("namesakes")));
        const std::vector graphs = {graphOf(sample("streams")), graphOf(sample("receivers")),
                                    graphOf(sample("namesakes"))};
        QCOMPARE(result.graphs, graphs);
        QVERIFY(result.isWhole);
        QCOMPARE(warningsOf(result), "Line 74: no entity follows the header of 'acme-isi', so it is left out.");
    }

    void standsInForAnAbsentEntity() {
        const MediaText result = must(read(sample("streams").section("- entity 14", 0, 0)));
        QVERIFY(!result.isWhole);
        QCOMPARE(warningsOf(result), "Line 23: this link names 'cam (left) 3-0010', which is not in the text.\n"
                                     "Line 44: this link names 'isi capture', which is not in the text.");
        const MediaGraph& graph = result.graphs.front();
        QCOMPARE(graph.entities.at(4), (Entity{.name = "cam (left) 3-0010", .pads = {Pad{.isSource = true}}}));
        QCOMPARE(graph.links.front(), (Link{{4, 0}, {0, 0}, true, true}));
    }

    void aHeadingMayCountTheLinkToALens() {
        const QString counting = edited(sample("streams"), "(2 pads, 1 link,", "(2 pads, 2 links,");
        QCOMPARE(graphOf(counting), graphOf(sample("streams")));
        QVERIFY(!must(read(edited(counting, "subtype Lens", "subtype Unknown"))).isWhole);
    }

    void saysWhatItCannotRead_data() {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::addColumn<QString>("warning");
        QTest::addColumn<bool>("isWhole");
        QTest::newRow("a kernel line") << "\tpad1: SINK\n"
                                       << "[ 12.5] i2c timeout\n\tpad1: SINK\n"
                                       << "Line 24: '[ 12.5] i2c timeout' inside 'crossbar'" << true;
        QTest::newRow("a remark") << "\":3 []" << "\":3 [] <--- why?" << "Line 50: '<--- why?' inside 'isi embedded'"
                                  << true;
        QTest::newRow("a vendor's code") << "META_12" << "EVENTS_21" << "Line 22: 'EVENTS_21' is not known" << true;
        QTest::newRow("a new colour") << "rec709" << "rec9000" << "Line 43: 'colorspace:rec9000' is not known" << true;
        QTest::newRow("flags differ") << "\":3 []" << "\":3 [ENABLED]"
                                      << "Line 50: this link has other flags on line 30" << true;
        QTest::newRow("a broken size") << "1600x2 " << "1600x " << "Line 22: '[stream:1 fmt:META_12" << false;
        QTest::newRow("a huge size") << "1600x2 " << "1600x4000000000 " << "Line 22: '[stream:1 fmt:META_12" << false;
        QTest::newRow("a lost pad") << "\tpad1: SINK\n" << "" << "Line 13: 'crossbar' lacks 1 of its 4 pads." << false;
        QTest::newRow("a lost link") << "<- \"crossbar\":3 []" << "" << "Line 46: 'isi embedded' lacks 1 of its 1 link."
                                     << false;
        QTest::newRow("a lost route") << "1/0 -> 3/1 [INACTIVE]" << "" << "Line 13: 'crossbar' lacks 1 of its 3 routes."
                                      << false;
        QTest::newRow("a lost heading") << "- entity 13: focus 3-000c (0 pad, 0 link, 0 routes)" << ""
                                        << "Line 53: this does not fit" << false;
        QTest::newRow("a route to no pad") << "3/1 [IN" << "9/1 [IN" << "Line 19: this route does not lead" << false;
        QTest::newRow("a link from a sink")
            << "<- \"crossbar\":3" << "-> \"crossbar\":3" << "Line 50: this link starts at a sink" << false;
        QTest::newRow("an ellipsis") << "- entity 13" << "[...]\n- entity 13" << "Line 52: lines have been left out"
                                     << false;
    }
    void saysWhatItCannotRead() {
        QFETCH(const QString, from);
        QFETCH(const QString, to);
        QFETCH(const QString, warning);
        QFETCH(const bool, isWhole);
        const MediaText result = must(read(edited(sample("streams"), from, to)));
        QVERIFY(mentions(warningsOf(result), {warning}));
        QCOMPARE(result.isWhole, isWhole);
    }

    void aFormatInLaterProseChangesNoPad() {
        const MediaText result = must(read(sensorWith("$ media-ctl --get-v4l2 '\"other\":0'\n[fmt:Y8_1X8/8x8]\n")));
        QVERIFY(result.graphs.front().pad({}).streams.empty());
        QVERIFY(mentions(warningsOf(result), {"Line 5: this does not fit"}));
    }

    void refusesTextWithoutAGraph_data() {
        QTest::addColumn<QString>("pasted");
        QTest::addColumn<QStringList>("words");
        QTest::newRow("nothing") << "" << QStringList{"no line such as", "media-ctl -p"};
        QTest::newRow("prose") << "See entity 5: it has two pads." << QStringList{"no line such as"};
        QTest::newRow("a header") << sample("streams").section("- entity", 0, 0) << QStringList{"no entity", "dmesg"};
        QTest::newRow("dot") << "digraph board {\n}" << QStringList{"--print-dot", "media-ctl -p"};
    }
    void refusesTextWithoutAGraph() {
        QFETCH(const QString, pasted);
        QFETCH(const QStringList, words);
        QVERIFY(mentions(errorOf(read(pasted)), words));
        QVERIFY(!looksLikeMediaText(pasted.toStdString()));
    }

    void hasLimits() {
        QVERIFY(mentions(errorOf(parseMediaText(std::string(maxMediaTextBytes + 1, ' '))), {"4 MiB"}));
        QVERIFY(mentions(errorOf(read("- entity 1: x (513 pads, 0 link)")), {"Line 1", "at most 512"}));
        const QString heading = "- entity 1: x (0 pad, 0 link)\n";
        QVERIFY(mentions(errorOf(read(heading.repeated(2049))), {"Line 2049", "2048 entities"}));
        const MediaText noisy = must(read(heading.repeated(60)));
        QCOMPARE(noisy.warnings.size(), 51U);
        QCOMPARE(noisy.warnings.back(), "Later lines give 10 more warnings.");
    }

    void readsUtf16() {
        QStringEncoder encode(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom);
        const std::string bytes = QByteArray(encode(sample("streams"))).toStdString();
        QVERIFY(looksLikeMediaText(bytes));
        QCOMPARE(must(parseMediaText(bytes)).graphs.front(), graphOf(sample("streams")));
    }

    void readsTextRunIntoOneLine() {
        for (const QString& name : {QString("streams"), QString("namesakes")}) {
            QCOMPARE(graphOf("I get this: " + sample(name).simplified()), graphOf(sample(name)));
        }
    }

    void pastingDoesNotChangeTheGraph() {
        constexpr int roundsPerSample = 25;
        std::mt19937 random(13);
        for (const QString& name : sampleNames()) {
            const MediaGraph expected = graphOf(sample(name));
            for (int round = 0; round < roundsPerSample; ++round) {
                QString pasted = sample(name);
                for (const auto damage : harmlessDamage()) {
                    pasted = random() % 3 == 0 ? damage(pasted) : pasted;
                }
                QVERIFY2(graphOf(pasted) == expected, qPrintable(pasted));
                QVERIFY(looksLikeMediaText(pasted.toStdString()));
            }
        }
    }

    void aCutIsNeverWhole() {
        constexpr int cutsPerSample = 100;
        std::mt19937 random(13);
        for (const QString& name : sampleNames()) {
            const QString whole = sample(name).trimmed();
            const MediaGraph expected = graphOf(whole);
            for (int round = 0; round < cutsPerSample; ++round) {
                const auto place = static_cast<qsizetype>(random() % whole.size());
                const Result<MediaText> start = read(whole.left(place));
                QVERIFY2(!start || !start->isWhole, qPrintable(whole.left(place)));
                const Result<MediaText> end = read(whole.mid(place));
                const bool lostOnlyHeader = end && end->graphs.front().entities == expected.entities;
                QVERIFY2(!end || !end->isWhole || lostOnlyHeader, qPrintable(whole.mid(place)));
            }
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(MediaTextTest)
#include "media_text_test.moc"
