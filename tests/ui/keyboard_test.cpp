#include "tests/support/frames.hpp"
#include "tests/window/driver.hpp"

#include <QAbstractButton>
#include <QAccessible>
#include <QApplication>
#include <QMenu>
#include <QMenuBar>
#include <QToolButton>

namespace framescope::test {

/// Every control has a name for screen readers, and is reached by Tab or through a menu.
class KeyboardTest : public QObject {
    Q_OBJECT

    static QSet<QWidget*> reachedByTab() {
        constexpr int mostStops = 200;
        QSet<QWidget*> reached;
        for (int stop = 0; stop < mostStops; ++stop) {
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
            reached << QApplication::focusWidget();
        }
        return reached;
    }

    static bool isInMenu(const QWidget* control) {
        const auto* button = qobject_cast<const QToolButton*>(control);
        const QAction* action = button != nullptr ? button->defaultAction() : nullptr;
        return action != nullptr &&
               std::ranges::any_of(action->associatedObjects(), [](QObject* each) { return each->inherits("QMenu"); });
    }

    static QStringList faultsOf(WindowDriver& window) {
        window.settle();
        const QSet<QWidget*> reached = reachedByTab();
        QStringList faults;
        for (QWidget* control : window.window().findChildren<QWidget*>()) {
            const bool isOfKind = std::ranges::any_of(std::array{"QAbstractButton", "QComboBox", "QLineEdit", "QSlider",
                                                                 "QAbstractSpinBox", "QAbstractItemView"},
                                                      [&](const char* kind) { return control->inherits(kind); });
            const bool isPart = control->focusProxy() != nullptr || (control->parentWidget() != nullptr &&
                                                                     control->parentWidget()->focusProxy() == nullptr &&
                                                                     reached.contains(control->parentWidget()));
            if (!control->isVisible() || !control->isEnabled() || isPart || !(isOfKind || reached.contains(control))) {
                continue;
            }
            const QString name = QString("%1 %2").arg(control->metaObject()->className(), control->objectName());
            if (QAccessible::queryAccessibleInterface(control)->text(QAccessible::Name).isEmpty()) {
                faults << name + " has no name";
            }
            if (!reached.contains(control) && !isInMenu(control)) {
                faults << name + " cannot be reached";
            }
        }
        return faults;
    }

private slots:
    void onEveryPageAndInEveryTool() {
        const Scratch scratch;
        WindowDriver window;
        QStringList faults;
        for (const char* reading : {"SRGGB10 64x48", "NV12 64x48", "HSV24 64x48"}) {
            window.open(scratch.write("frames", randomBytes(20'000, 1)), reading);
            faults += faultsOf(window);
        }
        using enum ui::ViewOptions::Tool;
        for (const auto tool : {Hex, Histogram, Profiles, Bits, Findings}) {
            window.workspace().view().show(tool);
            faults += faultsOf(window);
        }
        window.workspace().comparison().compareWith({"pattern:bars"});
        faults += faultsOf(window);
        for (const auto page : {ui::ViewOptions::Page::Gallery, ui::ViewOptions::Page::Layouts}) {
            window.workspace().view().show(page);
            faults += faultsOf(window);
        }
        faults.removeDuplicates();
        QVERIFY2(faults.isEmpty(), qPrintable(faults.join("; ")));
    }
};

} // namespace framescope::test

REGISTER_SUITE(KeyboardTest)
#include "keyboard_test.moc"
