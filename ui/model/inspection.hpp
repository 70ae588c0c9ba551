#pragma once

#include "core/analysis/region_text.hpp"
#include "ui/model/active_document.hpp"
#include "ui/model/pixel_cursor.hpp"
#include "ui/model/viewport.hpp"

namespace framescope::ui {

/// The pixel and the region that the user is looking at, within the pictures that are shown now.
class Inspection : public QObject {
    Q_OBJECT

public:
    Inspection(ActiveDocument& active, ComparisonModel& comparison, Viewport& viewport);

    [[nodiscard]] PixelCursor& cursor() { return m_cursor; }
    /// The same pixel is inspected in A and in B.
    [[nodiscard]] QPoint pixel() const;
    [[nodiscard]] bool isPinned() const { return m_cursor.pin().has_value(); }
    /// The part of the selected region that lies in the active document's picture.
    [[nodiscard]] std::optional<Region> selection() const;
    /// The values of the selection, or else of the inspected pixel.
    [[nodiscard]] Result<std::string> valuesAsText(TextStyle style) const;

    /// Pins a pixel and brings it on screen.
    void goTo(QPoint target);
    /// `direction` is 1 for the next pixel that differs, and -1 for the previous one.
    void goToDifference(int direction);
    void togglePin();
    void movePin(QPoint step);
    /// Zooms around the inspected pixel.
    void stepZoom(int steps);

signals:
    /// The picture, the pixel or the selection has changed.
    void changed();

private:
    ActiveDocument* m_active;
    ComparisonModel* m_comparison;
    Viewport* m_viewport;
    PixelCursor m_cursor;
};

} // namespace framescope::ui
