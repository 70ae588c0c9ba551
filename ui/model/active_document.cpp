#include "ui/model/active_document.hpp"

namespace framescope::ui {

ActiveDocument::ActiveDocument(ComparisonModel& comparison) : m_comparison(&comparison) {
    for (Document* side : {&comparison.a(), &comparison.b()}) {
        connect(side, &Document::pictureChanged, this, &ActiveDocument::pictureChanged);
        connect(side, &Document::changed, this, &ActiveDocument::changed);
        connect(&side->sourceModel(), &SourceModel::changed, this, &ActiveDocument::sourceChanged);
    }
    connect(m_comparison, &ComparisonModel::changed, this, [this] {
        if (!m_comparison->isOn()) {
            chooseB(false);
        }
    });
}

void ActiveDocument::chooseB(bool wantsB) {
    const bool becomesB = wantsB && m_comparison->isOn();
    if (becomesB == m_isB) {
        return;
    }
    m_isB = becomesB;
    emit sourceChanged();
    emit changed();
    emit pictureChanged();
}

} // namespace framescope::ui
