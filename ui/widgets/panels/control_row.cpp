#include "ui/widgets/panels/control_row.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/common/value_field.hpp"

#include <QBoxLayout>
#include <QSlider>
#include <QWheelEvent>

namespace framescope::ui {
namespace {

/// Scrolling the panel must not change a control on the way.
class StillSlider final : public QSlider {
public:
    StillSlider() : QSlider(Qt::Horizontal) { setFocusPolicy(Qt::TabFocus); }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

/// How many steps the range has, if few enough for a slider.
std::optional<int> sliderSteps(const Control& control) {
    constexpr double mostSteps = 1 << 24;
    const double steps = (static_cast<double>(control.maximum) - static_cast<double>(control.minimum)) /
                         static_cast<double>(control.step);
    return steps >= 1 && steps <= mostSteps ? std::optional(static_cast<int>(steps)) : std::nullopt;
}

/// The control's label with the reason why it cannot be set, or nothing if it can.
std::optional<QString> labelIfLocked(const Control& control) {
    const QString label = toQt(control.label);
    const bool isHeading = control.type == Control::Type::Heading;
    if (control.type == Control::Type::Compound) {
        return ControlRow::tr("%1 (array or structure: use v4l2-ctl)").arg(label);
    }
    if (control.isReadOnly && !isHeading) {
        return ControlRow::tr("%1 (read-only)").arg(label);
    }
    if (control.isGrabbed && !isHeading) {
        return ControlRow::tr("%1 (fixed while streaming)").arg(label);
    }
    if (control.isInactive) {
        return ControlRow::tr("%1 (inactive)").arg(label);
    }
    return std::nullopt;
}

} // namespace

ControlRow::ControlRow(const Control& control, Set set)
    : m_control(control), m_set(std::move(set)), m_name(wrappingLabel("controlName")), m_editor(makeEditor()) {
    setObjectName(toQt(control.name));
    QToolButton* reset = textButton("reset", tr("Reset %1").arg(withoutMnemonics(toQt(control.label))),
                                    [this] { m_set(m_control.defaultValue); });
    reset->setIcon(iconOf(Glyph::Reset));
    reset->setAutoRaise(true);
    m_reset = reset;

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(1);
    if (control.type == Control::Type::Heading) {
        m_name->setFont(boldFont(font()));
    }
    if (control.type == Control::Type::Boolean || control.type == Control::Type::Button) {
        layout->addWidget(rowOf({m_name, m_editor, m_reset}));
    } else {
        layout->addWidget(m_name);
        layout->addWidget(rowOf({m_editor, m_reset}));
        m_editor->parentWidget()->setHidden(control.type == Control::Type::Heading ||
                                            control.type == Control::Type::Compound);
    }
    display(control);
}

std::int64_t ControlRow::number() const {
    return m_control.number().value_or(m_control.defaultValue);
}

QWidget* ControlRow::makeNumberEditor() {
    const QString label = toQt(m_control.label);
    const bool isMask = m_control.type == Control::Type::Bitmask;
    ValueField* field =
        ValueField::forInteger("value", label, 6, std::numeric_limits<std::int64_t>::min(),
                               std::numeric_limits<std::int64_t>::max(), [this](std::int64_t value) { m_set(value); });
    field->applyOnlyWhenFinished();
    field->setStep(static_cast<double>(m_control.step));
    const auto showText = [this, field, isMask] {
        field->display(isMask ? toQt(fmt::format("{:#010x}", number())) : QString::number(number()));
    };
    m_showValue = showText;
    if (isMask || !sliderSteps(m_control)) {
        return field;
    }
    auto* slider = new StillSlider;
    slider->setAccessibleName(label);
    connect(slider, &QSlider::actionTriggered, this,
            [this, slider] { m_set(m_control.minimum + (slider->sliderPosition() * m_control.step)); });
    m_showValue = [this, slider, showText] {
        showText();
        slider->setRange(0, sliderSteps(m_control).value_or(0));
        if (!slider->isSliderDown() && slider->maximum() > 0) {
            slider->setValue(static_cast<int>((number() - m_control.minimum) / m_control.step));
        }
    };
    field->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    return rowOf({slider, field});
}

QWidget* ControlRow::makeTextEditor() {
    auto* field = new ValueField("value", toQt(m_control.label), 8, [this](const QString& text) {
        m_set(text.toStdString());
        return true;
    });
    field->applyOnlyWhenFinished();
    m_showValue = [this, field] {
        const auto* text = m_control.value ? std::get_if<std::string>(&*m_control.value) : nullptr;
        field->display(text != nullptr ? toQt(*text) : QString());
    };
    return field;
}

QWidget* ControlRow::makeEditor() {
    const QString label = toQt(m_control.label);
    m_showValue = [] {};
    switch (m_control.type) {
    case Control::Type::Integer:
    case Control::Type::Bitmask: return makeNumberEditor();
    case Control::Type::Text: return makeTextEditor();
    case Control::Type::Boolean: {
        QCheckBox* box = checkBox("value", {}, [this](bool on) { m_set(on ? 1 : 0); });
        box->setAccessibleName(label);
        m_showValue = [this, box] { box->setChecked(number() != 0); };
        return box;
    }
    case Control::Type::Menu: {
        auto* box = new ChoiceBox("value", label, [this](qint64 value) { m_set(std::int64_t{value}); });
        m_showValue = [this, box] { box->displayChoices(m_control.menu, number()); };
        return box;
    }
    case Control::Type::Button: {
        QToolButton* button = textButton("value", tr("Press"), [this] { m_set(1); });
        button->setAccessibleName(label);
        return button;
    }
    default: return new QWidget;
    }
}

void ControlRow::display(const Control& control) {
    m_control = control;
    const std::optional<QString> locked = labelIfLocked(control);
    m_name->setText(locked.value_or(toQt(control.label)));
    m_name->setEnabled(!locked);
    m_name->setToolTip(plainToolTip(toQt(control.hasDefault() ? fmt::format("{}: {}; default {}", control.name,
                                                                            whatItTakes(control), control.defaultValue)
                                                              : control.name)));
    m_editor->setEnabled(!locked);
    m_reset->setHidden(!control.hasDefault());
    m_reset->setEnabled(!locked && number() != control.defaultValue);
    m_showValue();
}

} // namespace framescope::ui
