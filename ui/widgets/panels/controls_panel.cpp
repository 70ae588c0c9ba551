#include "ui/widgets/panels/controls_panel.hpp"

#include "ui/model/sources/camera_stream.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"

#include <QBoxLayout>

namespace framescope::ui {
namespace {

/// With a heading wherever another entity's controls begin.
std::vector<Control> withEntityHeadings(const std::vector<Control>& controls) {
    std::vector<Control> rows;
    std::string entity;
    for (const Control& control : controls) {
        if (std::exchange(entity, control.entity) != control.entity) {
            const std::string label = entity.empty() ? ControlsPanel::tr("Video node").toStdString() : entity;
            rows.push_back(
                {.entity = entity, .type = Control::Type::Heading, .label = label, .name = controlNameOf(label)});
        }
        rows.push_back(control);
    }
    return rows;
}

} // namespace

ControlsPanel::ControlsPanel(ActiveDocument& active, Actions& actions) : m_active(&active), m_filter(new QLineEdit) {
    setObjectName("controls");
    m_filter->setObjectName("controlFilter");
    m_filter->setPlaceholderText(tr("Find a control"));
    m_filter->setAccessibleName(m_filter->placeholderText());
    m_filter->setClearButtonEnabled(true);
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins({});
    rows->addWidget(rowOf({m_filter, actionButton(actions.resetControls, Qt::ToolButtonTextOnly)}));
    connect(m_filter, &QLineEdit::textChanged, this, &ControlsPanel::applyFilter);
    connect(m_active, &ActiveDocument::sourceChanged, this, &ControlsPanel::refresh);
}

void ControlsPanel::refresh() {
    const CameraStream* camera = m_active->source().camera();
    const std::vector<Control> controls =
        camera != nullptr ? withEntityHeadings(camera->state().controls.controls) : std::vector<Control>();

    const auto sameEditor = [](const Control& a, const Control& b) {
        return a.entity == b.entity && a.id == b.id && a.type == b.type && a.name == b.name;
    };
    if (!std::ranges::equal(controls, m_controls, sameEditor)) {
        // Each row that is added to a visible panel lays out all the others again, which takes seconds for a hundred.
        emit offersControls(false);
        rebuild(controls);
        emit offersControls(!controls.empty());
        return;
    }
    m_controls = controls;
    for (std::size_t index = 0; index < controls.size(); ++index) {
        m_rows[index]->display(controls[index]);
    }
}

void ControlsPanel::rebuild(const std::vector<Control>& controls) {
    qDeleteAll(m_rows);
    m_rows.clear();
    m_controls = controls;
    for (const Control& control : controls) {
        m_rows.push_back(
            new ControlRow(control, [this, entity = control.entity, id = control.id](const ControlValue& value) {
                if (CameraStream* camera = m_active->source().camera()) {
                    camera->setControl(entity, id, value);
                }
            }));
        layout()->addWidget(m_rows.back());
    }
    applyFilter();
}

void ControlsPanel::applyFilter() {
    for (std::size_t index = 0; index < m_rows.size(); ++index) {
        const Control& control = m_controls[index];
        m_rows[index]->setVisible(toQt(joined({control.entity, control.label, control.name}, " "))
                                      .contains(m_filter->text().trimmed(), Qt::CaseInsensitive));
    }
}

} // namespace framescope::ui
