#include "tests/support/files.hpp"
#include "tests/ui/model/bare_document.hpp"
#include "ui/model/active_document.hpp"

#include <QSignalSpy>

namespace framescope::test {

class ActiveDocumentTest : public QObject {
    Q_OBJECT

private slots:
    void bIsActiveOnlyDuringAComparison() {
        const Scratch scratch;
        BareDocument a;
        ui::ComparisonModel comparison(a.document, a.display, a.viewport);
        ui::ActiveDocument active(comparison);
        a.open(requestAs(scratch.write("a", "ab"), "GREY", {2, 1}));
        active.chooseB(true);
        QCOMPARE(&active.document(), &a.document);

        comparison.freezeReference();
        const QSignalSpy sourceChanged(&active, &ui::ActiveDocument::sourceChanged);
        active.chooseB(true);
        QCOMPARE(sourceChanged.count(), 1);
        QCOMPARE(&active.document(), &comparison.b());
        QCOMPARE(&active.player(), &a.document);
        comparison.close();
        QCOMPARE(&active.document(), &a.document);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ActiveDocumentTest)
#include "active_document_test.moc"
