#include "core/format/names.hpp"
#include "tests/window/driver.hpp"

#include <QLineEdit>
#include <QPlainTextEdit>

namespace framescope::test {

class FormatEditorTest : public QObject {
    Q_OBJECT

private slots:
    void thePictureFollowsWhatIsTypedAndTheFormatIsSaved() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a.raw", QByteArray::fromHex("fc3f").repeated(16)), "Y16 4x4");
        driver.trigger("editFormat");
        auto* notation = driver.find<QPlainTextEdit>("notation");
        QCOMPARE(notation->toPlainText(), "le16(Y:16)");

        notation->setPlainText("le16(x:2 Y:12 x:2)");
        driver.settle();
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(255, 255, 255));
        notation->setPlainText("le16(x:2 Y:12)");
        QVERIFY(mentions(driver.textOf("notationRemark"), {"character 14", "whole words"}));
        QCOMPARE(text(driver.document().reading().draft().layout.format->name), "le16(x:2 Y:12 x:2)");

        notation->setPlainText("le16(x:2 Y:12 x:2)");
        driver.find<QLineEdit>("formatName")->setText("YUYV");
        driver.click("saveFormat");
        QVERIFY(mentions(driver.textOf("notationRemark"), {"already means"}));
        driver.find<QLineEdit>("formatName")->setText("Mine12");
        driver.click("saveFormat");
        QCOMPARE(driver.document().reading().draft().layout.format, must(findFormat("mine12")));

        driver.document().reading().undo();
        QCOMPARE(text(driver.document().reading().draft().layout.format->name), "Y16");
    }
};

} // namespace framescope::test

REGISTER_SUITE(FormatEditorTest)
#include "format_editor_test.moc"
