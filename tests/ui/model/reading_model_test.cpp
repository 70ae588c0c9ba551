#include "tests/support/frames.hpp"
#include "ui/model/reading_model.hpp"

#include <QSignalSpy>

namespace framescope::test {

class ReadingModelTest : public QObject {
    Q_OBJECT

    using Model = ui::ReadingModel;

    static Reading paddedYuyv() {
        return {.layout = {.format = &formatNamed("YUYV"), .size = {10, 4}, .strides = {32}}};
    }

    static void setWidth(Model& model, int width, const QString& editName = {}) {
        model.edit([&](Reading& reading) { reading.layout.size.width = width; }, editName);
    }

private slots:
    void onlyARealChangeIsSignalledAndCanBeUndone() {
        Model model;
        model.reset(paddedYuyv());
        const QSignalSpy changed(&model, &Model::changed);
        setWidth(model, 10);
        QCOMPARE(changed.count(), 0);
        QVERIFY(!model.canUndo());
        setWidth(model, 8);
        QCOMPARE(changed.count(), 1);
        model.undo();
        QVERIFY(model.isAsOpened());
        model.redo();
        QCOMPARE(model.draft().layout.size.width, 8);
        QCOMPARE(changed.count(), 3);
    }

    void editsUnderOneNameAreUndoneAsOne() {
        Model model;
        model.reset(paddedYuyv());
        setWidth(model, 2, "width");
        setWidth(model, 4, "width");
        model.undo();
        QVERIFY(model.isAsOpened());
        QVERIFY(!model.canUndo());
    }

    void anImpossibleDraftKeepsTheLastPossibleReading() {
        Model model;
        model.reset(paddedYuyv());
        setWidth(model, 100);
        QCOMPARE(model.draft().layout.size.width, 100);
        QVERIFY(model.reading() == paddedYuyv());
        QVERIFY(mentions(text(must(model.problem()).message), {"stride"}));
    }

    void passingThroughAnotherFormatLosesNoStride_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"GREY", "RGB48", "NV12", "Y10P"}) {
            QTest::newRow(name) << name;
        }
    }
    void passingThroughAnotherFormatLosesNoStride() {
        QFETCH(const QString, name);
        Model model;
        model.reset(paddedYuyv());
        model.chooseFormat(formatNamed(name.toStdString()));
        QCOMPARE(text(model.draft().layout.format->name), name);
        model.chooseFormat(formatNamed("YUYV"));
        QVERIFY(model.isAsOpened());
    }

    void aConversionLeavesTheReadingAndOutlivesOnlyALiveReset() {
        Model model;
        model.reset(paddedYuyv());
        model.setMode(Model::Mode::Convert);
        model.chooseFormat(formatNamed("RGB565"));
        QVERIFY(model.isAsOpened());
        model.resetKeepingConversion({.layout = tightLayout(formatNamed("GREY"), {4, 4})});
        QCOMPARE(model.convertTo(), &formatNamed("RGB565"));
        model.reset(paddedYuyv());
        QVERIFY(model.convertTo() == nullptr);
    }

    void partOfALayoutIsCompletedFromTheDraft() {
        Model model;
        model.reset(paddedYuyv());
        must(model.readAs({.format = &formatNamed("GREY")}));
        QCOMPARE(model.draft().layout.format, &formatNamed("GREY"));
        QCOMPARE(model.draft().layout.size.height, 4);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ReadingModelTest)
#include "reading_model_test.moc"
