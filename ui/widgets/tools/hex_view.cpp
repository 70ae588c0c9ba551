#include "ui/widgets/tools/hex_view.hpp"

#include "core/base/numbers.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace framescope::ui {

HexView::HexView(ActiveDocument& active, Inspection& inspection) : m_active(&active), m_inspection(&inspection) {
    setObjectName("hex");
    setAccessibleName(tr("The frame's bytes"));
    setFont(monoFont(font()));
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::TabFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    connect(m_inspection, &Inspection::changed, this, &HexView::refresh);
}

QSize HexView::cellSize() const {
    return {fontMetrics().horizontalAdvance("000"), fontMetrics().height() + 5};
}

int HexView::bytesLeft() const {
    const std::int64_t end = m_picture ? m_picture->shown.frame().position + m_picture->shown.frame().size() : 0;
    return fontMetrics().horizontalAdvance(QString::number(end) + "000");
}

QRect HexView::rectOf(std::int64_t offset) const {
    const QSize cell = cellSize();
    const std::int64_t line =
        std::clamp<std::int64_t>((offset / m_bytesPerLine) - verticalScrollBar()->value(), -1, height());
    return {QPoint(bytesLeft() + (static_cast<int>(offset % m_bytesPerLine) * cell.width()),
                   static_cast<int>(line) * cell.height()),
            cell};
}

std::optional<std::int64_t> HexView::offsetAt(QPoint position) const {
    const int column = (position.x() - bytesLeft()) / cellSize().width();
    const std::int64_t offset =
        ((std::int64_t{verticalScrollBar()->value()} + (position.y() / cellSize().height())) * m_bytesPerLine) + column;
    const bool isByte = m_picture && position.x() >= bytesLeft() && column < m_bytesPerLine && offset >= 0 &&
                        offset < m_picture->shown.frame().size();
    return isByte ? std::optional(offset) : std::nullopt;
}

void HexView::fitLines() {
    const int room = viewport()->width() - bytesLeft() - fontMetrics().horizontalAdvance("  plane 2, row 0000, x 0000");
    constexpr int step = 8;
    m_bytesPerLine = std::max(step, room / cellSize().width() / step * step);
    const std::int64_t lines = m_picture ? divideUp<std::int64_t>(m_picture->shown.frame().size(), m_bytesPerLine) : 0;
    const int page = viewport()->height() / cellSize().height();
    verticalScrollBar()->setPageStep(page);
    verticalScrollBar()->setRange(
        0, static_cast<int>(std::clamp<std::int64_t>(lines - page, 0, std::numeric_limits<int>::max())));
}

std::vector<std::int64_t> HexView::bytesOfInspectedPixel() const {
    if (!m_picture) {
        return {};
    }
    const Probe probe = m_active->document().probe(m_inspection->pixel()).value_or(Probe{});
    std::vector<std::int64_t> offsets;
    for (const ProbedGroup& group : probe.groups) {
        for (const ProbedByte& byte : group.bytes) {
            if (byte.ownBits != 0) {
                offsets.push_back(byte.offset);
            }
        }
    }
    return offsets;
}

void HexView::refresh() {
    const PicturePtr before = m_picture;
    m_picture = isVisible() ? m_active->picture() : nullptr;
    if (!m_picture) {
        m_map.reset();
    } else if (!before || before->shown.geometry().planes != m_picture->shown.geometry().planes ||
               before->shown.reading() != m_picture->shown.reading()) {
        m_map.emplace(m_picture->shown);
    }
    fitLines();
    const std::vector<std::int64_t> own = bytesOfInspectedPixel();
    const bool hasMoved = m_ownBytes != own;
    m_ownBytes = own;
    // The view scrolls only when the pixel moves out of sight, so that the user can scroll on a live stream.
    const auto isInSight = [&](std::int64_t offset) { return viewport()->rect().contains(rectOf(offset)); };
    if (hasMoved && std::ranges::none_of(own, isInSight)) {
        centreOwnBytes();
    }
    viewport()->update();
}

void HexView::centreOwnBytes() {
    if (!m_ownBytes.empty()) {
        verticalScrollBar()->setValue(
            static_cast<int>((m_ownBytes.front() / m_bytesPerLine) - (verticalScrollBar()->pageStep() / 2)));
    }
}

void HexView::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
    centreOwnBytes();
}

void HexView::showEvent(QShowEvent* /*event*/) {
    refresh();
    centreOwnBytes();
}

