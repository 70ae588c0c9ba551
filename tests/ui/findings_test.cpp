#include "tests/support/scene.hpp"
#include "tests/window/driver.hpp"

#include <QListWidget>

namespace framescope::test {

/// Guessed readings, and the findings with their fixes.
class FindingsTest : public QObject {
    Q_OBJECT

private slots:
    void anUnknownFileShowsALabelledGuessAndTheChoiceIsRemembered() {
        const Scratch scratch;
        const QString path = scratch.write("dump", scene::yuyv(48));
        WindowDriver driver;
        driver.open(path);
        QVERIFY(mentions(driver.notices(), {"YUYV 328x200 is a guess", "YVYU"}));
        QCOMPARE(driver.textOf("stride"), "704");
        auto* strip = driver.find<QListWidget>("guesses");
        QVERIFY(strip->isVisible());
        QVERIFY(strip->count() > 1);
        QVERIFY(!strip->item(1)->icon().isNull());
        const Reading second = driver.document().source().guesses().at(1).reading;
        QTest::mouseClick(strip->viewport(), Qt::LeftButton, {}, strip->visualItemRect(strip->item(1)).center());
        driver.settle();
        QVERIFY(driver.document().picture()->request.reading == second);

        driver.open("pattern:bars");
        QVERIFY(!strip->isVisible());
        driver.open(path);
        QVERIFY(driver.document().picture()->request.reading.layout == second.layout);
        QVERIFY(!strip->isVisible());
    }

    void aFixIsOneClickKeepsTheTrueBitsAndCanBeUndone() {
        const Scratch scratch;
        WindowDriver driver;
        const auto bigEndian = [](int x, int y) {
            const int value = x + y == 0 ? 0x123 : scene::valueAt(x, y, 12);
            return ((value & 0xff) << 8) | (value >> 8);
        };
        driver.open(scratch.write("a", scene::words(bigEndian)), "Y12 328x200");
        driver.press(Qt::Key_5);
        const auto shows = [&](const QString& name) {
            return WindowDriver::eventually(
                [&] { return driver.find("findingList")->findChild<QWidget*>(name) != nullptr; });
        };
        QVERIFY(shows("byte-order"));
        QVERIFY(mentions(driver.textOf("byte-order/message"), {"big-endian"}));
        driver.click("byte-order/fix");
        QVERIFY(WindowDriver::eventually(
            [&] { return shows("verdict") && driver.textOf("verdict") == "Nothing wrong was found."; }));
        driver.workspace().inspection().goTo({0, 0});
        driver.settle();
        QCOMPARE(driver.bitsIn("groups"), "0000[0001] [00100011]");
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(shows("byte-order"));
    }
};

} // namespace framescope::test

REGISTER_SUITE(FindingsTest)
#include "findings_test.moc"
