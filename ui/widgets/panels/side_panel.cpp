#include "ui/widgets/panels/side_panel.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/panels/controls_panel.hpp"
#include "ui/widgets/panels/display_panel.hpp"
#include "ui/widgets/panels/layout_panel.hpp"
#include "ui/widgets/panels/source_panel.hpp"

#include <QBoxLayout>

namespace framescope::ui {

SidePanel::SidePanel(Workspace& workspace, Actions& actions) : m_workspace(&workspace) {
    setObjectName("sidePanel");
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(SidePanel::sizeHint().width());
    auto* column = new QWidget;
    auto* sections = new QVBoxLayout(column);
    sections->setContentsMargins(4, 4, 8, 8);
    sections->setSpacing(8);
    setWidget(column);

    addSection("source", tr("Source"), new SourcePanel(workspace, actions));
    addSection("layout", tr("Layout"), new LayoutPanel(workspace));
    addSection("display", tr("Display"), new DisplayPanel(workspace, actions));
    QWidget* controls = addSection("controls", tr("Camera controls"), new ControlsPanel(workspace, actions));
    sections->addStretch();
    controls->hide();
    connect(m_workspace, &Workspace::sourceChanged, controls, [this, controls] {
        const CameraSource* camera = m_workspace->document().source().camera();
        controls->setVisible(camera != nullptr && !camera->state().controls.empty());
    });
}

QSize SidePanel::sizeHint() const {
    return {fontMetrics().horizontalAdvance(tr("Black, white BT.601 (assumed)")) + (5 * fontMetrics().height()), 0};
}

QWidget* SidePanel::addSection(const QString& key, const QString& title, QWidget* content) {
    const QString setting = "sections/" + key;
    QToolButton* heading = textButton(key + "Section", title, [] {});
    heading->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    heading->setAutoRaise(true);
    heading->setFont(boldFont(font()));
    const auto setOpen = [heading, content](bool isOpen) {
        heading->setIcon(iconOf(isOpen ? Glyph::Expanded : Glyph::Collapsed));
        content->setHidden(!isOpen);
    };
    connect(heading, &QToolButton::clicked, this, [this, setting, content, setOpen] {
        m_workspace->settings().setWindowValue(setting, content->isHidden());
        setOpen(content->isHidden());
    });

    auto* rule = new QFrame;
    rule->setFrameStyle(QFrame::HLine | static_cast<int>(QFrame::Sunken));
    auto* top = new QHBoxLayout;
    top->addWidget(heading);
    top->addWidget(rule, 1);
    auto* section = new QWidget;
    auto* parts = new QVBoxLayout(section);
    parts->setContentsMargins({});
    parts->setSpacing(2);
    parts->addLayout(top);
    parts->addWidget(content);
    content->setContentsMargins(8, 0, 0, 0);
    widget()->layout()->addWidget(section);
    setOpen(m_workspace->settings().windowValue(setting, true).toBool());
    return section;
}

} // namespace framescope::ui
