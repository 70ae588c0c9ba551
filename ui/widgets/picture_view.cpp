#include "ui/widgets/picture_view.hpp"

#include "ui/model/sources/live_stream.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/picture_painter.hpp"

#include <QApplication>
#include <QMouseEvent>

namespace framescope::ui {

PictureView::PictureView(ComparisonModel& comparison, Inspection& inspection, Viewport& viewport,
                         const ViewOptions& options, const NoticeBoard& notices, Role role)
    : m_comparison(&comparison), m_inspection(&inspection), m_viewport(&viewport), m_options(&options),
      m_notices(&notices), m_role(role) {
    setObjectName(role == Role::Main ? "picture" : "pictureB");
    setAccessibleName(role == Role::Main ? tr("Picture") : tr("Picture B"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setCursor(Qt::CrossCursor);
    setMinimumSize(120, 100);
    const auto repaintSoon = [this] { update(); };
    connect(m_inspection, &Inspection::changed, this, repaintSoon);
    connect(m_viewport, &Viewport::changed, this, repaintSoon);
    connect(m_options, &ViewOptions::changed, this, repaintSoon);
    connect(m_comparison, &ComparisonModel::changed, this, repaintSoon);
    connect(&m_comparison->difference(), &Document::pictureChanged, this, repaintSoon);
    connect(m_notices, &NoticeBoard::changed, this, [this, shown = QList<Notice>()]() mutable {
        const QList<Notice> now = badges();
        const bool badgesChanged = now != shown;
        shown = now;
        if (badgesChanged || !shownDocument().picture()) {
            update();
        }
    });
}

Document& PictureView::shownDocument() const {
    ComparisonModel& comparison = *m_comparison;
    if (comparison.isOn() && (m_role == Role::Second) != comparison.settings().isFlipped) {
        return comparison.b();
    }
    const bool showsDifference = comparison.isOn() && comparison.settings().mode == ComparisonModel::Mode::Difference;
    return showsDifference ? comparison.difference() : m_comparison->a();
}

std::optional<int> PictureView::wipeX() const {
    const ComparisonModel& comparison = *m_comparison;
    const ComparisonModel::Settings& settings = comparison.settings();
    const bool isWiping = comparison.isOn() && settings.mode == ComparisonModel::Mode::Wipe && !settings.isFlipped;
    return isWiping ? std::optional(qRound(settings.wipe * width())) : std::nullopt;
}

QString PictureView::sideLabel() const {
    ComparisonModel& comparison = *m_comparison;
    const auto labelOf = [](const QString& side, Document& document) {
        const Format* format = document.reading().switcherFormat();
        return QString("%1: %2, %3").arg(side, document.source().title(), toQt(format != nullptr ? format->name : ""));
    };
    if (&shownDocument() == &comparison.difference()) {
        return tr("Each pixel shows its largest difference, amplified ×%1").arg(comparison.gainInUse(), 0, 'g', 4);
    }
    QString b = labelOf("B", comparison.b());
    if (&shownDocument() == &comparison.b()) {
        return b;
    }
    const QString a = labelOf("A", m_comparison->a());
    if (wipeX()) {
        return tr("On the left is %1. On the right is %2.").arg(a, b);
    }
    return comparison.settings().mode == ComparisonModel::Mode::Flip ? tr("%1. Hold the B key to see B.").arg(a) : a;
}

QPointF PictureView::positionOf(QPoint pixel) const {
    return m_viewport->toScreen(pixel + QPointF(0.5, 0.5)) / devicePixelRatioF();
}

std::optional<QPoint> PictureView::pixelAt(QPointF position) const {
    const PicturePtr& picture = shownDocument().picture();
    const QPoint pixel = m_viewport->pixelAt(toDevice(position));
    return picture && picture->shown.size().contains(pixel.x(), pixel.y()) ? std::optional(pixel) : std::nullopt;
}

QList<Notice> PictureView::badges() const {
    Document& document = shownDocument();
    const PicturePtr& picture = document.picture();
    QList<Notice> badges;
    const auto note = [&](const QString& text) { badges.append(Notice::note(text)); };
    if (m_comparison->isOn()) {
        note(sideLabel());
    }
    if (const std::optional<int> bit = picture ? picture->shownBit() : std::nullopt) {
        note(tr("Bit %1 alone").arg(*bit));
    }
    if (picture && document.source().kind() == SourceKind::Pattern) {
        note(tr("Test pattern"));
    }
    const LiveStream* live = document.source().live();
    if (picture && live != nullptr) {
        if (!document.timeline().isPlaying()) {
            note(tr("Frozen"));
        } else if (!live->isRunning()) {
            note(tr("Stopped: this is the last frame"));
        }
    }
    if (picture && picture->request.convertTo != nullptr) {
        note(tr("Converted to %1").arg(toQt(picture->request.convertTo->name)));
    }
    if (picture && picture->stretchedDepth) {
        note(tr("The values use only %1 of 16 bits, so they are shown brighter").arg(*picture->stretchedDepth));
    }
    return document.isRunning() ? badges + document.frameNotices() : badges;
}

QString PictureView::placeholder() const {
    const Source& source = shownDocument().source();
    if (m_comparison->isOn()) {
        return {};
    }
    const bool hasError = std::ranges::count(m_notices->notices(), Notice::Level::Error, &Notice::level) != 0;
    // With a camera or a clip open, opening another is no cure.
    if (hasError && (source.camera() != nullptr || source.clip())) {
        return tr("No picture. The message above says why.");
    }
    if (hasError || source.request().source.empty()) {
        return tr("No picture. Open a file with Ctrl+O, drop one here, or choose a camera.");
    }
    if (const LiveStream* live = source.live()) {
        return live->isRunning() ? tr("Waiting for a frame…") : QString();
    }
    return {};
}

void PictureView::reportSize() {
    if (m_role == Role::Main) {
        m_viewport->setScreenSize((QSizeF(size()) * devicePixelRatioF()).toSize());
    }
}

void PictureView::resizeEvent(QResizeEvent* /*event*/) {
    reportSize();
}

void PictureView::paintDocument(QPainter& painter, const Document& document, const QRect& area) const {
    painter.fillRect(area, isDark(palette()) ? QColor(0x151618) : QColor(0xcfd2d7));
    const PicturePtr& picture = document.picture();
    if (!picture) {
        painter.setPen(dimTextColour(palette()));
        painter.drawText(area, Qt::AlignCenter | Qt::TextWordWrap, placeholder());
        return;
    }
    const double scale = devicePixelRatioF();
    const ViewOptions& view = *m_options;
    painter.save();
    painter.setClipRect(area);
    painter.scale(1 / scale, 1 / scale);
    const PicturePainter picturePainter(painter, *m_viewport, scale);
    picturePainter.paintPicture(*picture);
    if (view.isOn(ViewOptions::grid)) {
        picturePainter.paintGrid(picture->shown.size());
    }
    if (view.isOn(ViewOptions::values)) {
        picturePainter.paintValues(*picture, font(), view.isOn(ViewOptions::hexValues));
    }
    if (const std::optional<Region> selection = m_inspection->selection()) {
        picturePainter.paintSelection(*selection);
    }
    picturePainter.paintMarker(m_inspection->pixel(), m_inspection->cursor().pin().has_value());
    painter.restore();
}

void PictureView::paintEvent(QPaintEvent* /*event*/) {
    // A move to a screen of another scale comes with no resize.
    reportSize();
    QPainter painter(this);
    paintDocument(painter, shownDocument(), rect());
    if (const std::optional<int> x = wipeX()) {
        paintDocument(painter, m_comparison->b(), rect().adjusted(*x, 0, 0, 0));
        painter.setPen(Qt::black);
        painter.setBrush(Qt::white);
        painter.drawRect(*x - 1, -1, 2, height() + 1);
        painter.drawRect(*x - 4, (height() / 2) - 16, 8, 32);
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
    const int steps = m_wheelRemainder / QWheelEvent::DefaultDeltasPerStep;
    if (steps != 0) {
        m_wheelRemainder -= steps * QWheelEvent::DefaultDeltasPerStep;
        m_viewport->stepZoom(steps, toDevice(event->position()));
    }
}

void PictureView::mousePressEvent(QMouseEvent* event) {
    constexpr int wipeReach = 8;
    if (event->button() != Qt::LeftButton && event->button() != Qt::MiddleButton) {
        return;
    }
    m_dragFrom = event->position();
    m_drag = event->modifiers().testFlag(Qt::ShiftModifier) ? Drag::Select : Drag::Undecided;
    const std::optional<int> x = wipeX();
    if (x && std::abs(*x - m_dragFrom.x()) <= wipeReach) {
        m_drag = Drag::Wipe;
    }
}

void PictureView::selectTo(QPointF position) {
    if (const PicturePtr& picture = shownDocument().picture()) {
        const QPoint from = m_viewport->pixelAt(toDevice(m_dragFrom));
        const QRect box = QRect::span(from, m_viewport->pixelAt(toDevice(position))) &
                          QRect(0, 0, picture->shown.size().width, picture->shown.size().height);
        m_inspection->cursor().select(
            box.isEmpty()
                ? std::nullopt
                : std::optional(Region{.x = box.x(), .y = box.y(), .width = box.width(), .height = box.height()}));
    }
}

void PictureView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF position = event->position();
    if (m_drag == Drag::Undecided &&
        (position - m_dragFrom).manhattanLength() >= QApplication::startDragDistance() / 2.0) {
        m_drag = Drag::Pan;
        setCursor(Qt::ClosedHandCursor);
    }
    switch (m_drag) {
    case Drag::Pan:
        m_viewport->panBy(toDevice(position - m_dragFrom));
        m_dragFrom = position;
        break;
    case Drag::Select: selectTo(position); break;
    case Drag::Wipe:
        m_comparison->edit([&](ComparisonModel::Settings& settings) {
            settings.wipe = std::clamp(position.x() / width(), 0.01, 0.99);
        });
        break;
    case Drag::None:
        if (const std::optional<QPoint> pixel = pixelAt(position)) {
            m_inspection->cursor().hover(*pixel);
        }
        break;
    case Drag::Undecided: break;
    }
}

void PictureView::mouseReleaseEvent(QMouseEvent* event) {
    const bool wasClick = m_drag == Drag::Undecided && event->button() == Qt::LeftButton;
    m_drag = Drag::None;
    if (wasClick) {
        m_inspection->cursor().setPin(pixelAt(m_dragFrom));
    }
    setCursor(Qt::CrossCursor);
}

} // namespace framescope::ui
