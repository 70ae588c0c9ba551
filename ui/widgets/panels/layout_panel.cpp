#include "ui/widgets/panels/layout_panel.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"

namespace framescope::ui {
namespace {

QString numberOrEmpty(const std::optional<int>& value) {
    return value ? QString::number(*value) : QString();
}

} // namespace

LayoutPanel::LayoutPanel(ActiveDocument& active)
    : FormPanel(active),
      m_keep(new ChoiceBox("keep", tr("What reinterpreting keeps"),
                           [this](qint64 keep) { document().reading().setKeep(static_cast<Keep>(keep)); })),
      m_frameSize(byteField("frameSize", tr("Bytes from one frame to the next"),
                            [](Layout& layout) -> auto& { return layout.frameSize; })),
      m_rowOrder(new ChoiceBox(
          "rowOrder", tr("Row order"),
          [this](qint64 order) { edit([&](Layout& layout) { layout.rowOrder = static_cast<RowOrder>(order); }); })),
      m_swapBytes(checkBox("swapBytes", tr("Swap bytes"),
                           [this](bool on) { edit([&](Layout& layout) { layout.corrections.swapBytes = on; }); })),
      m_signed(checkBox("signed", tr("Signed"),
                        [this](bool on) { edit([&](Layout& layout) { layout.corrections.isSigned = on; }); })),
      m_bits(bitsField("bits", tr("How many bits of each sample carry data"), &Corrections::bits)),
      m_shift(bitsField("shift", tr("How many unused bits lie below each sample in its word"), &Corrections::shift)),
      m_swapBits(new ValueField("swapBits", tr("Two bits to swap, such as 4,5, for crossed data lines"), 5,
                                [this](const QString& text) { return setSwappedBits(text); })),
      m_reordering(new ChoiceBox("reordering", tr("The parts of each word that are stored in reverse"),
                                 [this](qint64 parts) {
                                     edit([&](Layout& layout) {
                                         layout.corrections.reordering = static_cast<Reordering>(parts);
                                     });
                                 })),
      m_mosaic(new ValueField("mosaic", tr("The colour filters, such as RRGG/RRGG/GGBB/GGBB, quad, rgb-ir or rccb"), 5,
                              [this](const QString& text) { return setMosaic(text); })) {
    m_keep->setToolTip(
        tr("When you read the same bytes as another format, either the width or the stride stays the same"));
    addRow(tr("Keep"), m_keep);
    addRow(tr("Frame size"), m_frameSize);
    for (int plane = 1; plane < maxPlanes; ++plane) {
        const QString number = QString::number(plane + 1);
        PlaneRow& row = m_planes[plane - 1];
        row.stride = byteField("stride" + number, tr("Stride of plane %1").arg(number),
                               [plane](Layout& layout) -> auto& { return layout.strides[plane]; });
        row.offset = byteField("offset" + number, tr("Bytes from the start of the frame to plane %1").arg(number),
                               [plane](Layout& layout) -> auto& { return layout.planeOffsets[plane]; });
        addRow(tr("Stride %1").arg(number), row.stride);
        addRow(tr("Offset %1").arg(number), row.offset);
    }
    addRow(tr("Rows"), m_rowOrder);
    addRow(tr("Bits, shift"), evenRowOf({m_bits, m_shift}));
    addRow(tr("Swap bits"), m_swapBits);
    addRow(tr("Reversed"), m_reordering);
    addRow(tr("Mosaic"), m_mosaic);
    addRow({}, evenRowOf({m_swapBytes, m_signed}));
    connect(&active, &ActiveDocument::changed, this, &LayoutPanel::refresh);
    refresh();
}

void LayoutPanel::edit(const std::function<void(Layout&)>& change, const QString& name) {
    document().reading().edit([&](Reading& reading) { change(reading.layout); }, name);
}

ValueField* LayoutPanel::byteField(const QString& name, const QString& description,
                                   const std::function<std::int64_t&(Layout&)>& member) {
    return ValueField::forInteger(name, description, 8, 0, maxByteCount, [this, name, member](std::int64_t value) {
        edit([&](Layout& layout) { member(layout) = value; }, name);
    });
}

ValueField* LayoutPanel::bitsField(const QString& name, const QString& description,
                                   std::optional<int> Corrections::* member) {
    return ValueField::forInteger(name, description, 2, 0, maxDepth, [this, name, member](std::int64_t value) {
        edit(
            [&](Layout& layout) {
                layout.corrections.*member = value != 0 ? std::optional(static_cast<int>(value)) : std::nullopt;
            },
            name);
    });
}

bool LayoutPanel::setSwappedBits(const QString& text) {
    const QStringList numbers = QString(text).replace(',', ' ').split(' ', Qt::SkipEmptyParts);
    std::vector<std::pair<int, int>> pairs;
    bool isValid = numbers.size() % 2 == 0;
    for (qsizetype index = 0; isValid && index < numbers.size(); index += 2) {
        bool secondIsValid = false;
        pairs.emplace_back(numbers[index].toInt(&isValid), numbers[index + 1].toInt(&secondIsValid));
        isValid = isValid && secondIsValid;
    }
    if (isValid) {
        edit([&](Layout& layout) { layout.corrections.swapBits = pairs; }, "swapBits");
    }
    return isValid;
}

bool LayoutPanel::setMosaic(const QString& text) {
    const Result<FilterPattern> mosaic = parseMosaic(text.toStdString());
    const bool isValid = mosaic || text.trimmed().isEmpty();
    if (isValid) {
        edit([&](Layout& layout) { layout.corrections.mosaic = mosaic ? std::optional(*mosaic) : std::nullopt; },
             "mosaic");
    }
    return isValid;
}

void LayoutPanel::refresh() {
    const ReadingModel& reading = document().reading();
    const Layout& layout = reading.draft().layout;
    const std::pair now(layout, reading.keep());
    if (m_shown == now) {
        return;
    }
    m_shown = now;
    const int planeCount = layout.format != nullptr ? layout.format->planeCount : 0;
    const Geometry geometry = measure(layout).value_or(Geometry{});
    setEnabled(planeCount > 0);
    m_keep->displayChoices(keepChoices, reading.keep());
    m_frameSize->display(ValueField::unlessZero(layout.frameSize), ValueField::unlessZero(geometry.frameBytes));
    for (int plane = 1; plane < maxPlanes; ++plane) {
        const PlaneRow& row = m_planes[plane - 1];
        showRow(row.stride, plane < planeCount);
        showRow(row.offset, plane < planeCount && layout.format->storage != PlaneStorage::InterleavedRows);
        row.stride->display(ValueField::unlessZero(layout.strides[plane]),
                            ValueField::unlessZero(geometry.planes[plane].stride));
        row.offset->display(ValueField::unlessZero(layout.planeOffsets[plane]),
                            ValueField::unlessZero(geometry.planes[plane].offset));
    }
    m_rowOrder->displayChoices(rowOrderChoices, layout.rowOrder);

    const Corrections& corrections = layout.corrections;
    m_swapBytes->setChecked(corrections.swapBytes);
    m_signed->setChecked(corrections.isSigned);
    m_bits->display(numberOrEmpty(corrections.bits),
                    geometry.format ? QString::number(geometry.format->toneDepth()) : QString());
    m_shift->display(numberOrEmpty(corrections.shift), "0");
    QStringList pairs;
    for (const auto& [first, second] : corrections.swapBits) {
        pairs << QString("%1,%2").arg(first).arg(second);
    }
    m_swapBits->display(pairs.join(' '), tr("none"));
    m_reordering->displayChoices(reorderingChoices, corrections.reordering);
    const bool isMosaic = planeCount > 0 && layout.format->family == Family::Bayer;
    showRow(m_mosaic, isMosaic || (planeCount > 0 && layout.format->family == Family::Luma));
    m_mosaic->display(corrections.mosaic ? toQt(corrections.mosaic->text()) : QString(),
                      isMosaic ? toQt(layout.format->filter.text()) : tr("none"));
}

} // namespace framescope::ui
