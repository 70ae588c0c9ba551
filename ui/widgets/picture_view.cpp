#include "ui/widgets/picture_view.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/picture_painter.hpp"

#include <QApplication>
#include <QMouseEvent>

namespace framescope::ui {

PictureView::PictureView(Workspace& workspace) : m_workspace(&workspace) {
    setObjectName("picture");
    setAccessibleName(tr("Picture"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setCursor(Qt::CrossCursor);
    setMinimumSize(200, 120);
    const auto repaintSoon = [this] { update(); };
    connect(m_workspace, &Workspace::inspectionChanged, this, repaintSoon);
    connect(&m_workspace->viewport(), &Viewport::changed, this, repaintSoon);
    connect(&m_workspace->view(), &ViewOptions::changed, this, repaintSoon);
    connect(m_workspace, &Workspace::noticesChanged, this, [this, shown = QList<Notice>()]() mutable {
        if (const QList<Notice> now = badges();
            now != std::exchange(shown, now) || !m_workspace->document().picture()) {
            update();
        }
    });
}

QPointF PictureView::positionOf(QPoint pixel) const {
    return m_workspace->viewport().toScreen(pixel + QPointF(0.5, 0.5)) / devicePixelRatioF();
}

std::optional<QPoint> PictureView::pixelAt(QPointF position) const {
    const PicturePtr& picture = m_workspace->document().picture();
    const QPoint pixel = m_workspace->viewport().pixelAt(toDevice(position));
    return picture && picture->shown.size().contains(pixel.x(), pixel.y()) ? std::optional(pixel) : std::nullopt;
}

QList<Notice> PictureView::badges() const {
    Document& document = m_workspace->document();
    const PicturePtr& picture = document.picture();
    QList<Notice> badges;
    const auto note = [&](const QString& text) { badges.append({Notice::Level::Note, text}); };
    if (picture && document.source().kind() == SourceKind::Pattern) {
        note(tr("Test pattern"));
    }
    if (const LiveSource* live = document.source().live(); picture && live != nullptr) {
        if (!document.timeline().isPlaying() || !live->isRunning()) {
            note(document.timeline().isPlaying() ? tr("Stopped: this is the last frame") : tr("Frozen"));
        }
    }
    if (picture && picture->request.convertTo != nullptr) {
        note(tr("Converted to %1").arg(toQt(picture->request.convertTo->name)));
    }
    if (picture && picture->stretchedDepth) {
        note(tr("Values use only %1 of 16 bits: stretched for display").arg(*picture->stretchedDepth));
    }
    return document.isRunning() ? badges + document.frameNotices() : badges;
}

QString PictureView::placeholder() const {
    const SourceModel& source = m_workspace->document().source();
    if (std::ranges::count(m_workspace->notices(), Notice::Level::Error, &Notice::level) != 0 ||
        source.request().source.empty()) {
        return tr("No picture. Open a file with Ctrl+O, drop one here, or choose a camera.");
    }
    if (const LiveSource* live = source.live()) {
        return live->isRunning() ? tr("Waiting for a frame…") : QString();
    }
    return {};
}

void PictureView::reportSize() {
    m_workspace->viewport().setScreenSize((QSizeF(size()) * devicePixelRatioF()).toSize());
}

void PictureView::resizeEvent(QResizeEvent* /*event*/) {
    reportSize();
}

void PictureView::paintEvent(QPaintEvent* /*event*/) {
    // A move to a screen of another scale comes with no resize.
    reportSize();
    QPainter painter(this);
    painter.fillRect(rect(), isDark(palette()) ? QColor(0x151618) : QColor(0xcfd2d7));
    if (const PicturePtr& picture = m_workspace->document().picture()) {
        const double scale = devicePixelRatioF();
        const ViewOptions& view = m_workspace->view();
        painter.save();
        painter.setClipRect(rect());
        painter.scale(1 / scale, 1 / scale);
        const PicturePainter picturePainter(painter, m_workspace->viewport(), scale);
        picturePainter.paintPicture(*picture);
        if (view.isOn(ViewOptions::grid)) {
            picturePainter.paintGrid(picture->shown.size());
        }
        if (view.isOn(ViewOptions::values)) {
            picturePainter.paintValues(*picture, font(), view.isOn(ViewOptions::hexValues));
        }
        picturePainter.paintMarker(m_workspace->inspectedPixel(), m_workspace->cursor().pin().has_value());
        painter.restore();
    } else {
        painter.setPen(dimTextColour(palette()));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, placeholder());
    }
    paintBadges(painter);
}

void PictureView::paintBadges(QPainter& painter) const {
    constexpr int margin = 8;
    const QMargins padding(7, 3, 7, 3);
    painter.setRenderHint(QPainter::Antialiasing);
    int top = margin;
    for (const Notice& badge : badges()) {
        const QRect room = QRect(margin, top, width() - (2 * margin), height()).marginsRemoved(padding);
        const QRect text = fontMetrics().boundingRect(room, Qt::TextWordWrap, badge.text);
        const QColor fill = badge.level == Notice::Level::Note ? QColor(20, 22, 26, 200) : noticeColour(badge.level);
        painter.setPen(Qt::NoPen);
        painter.setBrush(fill);
        painter.drawRoundedRect(text.marginsAdded(padding), 4, 4);
        painter.setPen(textColourOn(fill));
        painter.drawText(room, Qt::TextWordWrap, badge.text);
        top = text.bottom() + margin;
    }
}

void PictureView::wheelEvent(QWheelEvent* event) {
    // Touchpads send fractions of a step.
    m_wheelRemainder += event->angleDelta().y();
    if (const int steps = m_wheelRemainder / QWheelEvent::DefaultDeltasPerStep; steps != 0) {
        m_wheelRemainder -= steps * QWheelEvent::DefaultDeltasPerStep;
        m_workspace->viewport().stepZoom(steps, toDevice(event->position()));
    }
}

void PictureView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton || event->button() == Qt::MiddleButton) {
        m_dragFrom = event->position();
    }
}

void PictureView::mouseMoveEvent(QMouseEvent* event) {
    if (!m_dragFrom) {
        if (const std::optional<QPoint> pixel = pixelAt(event->position())) {
            m_workspace->cursor().hover(*pixel);
        }
        return;
    }
    const QPointF moved = event->position() - *m_dragFrom;
    if (m_isPanning || moved.manhattanLength() >= QApplication::startDragDistance() / 2.0) {
        m_isPanning = true;
        m_dragFrom = event->position();
        setCursor(Qt::ClosedHandCursor);
        m_workspace->viewport().panBy(toDevice(moved));
    }
}

void PictureView::mouseReleaseEvent(QMouseEvent* event) {
    if (m_dragFrom && !m_isPanning && event->button() == Qt::LeftButton) {
        m_workspace->cursor().setPin(pixelAt(*m_dragFrom));
    }
    m_dragFrom.reset();
    m_isPanning = false;
    setCursor(Qt::CrossCursor);
}

} // namespace framescope::ui
