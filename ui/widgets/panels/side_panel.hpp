#pragma once

#include "ui/model/settings.hpp"

#include <QBoxLayout>
#include <QScrollArea>

namespace framescope::ui {

/// A column of panels, each under a heading that folds it away.
class SidePanel : public QScrollArea {
    Q_OBJECT

public:
    explicit SidePanel(Settings& settings);

    /// Whether it is folded is remembered under `key`. Returns the heading and the content as one widget.
    QWidget* addSection(const QString& key, const QString& title, QWidget* content);

    [[nodiscard]] QSize sizeHint() const override;

private:
    Settings* m_settings;
    QBoxLayout* m_sections;
};

} // namespace framescope::ui
