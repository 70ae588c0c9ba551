#pragma once

// These buttons take no focus from a click, so the keys keep working on the picture.

#include <QCheckBox>
#include <QToolButton>

#include <functional>

namespace framescope::ui {

QToolButton* actionButton(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly);
QToolButton* textButton(const QString& objectName, const QString& text, const std::function<void()>& press);
QCheckBox* checkBox(const QString& objectName, const QString& text, const std::function<void(bool)>& toggle);

/// Puts widgets side by side, with no margin. The first stretches.
QWidget* rowOf(const QList<QWidget*>& widgets, int spacing = 4);
/// Like rowOf, but all are equally wide.
QWidget* evenRowOf(const QList<QWidget*>& widgets);

} // namespace framescope::ui
