#pragma once

#include "core/format/diagram.hpp"
#include "ui/model/document.hpp"
#include "ui/widgets/common/drawing_view.hpp"

#include <QLabel>
#include <QScrollArea>

namespace framescope::ui {

/// One pixel of one document: its bytes, its components put together from them, and its colour.
class PixelCard : public QWidget {
    Q_OBJECT

public:
    explicit PixelCard(const QString& objectName);

    /// In a comparison, `side` is "A" or "B".
    void display(const Document& document, QPoint pixel, ByteOrder order, const QString& side = {});

private:
    void showColour(const Probe& probe, const Picture& picture);
    void revealOwnBits();

    QLabel* m_format;
    QScrollArea* m_scroll;
    DrawingView* m_groups;
    DrawingView* m_assembly;
    QWidget* m_colourRow;
    QLabel* m_swatch;
    QLabel* m_colour;
    QLabel* m_notes;
    QRect m_revealed;
};

} // namespace framescope::ui
