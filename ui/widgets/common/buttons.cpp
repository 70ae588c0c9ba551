#include "ui/widgets/common/buttons.hpp"

#include <QAction>
#include <QHBoxLayout>

namespace framescope::ui {

QToolButton* actionButton(QAction* action, Qt::ToolButtonStyle style) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setObjectName(action->objectName() + "Button");
    button->setAccessibleName(action->iconText());
    button->setToolButtonStyle(style);
    button->setAutoRaise(style != Qt::ToolButtonTextOnly);
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QToolButton* textButton(const QString& objectName, const QString& text, const std::function<void()>& press) {
    auto* button = new QToolButton;
    button->setObjectName(objectName);
    button->setText(text);
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QToolButton::clicked, button, press);
    return button;
}

QCheckBox* checkBox(const QString& objectName, const QString& text, const std::function<void(bool)>& toggle) {
    auto* box = new QCheckBox(text);
    box->setObjectName(objectName);
    box->setFocusPolicy(Qt::TabFocus);
    QObject::connect(box, &QCheckBox::clicked, box, toggle);
    return box;
}

QWidget* rowOf(const QList<QWidget*>& widgets, int spacing) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->setSpacing(spacing);
    for (QWidget* widget : widgets) {
        layout->addWidget(widget, widget == widgets.first() ? 1 : 0);
    }
    return row;
}

QWidget* evenRowOf(const QList<QWidget*>& widgets) {
    QWidget* row = rowOf(widgets);
    for (QWidget* widget : widgets) {
        qobject_cast<QBoxLayout*>(row->layout())->setStretchFactor(widget, 1);
    }
    return row;
}

} // namespace framescope::ui
