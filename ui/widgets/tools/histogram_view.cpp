#include "ui/widgets/tools/histogram_view.hpp"

#include "core/base/numbers.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QMouseEvent>
#include <QPainter>

namespace framescope::ui {

HistogramView::HistogramView(const StatisticsModel& statistics, ActiveDocument& active, DisplayModel& display,
                             const ViewOptions& options)
    : m_statistics(&statistics), m_active(&active), m_display(&display), m_options(&options) {
    setObjectName("histogram");
    setAccessibleName(tr("Histogram of stored values"));
    setMouseTracking(true);
    setMinimumSize(200, 90);
    connect(m_statistics, &StatisticsModel::changed, this, qOverload<>(&QWidget::update));
    connect(m_active, &ActiveDocument::pictureChanged, this, [this, shown = std::pair<Levels, int>()]() mutable {
        const PicturePtr& picture = m_active->picture();
        const std::pair now{picture ? picture->levels() : Levels{}, depth()};
        if (shown != now) {
            shown = now;
            update();
        }
    });
    connect(m_options, &ViewOptions::changed, this, qOverload<>(&QWidget::update));
}

QRect HistogramView::plot() const {
    const int line = fontMetrics().height();
    return rect().adjusted(line / 2, line + 4, -line / 2, -line - 10);
}

int HistogramView::depth() const {
    const PicturePtr& picture = m_active->picture();
    return picture ? picture->shown.format().toneDepth() : 8;
}

double HistogramView::shareAt(double x) const {
    return m_firstShare + (m_shareShown * (x - plot().left()) / plot().width());
}

int HistogramView::valueAt(double x, int valueDepth) const {
    return std::clamp(static_cast<int>(std::floor(std::ldexp(shareAt(x), valueDepth))), 0, largestValue(valueDepth));
}

double HistogramView::xOf(int value) const {
    return plot().left() + ((std::ldexp(value + 0.5, -depth()) - m_firstShare) / m_shareShown * plot().width());
}

/// The tallest count under each column of the plot, so that no spike is averaged away.
std::vector<double> HistogramView::columnsOf(const Histogram& histogram) const {
    const bool isLog = m_options->isOn(ViewOptions::logCounts);
    const QRect area = plot();
    std::vector<double> columns(std::max(area.width(), 0));
    for (int column = 0; column < area.width(); ++column) {
        const int first = valueAt(area.left() + column, histogram.depth);
        const int end =
            std::max(first + 1, column + 1 == area.width() ? valueAt(area.right() + 1, histogram.depth) + 1
                                                           : valueAt(area.left() + column + 1, histogram.depth));
        const auto count =
            static_cast<double>(*std::max_element(histogram.counts.begin() + first, histogram.counts.begin() + end));
        columns[column] = isLog ? std::log1p(count) : count;
    }
    return columns;
}

void HistogramView::paintCounts(QPainter& painter) const {
    const QRect area = plot();
    // The bars are drawn into an image, since Qt would hand each tall fillRect to its thread pool.
    QImage bars(area.size(), QImage::Format_ARGB32_Premultiplied);
    for (const Histogram& histogram : m_statistics->distribution().histograms) {
        const std::vector<double> columns = columnsOf(histogram);
        // Each component is scaled to its own height, since chroma piles up in a few values, and would flatten luma.
        const double tallest = columns.empty() ? 0 : std::ranges::max(columns);
        QColor tint = componentColour(histogram.component);
        tint.setAlpha(90);
        const QRgb fill = qPremultiply(tint.rgba());
        const QRgb edge = traceColour(histogram.component, palette()).rgb();
        bars.fill(Qt::transparent);
        auto* pixels = reinterpret_cast<QRgb*>(bars.bits());
        int lastTop = area.height() - 1;
        for (int column = 0; tallest > 0 && column < area.width(); ++column) {
            const int top = area.height() - static_cast<int>(std::ceil(columns[column] / tallest * area.height()));
            for (std::ptrdiff_t y = std::min(top, lastTop), end = area.height(); y < end; ++y) {
                pixels[(y * area.width()) + column] = y <= std::max(top, lastTop) ? edge : fill;
            }
            lastTop = top;
        }
        painter.drawImage(area, bars);
    }
}

void HistogramView::paintLevels(QPainter& painter, Levels levels) const {
    const QRect area = plot();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const auto& [value, colour] : {std::pair{levels.black, Qt::black}, {levels.white, Qt::white}}) {
        const double x = xOf(value);
        painter.setPen(QPen(palette().color(QPalette::Text), 1, Qt::DashLine));
        painter.drawLine(QLineF(x, area.top(), x, area.bottom()));
        painter.setPen(palette().color(QPalette::Text));
        painter.setBrush(QColor(colour));
        const double base = area.bottom() + 10;
        painter.drawPolygon(QPolygonF({{x, base - 9}, {x + 6, base}, {x - 6, base}}));
    }
}

