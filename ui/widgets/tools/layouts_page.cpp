#include "ui/widgets/tools/layouts_page.hpp"

#include "core/format/table.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/dialogs.hpp"
#include "ui/widgets/tools/layout_drawing.hpp"

#include <QBoxLayout>
#include <QColorDialog>
#include <QScrollArea>
#include <QShowEvent>

namespace framescope::ui {

LayoutsPage::LayoutsPage(Workspace& workspace, Actions& actions)
    : m_workspace(&workspace),
      m_add(textButton("addFormat", tr("Add"), [this] { m_workspace->layouts().addFormat(); })),
      m_remove(textButton("removeFormat", tr("Remove"), [this] { m_workspace->layouts().removeFormat(); })),
      m_values(new ChoiceBox("layoutValues", tr("Whose values the bits hold"),
                             [this](qint64 isColour) {
                                 isColour != 0 ? askForColour() : m_workspace->layouts().setColour(std::nullopt);
                             })),
      m_view(new DrawingView("layouts", tr("Bit layouts"))) {
    auto* bar = new QHBoxLayout;
    bar->addWidget(plainLabel(tr("Compare")));
    for (std::size_t index = 0; index < LayoutStudy::mostFormats; ++index) {
        auto* picker = m_pickers.emplace_back(
            new FormatPicker(QString("layoutFormat%1").arg(index + 1), tr("Format %1").arg(index + 1)));
        connect(picker, &FormatPicker::chosen, this,
                [this, index](const Format* format) { m_workspace->layouts().setFormat(index, *format); });
        connect(picker, &FormatPicker::stepped, this, [this, index](int steps) {
            m_workspace->layouts().setFormat(index, formatAfter(m_workspace->layouts().formats().at(index), steps));
        });
        bar->addWidget(picker);
    }
    m_values->setMinimumContentsLength(13);
    bar->addWidget(m_add);
    bar->addWidget(m_remove);
    bar->addStretch();
    for (QWidget* part : std::initializer_list<QWidget*>{plainLabel(tr("Values")), m_values,
                                                         actionButton(actions.wordOrder, Qt::ToolButtonTextOnly),
                                                         actionButton(actions.exportLayouts, Qt::ToolButtonTextOnly)}) {
        bar->addWidget(part);
    }
    auto* scroll = new QScrollArea;
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setAccessibleName(m_view->accessibleName());
    scroll->setWidget(m_view);
    auto* column = new QVBoxLayout(this);
    column->setSpacing(10);
    column->addLayout(bar);
    column->addWidget(scroll);
    // Its bar must not widen the window while another page shows.
    setMinimumSize(1, 1);
    scroll->addActions(actions.movePin);

    connect(actions.exportLayouts, &QAction::triggered, this, &LayoutsPage::askToExport);
    connect(&m_workspace->layouts(), &LayoutStudy::changed, this, &LayoutsPage::refresh);
    connect(&m_workspace->view(), &ViewOptions::changed, this, &LayoutsPage::refresh);
    connect(m_workspace, &Workspace::inspectionChanged, this, &LayoutsPage::refresh);
}

void LayoutsPage::showEvent(QShowEvent* event) {
    if (!event->spontaneous()) {
        m_workspace->layouts().startFrom(m_workspace->document().reading().switcherFormat());
    }
}

void LayoutsPage::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void LayoutsPage::askForColour() {
    auto* dialog = new QColorDialog(m_workspace->layouts().colour().value_or(QColor(230, 159, 0)), this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setOption(QColorDialog::ShowAlphaChannel);
    connect(dialog, &QColorDialog::colorSelected, &m_workspace->layouts(), &LayoutStudy::setColour);
    connect(dialog, &QColorDialog::rejected, this, &LayoutsPage::refresh);
    dialog->open();
}

void LayoutsPage::askToExport() {
    QStringList names;
    for (const Format* format : m_workspace->layouts().formats()) {
        names << toQt(format->name);
    }
    askToSave(window(), *m_workspace, tr("Export layouts"), names.join('-'), {tr("SVG (*.svg)"), tr("PNG (*.png)")},
              [this, drawing = m_view->drawing()](const QString& path, qsizetype /*filter*/) {
                  const bool isPng = path.endsWith(".png", Qt::CaseInsensitive);
                  m_workspace->exporter().saveBytes(
                      isPng ? drawingAsPng(drawing, font()) : drawingAsSvg(drawing, font()), path);
              });
}

void LayoutsPage::refresh() {
    const LayoutStudy& study = m_workspace->layouts();
    const std::vector<const Format*>& formats = study.formats();
    if (m_workspace->view().page() != ViewOptions::Page::Layouts || formats.empty()) {
        return;
    }
    for (std::size_t index = 0; index < m_pickers.size(); ++index) {
        m_pickers[index]->setVisible(index < formats.size());
        m_pickers[index]->display(index < formats.size() ? formats[index] : nullptr);
    }
    m_add->setEnabled(formats.size() < LayoutStudy::mostFormats);
    m_remove->setEnabled(formats.size() > LayoutStudy::fewestFormats);
    const std::optional<QColor>& colour = study.colour();
    m_values->display({{tr("The inspected pixel"), 0},
                       {colour ? tr("Colour %1…").arg(colour->name().toUpper()) : tr("A colour…"), 1}},
                      colour ? 1 : 0);
    const LayoutStudy::Sheet sheet =
        study.sheet(m_workspace->document().picture(), m_workspace->inspectedPixel(), m_workspace->view().byteOrder());
    // As large as there is room for.
    const QSize natural = drawLayouts(sheet, DrawingMetrics(font())).size;
    const QSize room = m_view->parentWidget()->size();
    const double fitting = std::min(static_cast<double>(room.width()) / natural.width(),
                                    static_cast<double>(room.height()) / natural.height());
    constexpr double largest = 1.34;
    m_view->setFont(scaledFont(font(), std::clamp(0.88 * fitting, 1.0, largest)));
    m_view->setDrawing(drawLayouts(sheet, DrawingMetrics(m_view->font())));
}

} // namespace framescope::ui
