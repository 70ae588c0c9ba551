#include "ui/widgets/tools/bit_shares_view.hpp"

#include "ui/widgets/tools/statistics_drawings.hpp"

namespace framescope::ui {

BitSharesView::BitSharesView(const StatisticsModel& statistics, DisplayModel& display, const ViewOptions& options)
    : m_statistics(&statistics), m_display(&display), m_options(&options),
      m_bits(new DrawingView("bitShares", tr("How often each bit is set"))) {
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setWidget(m_bits);
    connect(m_bits, &DrawingView::keyClicked, this, &BitSharesView::toggleBit);
    connect(m_statistics, &StatisticsModel::changed, this, &BitSharesView::refresh);
    connect(m_display, &DisplayModel::changed, this, &BitSharesView::refresh);
    connect(m_options, &ViewOptions::changed, this, &BitSharesView::refresh);
}

bool BitSharesView::isShownAlone(qint64 key) const {
    const Display& display = m_display->settings().display;
    return display.solo && display.bit && bitKey(*display.solo, *display.bit) == key;
}

void BitSharesView::toggleBit(qint64 key) {
    const bool wasShown = isShownAlone(key);
    m_display->edit([&](DisplaySettings& settings) {
        if (wasShown) {
            settings.display.solo.reset();
            settings.display.bit.reset();
        } else {
            settings.display.solo = static_cast<Component>(key / maxDepth);
            settings.display.bit = static_cast<int>(key % maxDepth);
        }
    });
}

void BitSharesView::refresh() {
    if (m_options->tool() != ViewOptions::Tool::Bits) {
        return;
    }
    Drawing drawing = drawBitShares(m_statistics->distribution(), DrawingMetrics(font()));
    for (BitCell& cell : drawing.cells) {
        cell.isMarked = isShownAlone(cell.key);
    }
    m_bits->setDrawing(std::move(drawing));
}

} // namespace framescope::ui