QString HistogramView::readout() const {
    if (!m_hoverX) {
        return tr("Drag the black and white points. The wheel zooms.");
    }
    QStringList parts;
    for (const Histogram& histogram : m_statistics->distribution().histograms) {
        const int value = valueAt(*m_hoverX, histogram.depth);
        parts << tr("%1 = %2: %3").arg(componentLabel(histogram.component)).arg(value).arg(histogram.counts[value]);
    }
    return parts.join("    ");
}

void HistogramView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRect area = plot();
    painter.fillRect(area, palette().color(QPalette::Base));
    const PicturePtr& picture = m_active->picture();
    if (!picture) {
        return;
    }
    paintCounts(painter);
    painter.setPen(dimTextColour(palette()));
    const QRect text(area.left(), 0, area.width(), height());
    painter.drawText(text, Qt::AlignTop | Qt::AlignLeft, readout());
    painter.drawText(text, Qt::AlignBottom | Qt::AlignLeft, QString::number(valueAt(area.left(), depth())));
    painter.drawText(text, Qt::AlignBottom | Qt::AlignHCenter,
                     QString::number(valueAt(area.left() + (area.width() / 2.0), depth())));
    painter.drawText(text, Qt::AlignBottom | Qt::AlignRight, QString::number(valueAt(area.right() + 0.999, depth())));
    paintLevels(painter, picture->levels());
}

void HistogramView::wheelEvent(QWheelEvent* event) {
    constexpr int fewestValuesLog2 = 3;
    const double fixedPoint = shareAt(event->position().x());
    const double narrowest = std::min(1.0, std::ldexp(1, fewestValuesLog2 - depth()));
    const double shown = std::clamp(
        m_shareShown * std::exp2(-event->angleDelta().y() / double{QWheelEvent::DefaultDeltasPerStep}), narrowest, 1.0);
    m_firstShare = std::clamp(fixedPoint - ((fixedPoint - m_firstShare) * shown / m_shareShown), 0.0, 1 - shown);
    m_shareShown = shown;
    update();
}

void HistogramView::mousePressEvent(QMouseEvent* event) {
    if (const PicturePtr& picture = m_active->picture()) {
        const double x = event->position().x();
        m_dragged = std::abs(x - xOf(picture->levels().black)) <= std::abs(x - xOf(picture->levels().white))
                        ? &Levels::black
                        : &Levels::white;
    }
}

void HistogramView::mouseMoveEvent(QMouseEvent* event) {
    m_hoverX = event->position().x();
    const PicturePtr& picture = m_active->picture();
    if (picture && m_dragged != nullptr) {
        Levels levels = picture->levels();
        const int value = valueAt(event->position().x(), depth());
        if (m_dragged == &Levels::black) {
            levels.black = std::min(value, levels.white - 1);
        } else {
            levels.white = std::max(value, levels.black + 1);
        }
        m_display->setLevels(levels, depth());
    }
    update();
}

void HistogramView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    m_dragged = nullptr;
}

void HistogramView::leaveEvent(QEvent* /*event*/) {
    m_hoverX.reset();
    update();
}

} // namespace framescope::ui
