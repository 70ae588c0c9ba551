#include "ui/widgets/reading_bar.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QLayout>

namespace framescope::ui {
namespace {

/// Sides past the limit reach the model, whose message names the limit.
int asSide(std::int64_t value) {
    return static_cast<int>(std::min<std::int64_t>(value, std::numeric_limits<int>::max()));
}

QToolButton* menuButton(const QString& objectName, const QString& text, QMenu* menu) {
    QToolButton* button = textButton(objectName, text, [] {});
    button->setAutoRaise(true);
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

} // namespace

ReadingBar::ReadingBar(ActiveDocument& active, const ComparisonModel& comparison, Actions& actions,
                       const SharedMenus& menus)
    : m_active(&active), m_comparison(&comparison), m_format(new FormatPicker("format", tr("Format"))) {
    setObjectName("readingBar");
    setMovable(false);
    toggleViewAction()->setVisible(false);
    layout()->setSpacing(4);
    layout()->setContentsMargins(4, 4, 4, 4);

    addWidget(actionButton(actions.open, Qt::ToolButtonTextBesideIcon));
    QToolButton* camera = menuButton("camera", tr("Camera"), menus.cameras);
    camera->setIcon(iconOf(Glyph::Camera));
    camera->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    addWidget(camera);
    addSeparator();

    m_formatLabel = addLabel(tr("Format"));
    addWidget(m_format);
    QWidget* modes = rowOf({actionButton(actions.reinterpret, Qt::ToolButtonTextOnly),
                            actionButton(actions.convert, Qt::ToolButtonTextOnly)},
                           0);
    modes->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    addWidget(modes);
    addSeparator();

    addLabel(tr("Size"));
    m_width = addField("width", tr("Width in pixels"), 5,
                       [](Layout& layout, std::int64_t value) { layout.size.width = asSide(value); });
    addWidget(plainLabel("×"));
    m_height = addField("height", tr("Height in pixels"), 5,
                        [](Layout& layout, std::int64_t value) { layout.size.height = asSide(value); });
    addLabel(tr("Stride"));
    m_stride = addField("stride", tr("Bytes from one row to the next. Leave it empty if the rows have no padding."), 6,
                        [](Layout& layout, std::int64_t value) { layout.strides[0] = value; });
    addLabel(tr("Offset"));
    m_offset = addField("offset", tr("Bytes before the first pixel"), 9,
                        [](Layout& layout, std::int64_t value) { layout.offset = value; });

    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(gap);
    for (QAction* page : {actions.gallery, actions.layouts}) {
        QToolButton* button = actionButton(page, Qt::ToolButtonTextOnly);
        button->setAutoRaise(true);
        addWidget(button);
    }
    addWidget(menuButton("compare", tr("Compare"), menus.comparison));

    connect(m_format, &FormatPicker::chosen, this,
            [this](const Format* format) { m_active->reading().chooseFormat(*format); });
    connect(m_format, &FormatPicker::stepped, this, [this](int steps) { m_active->reading().stepFormat(steps); });
    connect(actions.findFormat, &QAction::triggered, m_format, &FormatPicker::showPopup);
    connect(m_active, &ActiveDocument::changed, this, &ReadingBar::refresh);
    connect(m_comparison, &ComparisonModel::changed, this, &ReadingBar::refresh);
    refresh();
}

QLabel* ReadingBar::addLabel(const QString& text) {
    QLabel* label = plainLabel(text);
    label->setContentsMargins(6, 0, 0, 0);
    addWidget(label);
    return label;
}

ValueField* ReadingBar::addField(const QString& name, const QString& description, int digits,
                                 const std::function<void(Layout&, std::int64_t)>& set) {
    ValueField* field =
        ValueField::forInteger(name, description, digits, 0, maxByteCount, [this, name, set](std::int64_t value) {
            m_active->reading().edit([&](Reading& reading) { set(reading.layout, value); }, name);
        });
    field->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    addWidget(field);
    return field;
}

void ReadingBar::refresh() {
    Document& document = m_active->document();
    const ReadingModel& reading = document.reading();
    const Layout& layout = reading.draft().layout;
    const bool hasLayout = layout.format != nullptr;
    const bool hasRows = hasLayout && !layout.format->isCompressed();
    const Size size = !hasRows && document.picture() ? document.picture()->source.size() : layout.size;
    const QString side = m_active->isB() ? tr("Format of B") : tr("Format of A");
    m_formatLabel->setText(m_comparison->isOn() ? side : tr("Format"));
    m_format->setEnabled(hasLayout);
    m_format->display(reading.switcherFormat(), reading.mode() == ReadingModel::Mode::Reinterpret);
    for (ValueField* field : {m_width, m_height, m_stride, m_offset}) {
        field->setEnabled(hasRows);
    }
    m_width->display(ValueField::unlessZero(size.width));
    m_height->display(ValueField::unlessZero(size.height));
    const std::int64_t tight =
        hasRows ? rowBytesFor(layout.format->planeSlots[0], std::clamp<int>(size.width, 0, maxSide)) : 0;
    m_stride->display(ValueField::unlessZero(layout.strides[0]), ValueField::unlessZero(tight));
    m_offset->display(ValueField::unlessZero(layout.offset), hasRows ? "0" : "");
}

} // namespace framescope::ui
