#include "tests/support/files.hpp"
#include "tests/ui/model/bare_document.hpp"

#include <QPointer>
#include <QSignalSpy>

namespace framescope::test {

class DocumentTest : public QObject {
    Q_OBJECT

private slots:
    void changesThatComeTogetherMakeOnePicture() {
        const Scratch scratch;
        BareDocument bare;
        bare.open(requestAs(scratch.write("a", "abcdefgh"), "GREY", {4, 1}));
        const QSignalSpy pictures(&bare.document, &ui::Document::pictureChanged);
        bare.document.timeline().seek(1);
        bare.document.reading().edit([](Reading& reading) { reading.layout.size.width = 2; });
        QVERIFY(bare.document.isBusy());
        bare.settle();
        QCOMPARE(pictures.count(), 1);
        QCOMPARE(bare.shownBytes(), "cd");
    }

    void anImpossibleLayoutKeepsThePictureAndSaysSo() {
        const Scratch scratch;
        BareDocument bare;
        bare.open(requestAs(scratch.write("a", "abcd"), "GREY", {4, 1}));
        bare.document.reading().edit([](Reading& reading) { reading.layout.strides[0] = 2; });
        bare.settle();
        QCOMPARE(bare.shownBytes(), "abcd");
        QVERIFY(mentions(bare.notices(), {"stride 2", "last layout that was possible"}));
    }

    void closingLeavesNothingBehind() {
        const Scratch scratch;
        BareDocument bare;
        bare.open(requestAs(scratch.write("short", "abc"), "GREY", {2, 2}));
        QVERIFY(mentions(bare.notices(), {"lacks 1 byte"}));
        const QPointer<ui::Source> source(&bare.document.source());
        const QSignalSpy closing(&bare.document.sourceModel(), &ui::SourceModel::closing);
        bare.document.sourceModel().close();
        bare.settle();
        QCOMPARE(closing.count(), 1);
        QVERIFY(source.isNull());
        QVERIFY(!bare.document.picture());
        QVERIFY(!bare.document.reading().reading());
        QVERIFY(!bare.document.probe({0, 0}));
        QCOMPARE(bare.notices(), "");
    }
};

} // namespace framescope::test

REGISTER_SUITE(DocumentTest)
#include "document_test.moc"
