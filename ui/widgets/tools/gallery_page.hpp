#pragma once

#include "ui/model/workspace.hpp"
#include "ui/widgets/common/choice_box.hpp"

#include <QListView>

namespace framescope::ui {

/// The current bytes as every plausible format. A click adopts one.
class GalleryPage : public QWidget {
    Q_OBJECT

public:
    explicit GalleryPage(Workspace& workspace);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void adopt(const QModelIndex& index);
    void markCurrent();

    Workspace* m_workspace;
    ChoiceBox* m_keep;
    QListView* m_list;
};

} // namespace framescope::ui
