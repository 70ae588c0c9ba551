#include "tests/window/keyboard.hpp"

#include <QAccessible>
#include <QApplication>
#include <QToolButton>

namespace framescope::test {
namespace {

QSet<QWidget*> reachedByTab() {
    // Some controls keep the focus for a few presses, and the first ones may lie off the circle.
    constexpr int mostRepeats = 30;
    QSet<QWidget*> reached;
    for (int repeats = 0; repeats < mostRepeats;) {
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
        repeats = reached.contains(QApplication::focusWidget()) ? repeats + 1 : 0;
        reached << QApplication::focusWidget();
    }
    return reached;
}

bool isInMenu(const QWidget* control) {
    const auto* button = qobject_cast<const QToolButton*>(control);
    const QAction* action = button != nullptr ? button->defaultAction() : nullptr;
    return action != nullptr &&
           std::ranges::any_of(action->associatedObjects(), [](QObject* each) { return each->inherits("QMenu"); });
}

} // namespace

QStringList keyboardFaultsOf(WindowDriver& window) {
    window.settle();
    const QSet<QWidget*> reached = reachedByTab();
    QStringList faults;
    for (QWidget* control : window.window().findChildren<QWidget*>()) {
        const bool isOfKind = std::ranges::any_of(
            std::array{"QAbstractButton", "QComboBox", "QLineEdit", "QSlider", "QAbstractSpinBox", "QAbstractItemView"},
            [&](const char* kind) { return control->inherits(kind); });
        const bool isPart = control->focusProxy() != nullptr ||
                            (control->parentWidget() != nullptr && control->parentWidget()->focusProxy() == nullptr &&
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

} // namespace framescope::test
