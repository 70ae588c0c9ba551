#include "ui/widgets/panels/side_panel.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>

namespace framescope::ui {

SidePanel::SidePanel(Settings& settings) : m_settings(&settings), m_sections(new QVBoxLayout) {
    setObjectName("sidePanel");
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(SidePanel::sizeHint().width());
    auto* column = new QWidget;
    column->setLayout(m_sections);
    m_sections->setContentsMargins(4, 4, 8, 8);
    m_sections->setSpacing(8);
    m_sections->addStretch();
    setWidget(column);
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
        m_settings->setWindowValue(setting, content->isHidden());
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
    // The stretch stays last.
    m_sections->insertWidget(m_sections->count() - 1, section);
    setOpen(m_settings->windowValue(setting, true).toBool());
    return section;
}

} // namespace framescope::ui
