#include "tests/support/files.hpp"
#include "tests/ui/model/bare_document.hpp"
#include "ui/model/format_list.hpp"
#include "ui/model/gallery_model.hpp"

#include <QAbstractItemModelTester>
#include <QSignalSpy>

namespace framescope::test {

class ItemModelsTest : public QObject {
    Q_OBJECT

private slots:
    void aSearchFindsItsBestFormat_data() {
        QTest::addColumn<QString>("query");
        QTest::addColumn<bool>("withCompressed");
        QTest::addColumn<QString>("best");
        QTest::newRow("a name") << "nv12" << false << "NV12";
        QTest::newRow("the kernel's macro") << "V4L2_PIX_FMT_UYVY" << false << "UYVY";
        QTest::newRow("FFmpeg's name") << "rgb565be" << false << "RGB565X";
        QTest::newRow("compressed and offered") << "MJPEG" << true << "MJPEG";
        QTest::newRow("compressed and not offered") << "MJPEG" << false << "";
        QTest::newRow("nothing") << "no such thing" << true << "";
    }
    void aSearchFindsItsBestFormat() {
        QFETCH(const QString, query);
        QFETCH(const bool, withCompressed);
        QFETCH(const QString, best);
        ui::FormatList list;
        const QAbstractItemModelTester tester(&list);
        const QSignalSpy reset(&list, &ui::FormatList::modelReset);
        list.search(query, withCompressed);
        const Format* found = list.formatAt(list.bestRow());
        QCOMPARE(found != nullptr ? text(found->name) : QString(), best);
        QCOMPARE(reset.count(), 1);
    }

    void aFamilysHeadingCannotBeChosen() {
        ui::FormatList list;
        list.search({}, false);
        QVERIFY(list.formatAt(0) == nullptr);
        QVERIFY(!list.flags(list.index(0, 0)).testFlag(Qt::ItemIsSelectable));
        QVERIFY(list.flags(list.index(1, 0)).testFlag(Qt::ItemIsSelectable));
    }

    void theGalleryDrawsEachTileOnceAndEmptiesWhenItStops() {
        const Scratch scratch;
        BareDocument bare;
        bare.open(requestAs(scratch.write("a", randomBytes(128, 1)), "YUYV", {8, 8}));
        ui::GalleryModel gallery;
        const QAbstractItemModelTester tester(&gallery);
        const QSignalSpy drawn(&gallery, &ui::GalleryModel::dataChanged);
        gallery.follow(&bare.document);
        waitUntil([&] { return !gallery.isBusy(); });
        QCOMPARE_GT(gallery.rowCount({}), 1);
        QCOMPARE(drawn.count(), gallery.rowCount({}));
        QCOMPARE(ui::frameBytesOf(gallery.tiles().front().reading.layout), 128);
        QVERIFY(!gallery.index(0).data(Qt::DecorationRole).value<QImage>().isNull());
        gallery.follow(nullptr);
        QCOMPARE(gallery.rowCount({}), 0);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ItemModelsTest)
#include "item_models_test.moc"
