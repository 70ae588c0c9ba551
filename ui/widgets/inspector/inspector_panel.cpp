#include "ui/widgets/inspector/inspector_panel.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>

namespace framescope::ui {

InspectorPanel::InspectorPanel(const Inspection& inspection, ComparisonModel& comparison, const ViewOptions& options,
                               Actions& actions)
    : m_inspection(&inspection), m_comparison(&comparison), m_options(&options),
      m_heading(plainLabel({}, "pixelHeading")), m_orderButton(actionButton(actions.wordOrder, Qt::ToolButtonTextOnly)),
      m_card(new PixelCard("card")), m_cardB(new PixelCard("cardB")) {
    setObjectName("inspector");
    m_heading->setFont(boldFont(scaledFont(font(), 1.25)));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 8, 4, 8);
    layout->addWidget(rowOf({m_heading, m_orderButton, actionButton(actions.pin, Qt::ToolButtonTextBesideIcon)}));
    layout->addWidget(m_card);
    layout->addSpacing(6);
    layout->addWidget(m_cardB);
    layout->addStretch();
    connect(m_inspection, &Inspection::changed, this, &InspectorPanel::refresh);
    connect(m_options, &ViewOptions::changed, this, &InspectorPanel::refresh);
    connect(m_comparison, &ComparisonModel::changed, this, &InspectorPanel::refresh);
    refresh();
}

void InspectorPanel::refresh() {
    const Document& document = m_comparison->a();
    const QPoint pixel = m_inspection->pixel();
    const PicturePtr& picture = document.picture();
    m_heading->setText(picture ? tr("Pixel %1, %2").arg(pixel.x()).arg(pixel.y()) : tr("Pixel"));
    // This is about as wide as a pixel's bytes, so that the layout stays still when the first frame comes.
    setMinimumWidth(picture ? 0 : 26 * fontMetrics().height());
    m_orderButton->setVisible(picture && picture->shown.format().planeSlots[0].wordBytes > 1);
    const bool isComparing = m_comparison->isOn();
    m_card->display(document, pixel, m_options->byteOrder(), isComparing ? QString("A") : QString());
    m_cardB->setVisible(isComparing);
    if (isComparing) {
        m_cardB->display(m_comparison->b(), pixel, m_options->byteOrder(), "B");
    }
}

} // namespace framescope::ui
