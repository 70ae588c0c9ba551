#include "ui/widgets/tools/statistics_drawings.hpp"

#include "ui/widgets/common/theme.hpp"

#include <numeric>

namespace framescope::ui {
namespace {

QString regionTitle(Region region) {
    return QObject::tr("%1×%2 from %3, %4").arg(region.width).arg(region.height).arg(region.x).arg(region.y);
}

} // namespace

Drawing drawSummaries(const StatisticsModel::Distribution& distribution, const DrawingMetrics& metrics) {
    const std::array<int, 5> widths = {
        metrics.widthOf("Cb", Caption::Style::Bold), metrics.widthOf(" 00000", Caption::Style::Plain) + 4,
        metrics.widthOf(" 00000", Caption::Style::Plain) + 4, metrics.widthOf(" 00000.00", Caption::Style::Plain) + 4,
        metrics.widthOf(" 00000.00", Caption::Style::Plain) + 4};
    const int height = metrics.line + 3;
    Drawing drawing{.size = {std::reduce(widths.begin(), widths.end()), height}};
    const auto addRow = [&](const QStringList& cells, Caption::Style style) {
        int left = 0;
        for (int column = 0; column < cells.size(); ++column) {
            drawing.captions.append({.rect = {left, drawing.size.height(), widths[column], height},
                                     .text = cells[column],
                                     .style = column == 0 ? Caption::Style::Bold : style,
                                     .alignment = column == 0 ? Qt::AlignLeft : Qt::AlignRight});
            left += widths[column];
        }
        drawing.size.rheight() += height;
    };
    drawing.captions.append({.rect = {0, 0, drawing.size.width(), height},
                             .text = regionTitle(distribution.region),
                             .style = Caption::Style::Dim});
    addRow({"", QObject::tr("min"), QObject::tr("max"), QObject::tr("mean"), QObject::tr("deviation")},
           Caption::Style::Dim);
    for (std::size_t index = 0; index < distribution.summaries.size(); ++index) {
        const StatisticsModel::Summary& summary = distribution.summaries[index];
        const QStringList figures = {QString::number(summary.minimum), QString::number(summary.maximum),
                                     QString::number(summary.mean, 'f', 2), QString::number(summary.deviation, 'f', 2)};
        addRow(QStringList{componentLabel(distribution.histograms[index].component)} +
                   (summary.samples > 0 ? figures : QStringList{"–"}),
               Caption::Style::Plain);
    }
    return drawing;
}

Drawing drawBitShares(const StatisticsModel::Distribution& distribution, const DrawingMetrics& metrics) {
    const QSize size(metrics.widthOf("100%", Caption::Style::Mono) + 7, metrics.cell.height() + 2);
    const int left = metrics.widthOf("Cb", Caption::Style::Bold) + metrics.gap;
    const QString title = QObject::tr("How often each bit is set in %1. Click a bit to see it as a picture.")
                              .arg(regionTitle(distribution.region));
    Drawing drawing{.size = {metrics.widthOf(title, Caption::Style::Dim), metrics.line + 6}};
    drawing.captions.append(
        {.rect = {0, 0, drawing.size.width(), metrics.line}, .text = title, .style = Caption::Style::Dim});
    for (std::size_t index = 0; index < distribution.summaries.size(); ++index) {
        const StatisticsModel::Summary& summary = distribution.summaries[index];
        const Histogram& histogram = distribution.histograms[index];
        const int top = drawing.size.height();
        drawing.captions.append({.rect = {0, top, left, size.height()},
                                 .text = componentLabel(histogram.component),
                                 .style = Caption::Style::Bold});
        for (int bit = histogram.depth - 1; bit >= 0 && summary.samples > 0; --bit) {
            const std::int64_t count = summary.setCounts[bit];
            const bool isConstant = count == 0 || count == summary.samples;
            const int percent = qRound(100.0 * static_cast<double>(count) / static_cast<double>(summary.samples));
            drawing.cells.append({.rect = {QPoint(left + ((histogram.depth - 1 - bit) * size.width()), top), size},
                                  .value = QString("%1%").arg(isConstant ? percent : std::clamp(percent, 1, 99)),
                                  .label = QObject::tr("bit %1").arg(bit),
                                  .component = histogram.component,
                                  .look = isConstant ? BitCell::Look::Faint : BitCell::Look::Strong,
                                  .key = bitKey(histogram.component, bit),
                                  .tip = QObject::tr("Set in %1 of %2 samples").arg(count).arg(summary.samples)});
        }
        drawing.size = drawing.size.expandedTo({left + (histogram.depth * size.width()), top + size.height() + 2});
    }
    return drawing;
}

} // namespace framescope::ui
