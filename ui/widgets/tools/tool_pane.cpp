#include "ui/widgets/tools/tool_pane.hpp"

#include <QLayout>

namespace framescope::ui {

ToolPane::ToolPane(const ViewOptions& options) : m_options(&options) {
    setObjectName("tools");
    addTool(ViewOptions::Tool::None, new QWidget);
    connect(m_options, &ViewOptions::changed, this, &ToolPane::refresh);
    hide();
}

void ToolPane::addTool(ViewOptions::Tool tool, QWidget* page) {
    if (page->layout() != nullptr) {
        page->layout()->setContentsMargins(4, 4, 6, 4);
    }
    addWidget(page);
    m_pages[tool] = page;
}

QSize ToolPane::sizeHint() const {
    constexpr int lines = 13;
    return {0, lines * fontMetrics().height()};
}

void ToolPane::refresh() {
    setCurrentWidget(m_pages.at(m_options->tool()));
    setHidden(m_options->tool() == ViewOptions::Tool::None);
}

} // namespace framescope::ui
