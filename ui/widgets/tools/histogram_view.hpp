#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/display_model.hpp"
#include "ui/model/statistics_model.hpp"
#include "ui/model/view_options.hpp"

#include <QWidget>

namespace framescope::ui {

/// The histogram of stored values, with the black and white points to drag. The wheel zooms down to single values.
class HistogramView : public QWidget {
    Q_OBJECT

public:
    HistogramView(const StatisticsModel& statistics, ActiveDocument& active, DisplayModel& display,
                  const ViewOptions& options);

    /// The middle of a value's bar, at the format's tone depth.
    [[nodiscard]] double xOf(int value) const;
    /// What is written over the plot: the counts at the hovered value, or else how to work it.
    [[nodiscard]] QString readout() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    [[nodiscard]] QRect plot() const;
    [[nodiscard]] int depth() const;
    /// Positions on the axis are shares of the whole range, so that components of any depth share it.
    [[nodiscard]] double shareAt(double x) const;
    [[nodiscard]] int valueAt(double x, int valueDepth) const;
    [[nodiscard]] std::vector<double> columnsOf(const Histogram& histogram) const;
    void paintCounts(QPainter& painter) const;
    void paintLevels(QPainter& painter, Levels levels) const;

    const StatisticsModel* m_statistics;
    ActiveDocument* m_active;
    DisplayModel* m_display;
    const ViewOptions* m_options;
    double m_firstShare = 0;
    double m_shareShown = 1;
    std::optional<double> m_hoverX;
    int Levels::* m_dragged = nullptr;
};

} // namespace framescope::ui
