#include "ui/widgets/tools/layouts_page.hpp"

#include "core/format/table.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/file_dialogs.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/tools/layout_drawing.hpp"

#include <QBoxLayout>
#include <QColorDialog>
#include <QScrollArea>
#include <QShowEvent>

namespace framescope::ui {
namespace {

constexpr qint64 valuesOfPixel = 0;
constexpr qint64 valuesOfColour = 1;

} // namespace

LayoutsPage::LayoutsPage(LayoutStudy& study, ActiveDocument& active, const Inspection& inspection,
                         const ViewOptions& options, Actions& actions)
    : m_study(&study), m_active(&active), m_inspection(&inspection), m_options(&options),
      m_add(textButton("addFormat", tr("Add"), [this] { m_study->addFormat(); })),
      m_remove(textButton("removeFormat", tr("Remove"), [this] { m_study->removeFormat(); })),
      m_values(new ChoiceBox("layoutValues", tr("Where the values of the bits come from"),
                             [this](qint64 choice) {
                                 if (choice == valuesOfColour) {
                                     askForColour();
                                 } else {
                                     m_study->setColour(std::nullopt);
                                 }
                             })),
      m_view(new DrawingView("layouts", tr("Bit layouts"))) {
    auto* bar = new QHBoxLayout;
    bar->addWidget(plainLabel(tr("Compare")));
    for (std::size_t index = 0; index < LayoutStudy::mostFormats; ++index) {
        auto* picker = m_pickers.emplace_back(
            new FormatPicker(QString("layoutFormat%1").arg(index + 1), tr("Format %1").arg(index + 1)));
        connect(picker, &FormatPicker::chosen, this,
                [this, index](const Format* format) { m_study->setFormat(index, *format); });
        connect(picker, &FormatPicker::stepped, this, [this, index](int steps) {
            m_study->setFormat(index, formatAfter(m_study->formats().at(index), steps));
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

    connect(m_study, &LayoutStudy::changed, this, &LayoutsPage::refresh);
    connect(m_options, &ViewOptions::changed, this, &LayoutsPage::refresh);
    connect(m_inspection, &Inspection::changed, this, &LayoutsPage::refresh);
}

void LayoutsPage::showEvent(QShowEvent* event) {
    if (!event->spontaneous()) {
        m_study->startFrom(m_active->reading().switcherFormat());
    }
}

void LayoutsPage::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

void LayoutsPage::askForColour() {
    auto* dialog = new QColorDialog(m_study->colour().value_or(LayoutStudy::usualColour), this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setOption(QColorDialog::ShowAlphaChannel);
    connect(dialog, &QColorDialog::colorSelected, m_study, &LayoutStudy::setColour);
    connect(dialog, &QColorDialog::rejected, this, &LayoutsPage::refresh);
    dialog->open();
}

void LayoutsPage::askToExport(Settings& settings, Exporter& exporter) {
    QStringList names;
    for (const Format* format : m_study->formats()) {
        names << toQt(format->name);
    }
    const auto save = [this, &exporter, drawing = m_view->drawing()](const QString& path, const QString& /*filter*/) {
        const bool isPng = path.endsWith(".png", Qt::CaseInsensitive);
        exporter.saveBytes(isPng ? drawingAsPng(drawing, font()) : drawingAsSvg(drawing, font()), path);
    };
    askToSave(window(), settings,
              {.title = tr("Export layouts"), .filters = {tr("SVG (*.svg)"), tr("PNG (*.png)")}, .onFile = save},
              names.join('-'));
}

void LayoutsPage::refresh() {
    const LayoutStudy& study = *m_study;
    const std::vector<const Format*>& formats = study.formats();
    if (m_options->page() != ViewOptions::Page::Layouts || formats.empty()) {
        return;
    }
    for (std::size_t index = 0; index < m_pickers.size(); ++index) {
        m_pickers[index]->setVisible(index < formats.size());
        m_pickers[index]->display(index < formats.size() ? formats[index] : nullptr);
    }
    m_add->setEnabled(formats.size() < LayoutStudy::mostFormats);
    m_remove->setEnabled(formats.size() > LayoutStudy::fewestFormats);
    const std::optional<QColor>& colour = study.colour();
    const QString colourLabel = colour ? tr("Colour %1…").arg(colour->name().toUpper()) : tr("A colour…");
    m_values->display(
        {{.label = tr("The inspected pixel"), .value = valuesOfPixel}, {.label = colourLabel, .value = valuesOfColour}},
        colour ? valuesOfColour : valuesOfPixel);
    const LayoutStudy::Sheet sheet = study.sheet(m_active->picture(), m_inspection->pixel(), m_options->byteOrder());
    // The drawing is enlarged to fill most of the room, up to a limit.
    const QSize natural = drawLayouts(sheet, DrawingMetrics(font())).size;
    const QSize room = m_view->parentWidget()->size();
    const double fitting = std::min(static_cast<double>(room.width()) / natural.width(),
                                    static_cast<double>(room.height()) / natural.height());
    constexpr double largest = 1.34;
    constexpr double shareOfRoom = 0.88;
    m_view->setFont(scaledFont(font(), std::clamp(shareOfRoom * fitting, 1.0, largest)));
    m_view->setDrawing(drawLayouts(sheet, DrawingMetrics(m_view->font())));
}

} // namespace framescope::ui
