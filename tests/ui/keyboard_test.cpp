#include "tests/support/frames.hpp"
#include "tests/support/scene.hpp"
#include "tests/window/keyboard.hpp"

namespace framescope::test {

/// Every control has a name for screen readers, and is reached by Tab or through a menu.
class KeyboardTest : public QObject {
    Q_OBJECT

private slots:
    void withTheSettingsOfEachKindOfFormat_data() {
        QTest::addColumn<QString>("reading");
        QTest::newRow("Bayer") << "SRGGB10 64x48";
        QTest::newRow("planar YUV") << "NV12 64x48";
        QTest::newRow("HSV") << "HSV24 64x48";
    }
    void withTheSettingsOfEachKindOfFormat() {
        QFETCH(const QString, reading);
        const Scratch scratch;
        WindowDriver window;
        window.open(scratch.write("frames", randomBytes(20'000, 1)), reading);
        QCOMPARE(keyboardFaultsOf(window).join("; "), "");
    }

    void onEveryPageAndInEveryTool() {
        const Scratch scratch;
        WindowDriver window;
        window.open(scratch.write("unknown", scene::yuyv()));
        QStringList faults = keyboardFaultsOf(window);
        window.open(scratch.write("frames", randomBytes(20'000, 1)), "HSV24 64x48");
        using enum ui::ViewOptions::Tool;
        for (const auto tool : {Hex, Histogram, Profiles, Bits, Findings}) {
            window.workspace().view().show(tool);
            faults += keyboardFaultsOf(window);
        }
        window.workspace().comparison().compareWith({"pattern:bars"});
        faults += keyboardFaultsOf(window);
        for (const auto page : {ui::ViewOptions::Page::Gallery, ui::ViewOptions::Page::Layouts}) {
            window.workspace().view().show(page);
            faults += keyboardFaultsOf(window);
        }
        faults.removeDuplicates();
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ")));
    }
};

} // namespace framescope::test

REGISTER_SUITE(KeyboardTest)
#include "keyboard_test.moc"
