#include "ui/widgets/tools/layout_drawing.hpp"

#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/relation.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBuffer>
#include <QFontInfo>
#include <QPainter>
#include <QSvgGenerator>

namespace framescope::ui {
namespace {

constexpr int exportMargin = 12;

class SheetDrawer {
public:
    SheetDrawer(const LayoutStudy::Sheet& sheet, const DrawingMetrics& metrics)
        : m_sheet(&sheet), m_metrics(&metrics),
          m_addressWidth(metrics.widthOf("00", Caption::Style::DimMono) + metrics.gap),
          m_columnWidth(m_addressWidth + (8 * metrics.cell.width())),
          m_pitch(m_columnWidth +
                  (sheet.columns.size() < LayoutStudy::mostFormats ? 3 * metrics.line : metrics.gap * 2)),
          m_width((static_cast<int>(sheet.columns.size() - 1) * m_pitch) + m_columnWidth) {}

    Drawing draw() {
        int top = 0;
        for (const LayoutStudy::Column& column : std::span(m_sheet->columns).subspan(1)) {
            top = addText(toQt(relationOf(*m_sheet->columns.front().format, *column.format).sentence), 0, top, m_width,
                          Caption::Style::Bold);
        }
        top = addText(legend(), 0, top, m_width, Caption::Style::Dim);
        // Each part starts at the same height in every column.
        for (const auto part : {&SheetDrawer::addFacts, &SheetDrawer::addPlanes, &SheetDrawer::addBits}) {
            const int partTop = top + m_metrics->gap;
            for (std::size_t index = 0; index < m_sheet->columns.size(); ++index) {
                top = std::max(top, (this->*part)(m_sheet->columns[index], static_cast<int>(index) * m_pitch, partTop));
            }
        }
        m_drawing.size = {m_width, top};
        return m_drawing;
    }

private:
    [[nodiscard]] QString legend() const {
        QString values = QObject::tr("The values are of the chosen colour.");
        if (const std::optional<QPoint>& first = m_sheet->firstPixel) {
            values = QObject::tr("The values are those of pixel %1, %2 (strong) and its neighbours.")
                         .arg(first->x() + m_sheet->ownPixel)
                         .arg(first->y());
        }
        if (m_sheet->columns.size() == 1) {
            return {};
        }
        const QString reference = toQt(m_sheet->columns.front().format->name);
        return sentences(
            {values, QObject::tr("A bit with a marked corner means something else in %1.").arg(reference)});
    }

    /// Wrapped to the width. Like the functions below, it returns its bottom.
    int addText(const QString& text, int left, int top, int width, Caption::Style style) {
        QStringList lines;
        for (const QString& word : text.split(' ', Qt::SkipEmptyParts)) {
            if (lines.isEmpty() || m_metrics->widthOf(lines.last() + ' ' + word, style) > width) {
                lines << word;
            } else {
                lines.last() += ' ' + word;
            }
        }
        for (const QString& line : std::as_const(lines)) {
            m_drawing.captions.append({.rect = {left, top, width, m_metrics->line + 2}, .text = line, .style = style});
            top += m_metrics->line + 2;
        }
        return top;
    }

    int addFacts(const LayoutStudy::Column& column, int left, int top) {
        const Format& format = *column.format;
        top = addText(toQt(nameWithFourcc(format)), left, top + m_metrics->gap, m_columnWidth, Caption::Style::Bold);
        for (const std::string& fact :
             {fmt::format("{}; {:.4g} bits a pixel", summaryOf(format), format.bitsPerPixel()), groupSummaryOf(format),
              fmt::format("At {}: {}", toText(m_sheet->frameSize), sizeSummaryOf(format, m_sheet->frameSize))}) {
            top = addText(toQt(fact), left, top, m_columnWidth, Caption::Style::Plain);
        }
        const std::vector<std::string> aliases = aliasListOf(format);
        top = addText(aliases.empty() ? QObject::tr("No name in DRM, libcamera, FFmpeg or GStreamer")
                                      : toQt(joined(aliases, ", ")),
                      left, top, m_columnWidth, Caption::Style::Dim);
        return addText(toQt(caveatOf(format)), left, top, m_columnWidth, Caption::Style::Dim);
    }

