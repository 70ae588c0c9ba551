#include "ui/widgets/transport_bar.hpp"

#include "core/capture/device_format.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QBoxLayout>
#include <QLocale>

namespace framescope::ui {
namespace {

/// A slider counts in ints, and a file may have more frames than that.
std::int64_t framesPerNotch(const Timeline& timeline) {
    constexpr std::int64_t mostNotches = 1'000'000'000;
    return 1 + (timeline.count() / mostNotches);
}

QString captureText(const CaptureInfo& capture, bool withTime) {
    std::string text = fmt::format("sequence {}", capture.sequence);
    if (withTime) {
        const std::chrono::duration<double> time = std::chrono::nanoseconds(capture.timestampNs);
        text += fmt::format(", {:.3f} s", time.count());
    }
    const auto field = static_cast<Field>(capture.field);
    if (field == Field::Top || field == Field::Bottom) {
        text += fmt::format(", {} field", choiceFor(fieldChoices, field).word);
    }
    return toQt(text);
}

} // namespace

TransportBar::TransportBar(ActiveDocument& active, const Viewport& viewport, Actions& actions)
    : m_active(&active), m_viewport(&viewport), m_slider(new QSlider(Qt::Horizontal)),
      m_frame(ValueField::forInteger("frame", tr("Frame number, from 0"), 5, 0, maxByteCount,
                                     [this](std::int64_t index) { m_active->player().timeline().seek(index); })),
      m_count(plainLabel({}, "frameCount")),
      m_rate(ValueField::forReal("rate", tr("Playback rate in frames a second"), Timeline::slowestRate,
                                 Timeline::fastestRate,
                                 [this](double rate) { m_active->player().timeline().setRate(rate); })),
      m_rateRow(rowOf({m_rate, plainLabel(tr("fps"))})),
      m_record(actionButton(actions.record, Qt::ToolButtonTextBesideIcon)), m_status(plainLabel({}, "status")),
      m_zoom(plainLabel({}, "zoom")) {
    m_slider->setObjectName("frameSlider");
    m_slider->setAccessibleName(tr("Frame"));
    m_slider->setFocusPolicy(Qt::TabFocus);
    m_slider->setFixedWidth(12 * fontMetrics().height());
    m_rate->setStep(1);
    m_frame->setAlignment(Qt::AlignRight);
    m_status->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    m_status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_zoom->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    m_zoom->setMinimumWidth(fontMetrics().horizontalAdvance("  25600%"));
    for (ValueField* field : {m_frame, m_rate}) {
        field->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    }

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(6, 3, 6, 3);
    layout->addWidget(
        rowOf({actionButton(actions.firstFrame), actionButton(actions.previousFrame), actionButton(actions.play),
               actionButton(actions.nextFrame), actionButton(actions.lastFrame)},
              0));
    for (QWidget* part : std::initializer_list<QWidget*>{m_slider, m_frame, m_count, m_rateRow, m_record}) {
        layout->addWidget(part);
    }
    layout->addWidget(m_status, 1);
    QList<QWidget*> tools;
    for (QAction* action : std::as_const(actions.tools)) {
        tools << actionButton(action, Qt::ToolButtonTextOnly);
    }
    layout->addWidget(rowOf(tools, 0));
    layout->addWidget(rowOf({m_zoom, actionButton(actions.fit, Qt::ToolButtonTextOnly),
                             actionButton(actions.actualSize, Qt::ToolButtonTextOnly)}));

    connect(m_slider, &QSlider::actionTriggered, this, [this] {
        Timeline& timeline = m_active->player().timeline();
        timeline.seek(m_slider->sliderPosition() * framesPerNotch(timeline));
    });
    connect(m_active, &ActiveDocument::changed, this, &TransportBar::refresh);
    connect(m_viewport, &Viewport::changed, this, &TransportBar::refresh);
    refresh();
}

void TransportBar::refreshSlider(const Timeline& timeline) {
    m_slider->setEnabled(timeline.count() > 1);
    m_slider->setRange(0, static_cast<int>((timeline.count() - 1) / framesPerNotch(timeline)));
    if (!m_slider->isSliderDown()) {
        m_slider->setValue(static_cast<int>(timeline.index() / framesPerNotch(timeline)));
    }
}

QString TransportBar::status(Detail detail) const {
    Document& document = m_active->player();
    const Timeline& timeline = document.timeline();
    QStringList parts;
    const PicturePtr& picture = document.picture();
    const auto capture = picture ? picture->fetched.frame.capture : std::nullopt;
    if (capture && !document.isRunning()) {
        parts << captureText(*capture, detail != Detail::Faults);
    }
    const LiveSnapshot& live = timeline.liveSnapshot();
    if (timeline.isLive() && live.health.frames > 0) {
        if (const auto& recording = live.recording) {
            parts
                << tr("recorded %1 (%2)").arg(recording->frames).arg(QLocale().formattedDataSize(recording->bytes, 1));
            // The frame that is being written does not count as a backlog.
            if (recording->waitingFrames > 1) {
                parts << tr("%1 waiting for the disk").arg(recording->waitingFrames);
            }
        }
        parts << toQt(detail == Detail::Faults ? live.health.faults() : live.health.summary());
        if (detail == Detail::All) {
            parts << tr("%1 skipped for display").arg(timeline.skippedFrames());
        }
    }
    return parts.join("  ·  ");
}

void TransportBar::refreshStatus() {
    QString text = status(Detail::All);
    m_status->setToolTip(text);
    for (const Detail less : {Detail::Stream, Detail::Faults}) {
        if (fontMetrics().horizontalAdvance(text) > m_status->width()) {
            text = status(less);
        }
    }
    m_status->setText(fontMetrics().elidedText(text, Qt::ElideRight, m_status->width()));
}

void TransportBar::refresh() {
    const Timeline& timeline = m_active->player().timeline();
    const bool isLiveNow = timeline.isLive() && timeline.isPlaying();
    refreshSlider(timeline);
    m_slider->setHidden(isLiveNow);
    m_frame->setHidden(isLiveNow);
    m_frame->setEnabled(timeline.count() > 1);
    m_frame->display(QString::number(timeline.index()));
    m_count->setHidden(isLiveNow);
    const QString frames = toQt(counted(timeline.count(), "frame"));
    m_count->setText(timeline.isLive() ? tr("of %1 kept").arg(frames) : tr("of %1").arg(frames));
    m_rateRow->setHidden(timeline.isLive() || timeline.count() == 1);
    m_rate->display(QString::number(timeline.rate(), 'g', 4));
    m_record->setHidden(!timeline.isLive());
    refreshStatus();
    m_zoom->setText(m_active->player().picture() ? QString::number(100 * m_viewport->zoom(), 'f', 0) + '%' : "");
}

} // namespace framescope::ui
