#pragma once

#include "core/frame/byte_map.hpp"
#include "ui/model/active_document.hpp"
#include "ui/model/inspection.hpp"

#include <QAbstractScrollArea>

namespace framescope::ui {

/// The frame's bytes, coloured by component. It scrolls to the inspected pixel, and a click pins a byte's pixel.
/// Only the lines on screen are ever looked at, so the frame's size does not matter.
class HexView : public QAbstractScrollArea {
    Q_OBJECT

public:
    HexView(ActiveDocument& active, Inspection& inspection);

    /// Offsets count from the start of the frame.
    [[nodiscard]] QRect rectOf(std::int64_t offset) const;
    [[nodiscard]] const std::vector<std::int64_t>& ownBytes() const { return m_ownBytes; }
    /// What stands at the right of the line that holds this byte.
    [[nodiscard]] QString remarkAt(std::int64_t offset) const;

protected:
    bool viewportEvent(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    void refresh();
    [[nodiscard]] std::vector<std::int64_t> bytesOfInspectedPixel() const;
    void fitLines();
    void centreOwnBytes();
    void paintByte(QPainter& painter, std::int64_t offset, const BytePurpose& purpose) const;
    [[nodiscard]] std::optional<std::int64_t> offsetAt(QPoint position) const;
    [[nodiscard]] QString describe(const BytePurpose& purpose) const;
    [[nodiscard]] QSize cellSize() const;
    [[nodiscard]] int bytesLeft() const;

    ActiveDocument* m_active;
    Inspection* m_inspection;
    PicturePtr m_picture;
    std::optional<ByteMap> m_map;
    std::vector<std::int64_t> m_ownBytes;
    int m_bytesPerLine = 16;
};

} // namespace framescope::ui
