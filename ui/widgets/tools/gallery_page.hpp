#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/gallery_model.hpp"
#include "ui/model/view_options.hpp"
#include "ui/widgets/common/choice_box.hpp"

#include <QListView>

namespace framescope::ui {

/// The current bytes as every plausible format. A click adopts one.
class GalleryPage : public QWidget {
    Q_OBJECT

public:
    GalleryPage(GalleryModel& gallery, ActiveDocument& active, ViewOptions& options);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void adopt(const QModelIndex& index);
    void markCurrent();

    GalleryModel* m_gallery;
    ActiveDocument* m_active;
    ViewOptions* m_options;
    ChoiceBox* m_keep;
    QListView* m_list;
};

} // namespace framescope::ui