    /// The frame as a bar: each plane is as wide as its share of the bytes, and is striped by its components.
    int addPlanes(const LayoutStudy::Column& column, int left, int top) {
        const Format& format = *column.format;
        const int height = m_metrics->line + 4;
        double start = 0;
        for (int index = 0; index < format.planeCount; ++index) {
            const Plane& plane = format.planeSlots[index];
            const double share =
                8.0 * plane.groupBytes / (plane.groupPixels * plane.rowsServed) / format.bitsPerPixel();
            const QRect box(left + qRound(start * m_columnWidth), top, qRound(share * m_columnWidth) - 2, height);
            std::vector<Component> components = format.namedComponents();
            std::erase_if(components, [&](Component component) {
                return format.family != Family::Bayer && plane.find(component) == nullptr;
            });
            const int partWidth = box.width() / static_cast<int>(components.size());
            for (int part = 0; part < std::ssize(components); ++part) {
                m_drawing.cells.append(
                    {.rect = {box.left() + (part * partWidth), top, partWidth + 2, height},
                     .label = toQt(nameOf(components[part])),
                     .component = components[part],
                     .look = BitCell::Look::Faint,
                     .tip = QObject::tr("Plane %1: %2% of the frame").arg(index + 1).arg(qRound(100 * share))});
            }
            const QString name = components.size() > 1 ? QObject::tr("plane %1, interleaved") : QObject::tr("plane %1");
            const bool fits = m_metrics->widthOf(name, Caption::Style::Small) <= box.width();
            m_drawing.captions.append({.rect = box.translated(0, height - 3),
                                       .text = (fits ? name : "%1").arg(index + 1),
                                       .style = Caption::Style::Small,
                                       .alignment = Qt::AlignHCenter});
            start += share;
        }
        return top + height + m_metrics->smallLine + 2;
    }

    int addBits(const LayoutStudy::Column& column, int left, int top) {
        const QSize size = m_metrics->cell;
        for (std::size_t index = 0; index < column.bytes.size(); ++index) {
            const DiagramByte& byte = column.bytes[index];
            if (byte.plane > 0 && byte.plane != column.bytes[index - 1].plane) {
                top =
                    addText(QObject::tr("Plane %1").arg(byte.plane + 1), left, top, m_columnWidth, Caption::Style::Dim);
            }
            m_drawing.captions.append({.rect = {left, top, m_addressWidth - m_metrics->gap, size.height()},
                                       .text = QString::number(byte.offset),
                                       .style = Caption::Style::DimMono,
                                       .alignment = Qt::AlignRight});
            for (int bit = 7; bit >= 0; --bit) {
                const std::optional<std::uint8_t> value = column.values[index];
                BitCell cell =
                    cellFor(byte.roles[bit], {QPoint(left + m_addressWidth + ((7 - bit) * size.width()), top), size},
                            value ? std::optional(((*value >> bit) & 1) != 0) : std::nullopt);
                describeCell(cell, *column.format, byte, bit);
                m_drawing.cells.append(cell);
            }
            top += size.height();
        }
        return top;
    }

    void describeCell(BitCell& cell, const Format& format, const DiagramByte& byte, int bit) const {
        const BitRole& role = byte.roles[bit];
        cell.isMarked = differsFrom(m_sheet->columns.front().bytes, byte, bit);
        cell.tip = QObject::tr("Byte %1, bit %2: %3")
                       .arg(byte.offset)
                       .arg(bit)
                       .arg(describeRole(role, m_sheet->firstPixel.value_or(QPoint()).x()));
        if (role.isPadding()) {
            return;
        }
        // A subsampled value is the same as that of its first pixel in a format that is not.
        cell.key = (((static_cast<qint64>(role.component) << 8) | role.pixel) << 8) |
                   (format.depthOf(role.component) - 1 - role.bit);
        const int distance = m_sheet->ownPixel - role.pixel;
        if (m_sheet->firstPixel && (distance < 0 || distance >= format.shapeOf(role.component).pixelsServed)) {
            cell.look = BitCell::Look::Faint;
        }
    }

    const LayoutStudy::Sheet* m_sheet;
    const DrawingMetrics* m_metrics;
    int m_addressWidth;
    int m_columnWidth;
    int m_pitch;
    int m_width;
    Drawing m_drawing;
};

QSize exportSize(const Drawing& drawing) {
    return drawing.size + QSize(2 * exportMargin, 2 * exportMargin);
}

void paintForExport(QPaintDevice& device, const Drawing& drawing, const QFont& font) {
    QPainter painter(&device);
    painter.fillRect(QRect({}, exportSize(drawing)), Qt::white);
    painter.translate(exportMargin, exportMargin);
    // In pixels, so that the text keeps its size against the cells at any resolution.
    paintDrawing(painter, drawing, scaledFont(font, 1), paletteOf(Theme::Light));
}

} // namespace

Drawing drawLayouts(const LayoutStudy::Sheet& sheet, const DrawingMetrics& metrics) {
    return sheet.columns.empty() ? Drawing() : SheetDrawer(sheet, metrics).draw();
}

QByteArray drawingAsSvg(const Drawing& drawing, const QFont& font) {
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setSize(exportSize(drawing));
    generator.setViewBox(QRect({}, exportSize(drawing)));
    generator.setTitle(QObject::tr("Pixel format layouts"));
    generator.setDescription(QObject::tr("Drawn by framescope"));
    paintForExport(generator, drawing, font);
    return buffer.data();
}

QByteArray drawingAsPng(const Drawing& drawing, const QFont& font) {
    constexpr int scale = 2;
    QImage image(exportSize(drawing) * scale, QImage::Format_RGB32);
    image.setDevicePixelRatio(scale);
    paintForExport(image, drawing, font);
    QBuffer buffer;
    image.save(&buffer, "PNG");
    return buffer.data();
}

} // namespace framescope::ui
