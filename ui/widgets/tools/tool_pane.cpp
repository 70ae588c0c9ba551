#include "ui/widgets/tools/tool_pane.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/tools/findings_view.hpp"
#include "ui/widgets/tools/hex_view.hpp"
#include "ui/widgets/tools/histogram_view.hpp"
#include "ui/widgets/tools/profile_view.hpp"
#include "ui/widgets/tools/statistics_drawings.hpp"

#include <QBoxLayout>
#include <QScrollArea>

namespace framescope::ui {

ToolPane::ToolPane(Workspace& workspace, Actions& actions)
    : m_workspace(&workspace), m_summaries(new DrawingView("summaries", tr("Statistics of the region"))),
      m_bits(new DrawingView("bitShares", tr("How often each bit is set"))) {
    setObjectName("tools");
    auto* figures = new QWidget;
    auto* figureColumn = new QVBoxLayout(figures);
    figureColumn->setContentsMargins({});
    figureColumn->addWidget(m_summaries);
    figureColumn->addStretch();
    figureColumn->addWidget(actionButton(actions.logCounts, Qt::ToolButtonTextOnly));
    auto* bitsScroll = new QScrollArea;
    bitsScroll->setFrameShape(QFrame::NoFrame);
    bitsScroll->setFocusPolicy(Qt::NoFocus);
    bitsScroll->setWidget(m_bits);

    // In the order of ViewOptions::Tool.
    for (QWidget* page :
         {new QWidget, static_cast<QWidget*>(new HexView(workspace)), rowOf({new HistogramView(workspace), figures}, 8),
          evenRowOf({new ProfileView(workspace, Qt::Horizontal), new ProfileView(workspace, Qt::Vertical)}),
          rowOf({bitsScroll}), static_cast<QWidget*>(new FindingsView(workspace.findings()))}) {
        if (page->layout() != nullptr) {
            page->layout()->setContentsMargins(4, 4, 6, 4);
        }
        addWidget(page);
    }
    connect(m_bits, &DrawingView::keyClicked, this, &ToolPane::toggleBit);
    connect(&m_workspace->statistics(), &StatisticsModel::changed, this, &ToolPane::refresh);
    connect(&m_workspace->display(), &DisplayModel::changed, this, &ToolPane::refresh);
    connect(&m_workspace->view(), &ViewOptions::changed, this, &ToolPane::refresh);
    hide();
}

void ToolPane::toggleBit(qint64 key) {
    m_workspace->display().edit([&](DisplaySettings& settings) {
        Display& display = settings.display;
        const bool isShown = display.solo && display.bit && bitKey(*display.solo, *display.bit) == key;
        display.solo = isShown ? std::nullopt : std::optional(static_cast<Component>(key / maxDepth));
        display.bit = isShown ? std::nullopt : std::optional(static_cast<int>(key % maxDepth));
    });
}

void ToolPane::refresh() {
    const ViewOptions::Tool tool = m_workspace->view().tool();
    setCurrentIndex(static_cast<int>(tool));
    setHidden(tool == ViewOptions::Tool::None);
    const StatisticsModel::Distribution& distribution = m_workspace->statistics().distribution();
    if (tool == ViewOptions::Tool::Histogram) {
        m_summaries->setDrawing(drawSummaries(distribution, DrawingMetrics(font())));
    } else if (tool == ViewOptions::Tool::Bits) {
        const Display& display = m_workspace->display().settings().display;
        Drawing drawing = drawBitShares(distribution, DrawingMetrics(font()));
        for (BitCell& cell : drawing.cells) {
            cell.isMarked = display.solo && display.bit && cell.key == bitKey(*display.solo, *display.bit);
        }
        m_bits->setDrawing(std::move(drawing));
    }
}

} // namespace framescope::ui