QString HexView::describe(const BytePurpose& purpose) const {
    if (purpose.kind == BytePurpose::Kind::Unused) {
        return tr("outside every plane");
    }
    const bool isPadding = purpose.kind == BytePurpose::Kind::RowPadding;
    QString place = isPadding ? tr("row %1, padding").arg(purpose.y) : tr("row %1, x %2").arg(purpose.y).arg(purpose.x);
    if (m_picture->shown.format().planeCount == 1) {
        return place;
    }
    return tr("plane %1, %2").arg(purpose.plane + 1).arg(place);
}

QString HexView::remarkAt(std::int64_t offset) const {
    return m_map ? describe(m_map->purposeOf(offset / m_bytesPerLine * m_bytesPerLine)) : QString();
}

void HexView::paintByte(QPainter& painter, std::int64_t offset, const BytePurpose& purpose) const {
    const QRect box = rectOf(offset).adjusted(0, 1, -1, -1);
    const QColor base = palette().color(QPalette::Base);
    const bool isOwn = std::ranges::count(m_ownBytes, offset) != 0;
    const bool holdsPixels = purpose.kind == BytePurpose::Kind::Pixels;
    if (!holdsPixels) {
        painter.fillRect(box, QBrush(mixed(base, palette().color(QPalette::Text), 0.25), Qt::BDiagPattern));
    }
    // A stripe for each bit, so that a byte shared by components shows them all.
    for (int bit = 7; holdsPixels && bit >= 0; --bit) {
        const BitRole& role = purpose.roles[bit];
        const QColor tint = mixed(base, componentColour(role.component), isOwn ? 0.6 : 0.3);
        const int left = box.width() * (7 - bit) / 8;
        painter.fillRect(box.left() + left, box.top(), (box.width() * (8 - bit) / 8) - left, box.height(),
                         role.isPadding() ? base : tint);
    }
    if (purpose.startsRow) {
        painter.fillRect(box.left() - 1, box.top() - 1, purpose.y == 0 ? 4 : 2, box.height() + 2,
                         palette().color(QPalette::Highlight));
    }
    painter.setPen(holdsPixels ? palette().color(QPalette::Text) : dimTextColour(palette()));
    painter.drawText(box, Qt::AlignCenter, toQt(fmt::format("{:02X}", m_picture->shown.frame().bytes[offset])));
    if (isOwn) {
        painter.setPen(QPen(palette().color(QPalette::Text), 2));
        painter.drawRect(box);
    }
}

void HexView::paintEvent(QPaintEvent* /*event*/) {
    if (!m_map) {
        return;
    }
    QPainter painter(viewport());
    const Frame& frame = m_picture->shown.frame();
    const std::int64_t first = std::int64_t{verticalScrollBar()->value()} * m_bytesPerLine;
    const std::int64_t end =
        std::min(frame.size(), first + (std::int64_t{verticalScrollBar()->pageStep() + 1} * m_bytesPerLine));
    for (std::int64_t offset = first; offset < end; ++offset) {
        if (offset % m_bytesPerLine == 0) {
            const QRect cell = rectOf(offset);
            painter.setPen(dimTextColour(palette()));
            painter.drawText(QRect(0, cell.top(), cell.left() - (cell.width() / 2), cell.height()),
                             Qt::AlignRight | Qt::AlignVCenter, QString::number(frame.position + offset));
            painter.drawText(QRect(cell.left() + (m_bytesPerLine * cell.width()) + (cell.width() / 2), cell.top(),
                                   width(), cell.height()),
                             Qt::AlignVCenter, remarkAt(offset));
        }
        paintByte(painter, offset, m_map->purposeOf(offset));
    }
}

void HexView::mousePressEvent(QMouseEvent* event) {
    const std::optional<std::int64_t> offset = offsetAt(event->position().toPoint());
    if (!offset || !m_map) {
        return;
    }
    const BytePurpose purpose = m_map->purposeOf(*offset);
    if (purpose.kind == BytePurpose::Kind::Pixels) {
        m_inspection->goTo({purpose.x, purpose.y});
    }
}

bool HexView::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return QAbstractScrollArea::viewportEvent(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    const std::optional<std::int64_t> offset = offsetAt(help->pos());
    if (offset && m_map) {
        QToolTip::showText(help->globalPos(),
                           tr("Byte %1: %2")
                               .arg(m_picture->shown.positionOf(m_picture->shown.storedOffset(*offset)))
                               .arg(describe(m_map->purposeOf(*offset))),
                           viewport(), rectOf(*offset));
    }
    return true;
}

} // namespace framescope::ui
