#include "ui/widgets/inspector/pixel_card.hpp"

#include "core/codec/probe_text.hpp"
#include "ui/model/call_later.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/inspector/probe_drawings.hpp"

#include <QBoxLayout>
#include <QPainter>
#include <QScrollBar>

namespace framescope::ui {
namespace {

/// As tall as its content where there is room, so that what follows sits right below.
class FittedScrollArea final : public QScrollArea {
public:
    [[nodiscard]] QSize sizeHint() const override {
        return widget()->size() + QSize(verticalScrollBar()->sizeHint().width(), 0);
    }
    [[nodiscard]] QSize minimumSizeHint() const override {
        return {sizeHint().width(), std::min(sizeHint().height(), 3 * fontMetrics().height())};
    }
};

QString formatLine(const Picture& picture) {
    const Format& format = picture.shown.format();
    QString line = toQt(fmt::format("{}: {}", format.name, summaryOf(format)));
    if (picture.request.convertTo != nullptr) {
        return PixelCard::tr("%1. Converted from %2: these are the bytes of the conversion.")
            .arg(line, toQt(picture.request.reading.layout.format->name));
    }
    if (picture.request.reading.layout.corrections != Corrections{}) {
        return PixelCard::tr("%1, with corrections").arg(line);
    }
    return line;
}

} // namespace

PixelCard::PixelCard(const QString& objectName)
    : m_format(wrappingLabel("formatLine")), m_scroll(new FittedScrollArea),
      m_groups(new DrawingView("groups", tr("The pixel's bytes"))),
      m_assembly(new DrawingView("assembly", tr("The pixel's components"))), m_colourRow(new QWidget),
      m_swatch(plainLabel()), m_colour(wrappingLabel("colourLine")), m_notes(wrappingLabel("notes")) {
    setObjectName(objectName);
    m_scroll->setWidget(m_groups);
    m_scroll->setFrameShape(QFrame::NoFrame);
    m_scroll->setAccessibleName(m_groups->accessibleName());
    m_scroll->setFocusPolicy(Qt::TabFocus);
    m_scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_scroll->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    connect(m_groups, &DrawingView::keyHovered, m_assembly, &DrawingView::setLitKey);
    connect(m_assembly, &DrawingView::keyHovered, m_groups, &DrawingView::setLitKey);

    auto* colourLayout = new QHBoxLayout(m_colourRow);
    colourLayout->setContentsMargins({});
    colourLayout->addWidget(m_swatch);
    colourLayout->addWidget(m_colour, 1);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(8);
    for (QWidget* part : std::initializer_list<QWidget*>{m_format, m_scroll, m_assembly, m_colourRow, m_notes}) {
        layout->addWidget(part);
    }
}

void PixelCard::display(const Document& document, QPoint pixel, ByteOrder order, const QString& side) {
    const Result<Probe> probe = document.probe(pixel);
    for (QWidget* part : std::initializer_list<QWidget*>{m_scroll, m_assembly, m_colourRow}) {
        part->setVisible(probe.has_value());
    }
    if (!probe) {
        m_format->setText(toQt(probe.error().message));
        m_groups->setDrawing({});
        m_assembly->setDrawing({});
        m_notes->hide();
        return;
    }
    const Picture& picture = *document.picture();
    const DrawingMetrics metrics(font());
    constexpr qsizetype usualDigits = 8;
    const qsizetype digits =
        QString::number(picture.shown.frame().position + picture.shown.geometry().pixelBytes).size();
    const QSize before = m_groups->size();
    m_format->setText(side.isEmpty() ? formatLine(picture) : tr("%1 is %2").arg(side, formatLine(picture)));
    m_groups->setDrawing(drawGroups(*probe, order, static_cast<int>(std::max(digits, usualDigits)), metrics));
    m_assembly->setDrawing(drawAssembly(*probe, m_groups->width(), metrics));
    m_groups->setAccessibleDescription(toQt(probeText(*probe, picture.shown)));
    if (m_groups->size() != before) {
        m_scroll->updateGeometry();
        m_revealed = {};
    }
    showColour(*probe, picture);
    setTextOrHide(m_notes, toQt(joined(probe->notes, "\n")));
    callLater(this, [this] { revealOwnBits(); });
}

void PixelCard::showColour(const Probe& probe, const Picture& picture) {
    m_colourRow->setVisible(probe.rgb.has_value());
    if (!probe.rgb) {
        return;
    }
    const QColor colour((*probe.rgb)[0], (*probe.rgb)[1], (*probe.rgb)[2]);
    const int side = 2 * fontMetrics().height();
    QPixmap swatch(QSize(side + (side / 2), side) * devicePixelRatioF());
    swatch.fill(colour);
    QPainter painter(&swatch);
    painter.setPen(dimTextColour(palette()));
    painter.drawRect(swatch.rect().adjusted(0, 0, -1, -1));
    painter.end();
    swatch.setDevicePixelRatio(devicePixelRatioF());
    m_swatch->setPixmap(swatch);

    QString how = toQt(describe(picture.shown.colorimetry(), picture.shown.format()));
    if (const std::optional<Levels>& levels = picture.display.levels) {
        how = tr("black %1, white %2").arg(levels->black).arg(levels->white);
    }
    const std::optional<Component>& solo = picture.display.solo;
    if (solo && std::ranges::count(picture.shown.format().namedComponents(), *solo) != 0) {
        how = tr("%1 alone").arg(componentLabel(*solo));
    } else if (picture.shown.format().family == Family::Bayer) {
        how += ", " + toQt(choiceFor(bayerViewChoices, picture.display.bayerView).label).toLower();
    }
    if (const std::optional<int> bit = picture.shownBit()) {
        how = tr("bit %1 alone").arg(*bit);
    }
    m_colour->setText(tr("Shown as RGB %1, %2, %3   %4\n%5")
                          .arg(colour.red())
                          .arg(colour.green())
                          .arg(colour.blue())
                          .arg(colour.name().toUpper(), how));
}

/// Scrolls to the pixel's bits only when they move, so that the user can scroll a long group on a live stream.
void PixelCard::revealOwnBits() {
    QRect own;
    for (const BitCell& cell : m_groups->drawing().cells) {
        if (cell.look == BitCell::Look::Strong) {
            own |= cell.rect;
        }
    }
    const bool hasMoved = m_revealed != own;
    m_revealed = own;
    if (hasMoved && !own.isNull()) {
        m_scroll->ensureVisible(0, own.center().y(), 0, own.height());
    }
}

} // namespace framescope::ui
