#pragma once

#include "core/capture/controls.hpp"

#include <QLabel>

#include <functional>

namespace framescope::ui {

/// The editor for one of a driver's controls, chosen by its type.
class ControlRow : public QWidget {
    Q_OBJECT

public:
    using Set = std::function<void(const ControlValue&)>;

    ControlRow(const Control& control, Set set);

    /// The same control, with its value, range and flags as they are now.
    void display(const Control& control);

private:
    QWidget* makeEditor();
    QWidget* makeNumberEditor();
    QWidget* makeTextEditor();
    [[nodiscard]] std::int64_t number() const;

    Control m_control;
    Set m_set;
    std::function<void()> m_showValue;
    QLabel* m_name;
    QWidget* m_editor;
    QWidget* m_reset;
};

} // namespace framescope::ui
