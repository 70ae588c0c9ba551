#include "ui/widgets/tools/profile_view.hpp"

#include "core/base/numbers.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QPainter>

namespace framescope::ui {
namespace {

/// The least and the greatest value of any profile, scaled to `depth`.
std::pair<int, int> rangeOf(const std::vector<Profile>& profiles, int depth) {
    int least = largestValue(depth);
    int greatest = 0;
    for (const Profile& profile : profiles) {
        for (const auto& [position, value] : profile.points) {
            least = std::min(least, value << (depth - profile.depth));
            greatest = std::max(greatest, value << (depth - profile.depth));
        }
    }
    return {std::min(least, greatest), greatest};
}

} // namespace

ProfileView::ProfileView(const StatisticsModel& statistics, Qt::Orientation orientation)
    : m_statistics(&statistics), m_isRow(orientation == Qt::Horizontal) {
    setObjectName(m_isRow ? "rowProfile" : "columnProfile");
    setAccessibleName(m_isRow ? tr("Row profile") : tr("Column profile"));
    setMinimumSize(120, 90);
    connect(m_statistics, &StatisticsModel::changed, this, qOverload<>(&QWidget::update));
}

const std::vector<Profile>& ProfileView::profiles() const {
    return m_isRow ? m_statistics->profiles().row : m_statistics->profiles().column;
}

QString ProfileView::title() const {
    const QPoint pixel = m_statistics->profiles().pixel;
    return m_isRow ? tr("Row %1").arg(pixel.y()) : tr("Column %1").arg(pixel.x());
}

void ProfileView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const int line = fontMetrics().height();
    const QRect area = rect().adjusted(fontMetrics().horizontalAdvance("000000"), line + 4, -line / 2, -line - 2);
    painter.fillRect(area, palette().color(QPalette::Base));
    if (profiles().empty()) {
        return;
    }
    const StatisticsModel::Profiles& all = m_statistics->profiles();
    const int first = m_isRow ? all.region.x : all.region.y;
    const int length = m_isRow ? all.region.width : all.region.height;
    const int depth = std::ranges::max(profiles(), {}, &Profile::depth).depth;
    const std::pair<int, int> range = rangeOf(profiles(), depth);
    const auto xOf = [&](int position) { return area.left() + ((position - first + 0.5) * area.width() / length); };
    const auto yOf = [&](int value) {
        return area.bottom() - 2 -
               ((area.height() - 5.0) * (value - range.first) / std::max(1, range.second - range.first));
    };

    painter.setPen(dimTextColour(palette()));
    const QRect across(area.left(), 0, area.width(), height());
    const QRect down(0, area.top(), area.left() - 4, area.height());
    painter.drawText(across, Qt::AlignTop | Qt::AlignLeft, title());
    painter.drawText(across, Qt::AlignBottom | Qt::AlignLeft, QString::number(first));
    painter.drawText(across, Qt::AlignBottom | Qt::AlignRight, QString::number(first + length - 1));
    painter.drawText(down, Qt::AlignTop | Qt::AlignRight, QString::number(range.second));
    painter.drawText(down, Qt::AlignBottom | Qt::AlignRight, QString::number(range.first));
    const double marker = xOf(m_isRow ? all.pixel.x() : all.pixel.y());
    painter.drawLine(QLineF(marker, area.top(), marker, area.bottom()));

    int legendLeft = area.left() + fontMetrics().horizontalAdvance(title()) + line;
    for (const Profile& profile : profiles()) {
        QPolygonF trace;
        for (const auto& [position, value] : profile.points) {
            trace << QPointF(xOf(position), yOf(value << (depth - profile.depth)));
        }
        const QString name = componentLabel(profile.component) +
                             (profile.depth != depth ? QString(" ×%1").arg(1 << (depth - profile.depth)) : QString());
        painter.setPen(traceColour(profile.component, palette()));
        painter.drawPolyline(trace);
        painter.drawText(QRect(legendLeft, 0, width(), line), Qt::AlignLeft, name);
        legendLeft += fontMetrics().horizontalAdvance(name) + (line / 2);
    }
}

} // namespace framescope::ui
