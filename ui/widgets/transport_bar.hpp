#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/viewport.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/value_field.hpp"

#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace framescope::ui {

/// The bottom bar: frame stepping and playback, a live source's health, the tools, and the zoom.
class TransportBar : public QWidget {
    Q_OBJECT

public:
    TransportBar(ActiveDocument& active, const Viewport& viewport, Actions& actions);

private:
    /// What the status keeps as room runs out.
    enum class Detail : std::uint8_t { All, Stream, Faults };

    void refresh();
    void refreshSlider(const Timeline& timeline);
    void refreshStatus();
    [[nodiscard]] QString status(Detail detail) const;

    ActiveDocument* m_active;
    const Viewport* m_viewport;
    QSlider* m_slider;
    ValueField* m_frame;
    QLabel* m_count;
    ValueField* m_rate;
    QWidget* m_rateRow;
    QToolButton* m_record;
    QLabel* m_status;
    QLabel* m_zoom;
};

} // namespace framescope::ui
