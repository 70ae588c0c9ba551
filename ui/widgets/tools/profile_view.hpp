#pragma once

#include "ui/model/statistics_model.hpp"

#include <QWidget>

namespace framescope::ui {

/// The stored values along the inspected pixel's row or column.
class ProfileView : public QWidget {
    Q_OBJECT

public:
    ProfileView(const StatisticsModel& statistics, Qt::Orientation orientation);

    [[nodiscard]] const std::vector<Profile>& profiles() const;
    [[nodiscard]] QString title() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    const StatisticsModel* m_statistics;
    bool m_isRow;
};

} // namespace framescope::ui
