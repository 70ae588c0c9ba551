#include "core/format/reinterpret.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class LayoutTest : public QObject {
    Q_OBJECT

    static Layout layoutOf(std::string_view format, Size size, PlaneValues strides = {}) {
        return {.format = &formatNamed(format), .size = size, .strides = strides};
    }

private slots:
    void rowsEndInAWholeGroup() {
        QCOMPARE(must(measure(layoutOf("Y10P", {5, 2}))).frameBytes, 20);
        QCOMPARE(must(measure(layoutOf("IPU3_Y10", {26, 1}))).frameBytes, 64);
        QCOMPARE(must(measure(layoutOf("YUYV", {3, 1}))).frameBytes, 8);
        QCOMPARE(must(measure(layoutOf("NV12", {5, 3}))).frameBytes, (5 * 3) + (6 * 2));
        QCOMPARE(must(measure(layoutOf("YUV410", {5, 5}))).frameBytes, 25 + (2 * 4));
    }

    void frameSizesAreThoseOfVivid_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("strides");
        QTest::addColumn<qint64>("bytes");
        int rows = 0;
        for (const auto& row : readTable(vividPath("MANIFEST.tsv"))) {
            if (!row["file"].startsWith("stream-to-hdr")) {
                QTest::newRow(qPrintable(row["file"]))
                    << row["format"] << row["bytesperline"] << row["bytes"].toLongLong();
                ++rows;
            }
        }
        QCOMPARE(rows, 2 * 93);
    }
    void frameSizesAreThoseOfVivid() {
        QFETCH(const QString, name);
        QFETCH(const QString, strides);
        QFETCH(const qint64, bytes);
        Layout layout = layoutOf(name.toStdString(), {160, 128});
        std::ranges::transform(strides.split(','), layout.strides.begin(),
                               [](const QString& stride) { return stride.toLongLong(); });
        QCOMPARE(must(measure(layout)).frameBytes, bytes);
    }

    void eachPlaneHasItsOwnStrideAndOffset() {
        Layout layout = layoutOf("YUV420", {4, 4}, {8, 3, 5});
        layout.planeOffsets = {0, 48, 0};
        const Geometry geometry = must(measure(layout));
        QCOMPARE(geometry.rowOffset(0, 3), 24);
        QCOMPARE(geometry.rowOffset(1, 3), 48 + 3);
        QCOMPARE(geometry.rowOffset(2, 3), 48 + 6 + 5);
        QCOMPARE(geometry.frameBytes, 48 + 6 + 10);
    }

    void sequentialFieldsAreWoven() {
        Layout layout = layoutOf("GREY", {1, 6});
        const auto storedRows = [&](RowOrder order) {
            layout.rowOrder = order;
            QList<int> rows;
            for (int y = 0; y < 6; ++y) {
                rows << must(measure(layout)).storedRow(0, y);
            }
            return rows;
        };
        QCOMPARE(storedRows(RowOrder::TopFieldFirst), QList<int>({0, 3, 1, 4, 2, 5}));
        QCOMPARE(storedRows(RowOrder::BottomFieldFirst), QList<int>({3, 0, 4, 1, 5, 2}));
    }

    void badValuesNameCauseAndCure() {
        QVERIFY(mentions(errorOf(parseSize("0x480")), {"0x480", "at least 1"}));
        QVERIFY(mentions(errorOf(parseSize("65537x1")), {"65536", "too large"}));
        QVERIFY(mentions(errorOf(parseSize("65536x65536")), {"gigapixel"}));
        QVERIFY(mentions(errorOf(parseSize("4294967297x4294967297")), {"too large"}));
        QVERIFY(mentions(errorOf(parseSize("640")), {"WIDTHxHEIGHT"}));
        QVERIFY(parseSize("65536x15258"));
        QVERIFY(mentions(errorOf(measure(layoutOf("YUYV", {640, 480}, {1279}))), {"1279", "at least 1280"}));
        QVERIFY(mentions(errorOf(measure(layoutOf("NV12", {640, 480}, {640, 320}))), {"plane 2", "at least 640"}));
        QVERIFY(mentions(errorOf(measure(layoutOf("YUYV", {640, 480}, {1280, 640}))), {"1 plane"}));
        QVERIFY(mentions(errorOf(measure(layoutOf("GREY", {1, 65536}, {INT64_MAX}))), {"out of range"}));
        Layout small = layoutOf("GREY", {4, 4});
        small.frameSize = 15;
        QVERIFY(mentions(errorOf(measure(small)), {"15", "at least 16"}));
    }

    void reinterpretingKeepsTheWidthOrTheStride() {
        const Layout padded = layoutOf("YUYV", {600, 480}, {1280});
        QCOMPARE(reinterpreted(padded, formatNamed("RGB565"), Keep::Width), layoutOf("RGB565", {600, 480}, {1280}));
        QCOMPARE(reinterpreted(padded, formatNamed("RGB24"), Keep::Width), layoutOf("RGB24", {600, 480}));
        QCOMPARE(reinterpreted(padded, formatNamed("RGB24"), Keep::Stride), layoutOf("RGB24", {426, 480}, {1280}));
        QCOMPARE(reinterpreted(padded, formatNamed("Y10P"), Keep::Stride), layoutOf("Y10P", {1024, 480}));
    }

    void anyReinterpretationIsAValidLayout_data() { addFormatRows(); }
    void anyReinterpretationIsAValidLayout() {
        QFETCH(const QString, name);
        Layout layout = layoutOf(name.toStdString(), {3, 3});
        layout.corrections.swapBytes = true;
        layout.frameSize = must(measure(layout)).frameBytes;
        for (const Format& to : allFormats()) {
            QCOMPARE(errorOf(measure(reinterpreted(layout, to, Keep::Width))), "");
            QCOMPARE(errorOf(measure(reinterpreted(layout, to, Keep::Stride))), "");
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(LayoutTest)
#include "layout_test.moc"
