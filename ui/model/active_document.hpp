#pragma once

#include "ui/model/comparison_model.hpp"

namespace framescope::ui {

/// The document that the user's edits go to: A, unless B is chosen in a comparison.
/// Its signals come when either document changes, and when the choice does.
class ActiveDocument : public QObject {
    Q_OBJECT

public:
    explicit ActiveDocument(ComparisonModel& comparison);

    [[nodiscard]] Document& document() const { return m_isB ? m_comparison->b() : m_comparison->a(); }
    [[nodiscard]] Source& source() const { return document().source(); }
    [[nodiscard]] ReadingModel& reading() const { return document().reading(); }
    [[nodiscard]] const PicturePtr& picture() const { return document().picture(); }
    /// The document whose frames the user steps through. B follows A, unless it is live itself.
    [[nodiscard]] Document& player() const { return document().timeline().isLive() ? document() : m_comparison->a(); }

    [[nodiscard]] bool isB() const { return m_isB; }
    /// B can be chosen only during a comparison.
    void chooseB(bool wantsB);

signals:
    void pictureChanged();
    /// Anything about a document has changed: its source, reading, timeline or picture.
    void changed();
    /// The source has changed. Unlike the others, this does not come with every frame.
    void sourceChanged();

private:
    ComparisonModel* m_comparison;
    bool m_isB = false;
};

} // namespace framescope::ui
