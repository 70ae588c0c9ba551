#pragma once

#include "ui/model/view_options.hpp"

#include <QStackedWidget>

#include <map>

namespace framescope::ui {

/// The room under the picture, which shows the chosen tool and hides while there is none.
class ToolPane : public QStackedWidget {
    Q_OBJECT

public:
    explicit ToolPane(const ViewOptions& options);

    void addTool(ViewOptions::Tool tool, QWidget* page);
    [[nodiscard]] QSize sizeHint() const override;

private:
    void refresh();

    const ViewOptions* m_options;
    std::map<ViewOptions::Tool, QWidget*> m_pages;
};

} // namespace framescope::ui
