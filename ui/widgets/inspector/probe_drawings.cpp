#include "ui/widgets/inspector/probe_drawings.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"

#include <numeric>

namespace framescope::ui {
namespace {

constexpr int bracketWidth = 4;

class GroupDrawer {
public:
    GroupDrawer(ByteOrder order, int addressDigits, const DrawingMetrics& metrics)
        : m_order(order), m_metrics(&metrics),
          m_addressWidth(metrics.widthOf(QString(std::max(addressDigits, 4), '0'), Caption::Style::DimMono)),
          m_cellsLeft(m_addressWidth + bracketWidth + metrics.gap),
          m_hexLeft(m_cellsLeft + (8 * metrics.cell.width()) + 3),
          m_width(m_hexLeft + metrics.widthOf("00", Caption::Style::Mono) + 1) {}

    Drawing draw(const Probe& probe) {
        addHeading();
        for (const ProbedGroup& group : probe.groups) {
            if (probe.groups.size() > 1) {
                addLine(QObject::tr("Plane %1").arg(group.plane + 1), 0, Caption::Style::Dim);
            }
            addGroup(group);
        }
        m_drawing.size = {m_width, m_top};
        return m_drawing;
    }

private:
    void addHeading() {
        const int height = m_metrics->smallLine + 2;
        m_drawing.captions.append({.rect = {0, 0, m_addressWidth, height},
                                   .text = QObject::tr("byte"),
                                   .style = Caption::Style::Small,
                                   .alignment = Qt::AlignRight});
        for (int bit = 7; bit >= 0; --bit) {
            const QRect column(m_cellsLeft + ((7 - bit) * m_metrics->cell.width()), 0, m_metrics->cell.width(), height);
            m_drawing.captions.append({.rect = column,
                                       .text = QString::number(bit),
                                       .style = Caption::Style::Small,
                                       .alignment = Qt::AlignHCenter});
        }
        m_top = height;
    }

    void addLine(const QString& text, int left, Caption::Style style) {
        m_drawing.captions.append(
            {.rect = {left, m_top, m_width - left, m_metrics->line + 2}, .text = text, .style = style});
        m_top += m_metrics->line + 2;
    }

    void addGroup(const ProbedGroup& group) {
        for (int first = 0; first < std::ssize(group.bytes); first += group.wordBytes) {
            const int wordTop = m_top;
            QString word = "0x";
            for (int index = first; index < first + group.wordBytes; ++index) {
                addByte(group, group.bytes[m_order == ByteOrder::Word ? group.wordOrder[index] : index]);
                word += hexOf(group.bytes[group.wordOrder[index]]);
            }
            if (group.wordBytes == 1) {
                continue;
            }
            const int inset = m_metrics->cell.height() / 4;
            m_drawing.brackets.append(
                {m_cellsLeft - bracketWidth - 2, wordTop + inset, bracketWidth, m_top - wordTop - (2 * inset)});
            constexpr int longestWordShown = 8;
            if (m_order == ByteOrder::Word && group.wordBytes <= longestWordShown) {
                addLine(QObject::tr("word %1").arg(word), m_cellsLeft, Caption::Style::DimMono);
            }
            m_top += 2;
        }
    }

    static QString hexOf(const ProbedByte& byte) {
        return byte.value ? toQt(fmt::format("{:02X}", *byte.value)) : "??";
    }

    void addByte(const ProbedGroup& group, const ProbedByte& byte) {
        const QSize size = m_metrics->cell;
        const Caption::Style style = byte.ownBits != 0 ? Caption::Style::Mono : Caption::Style::DimMono;
        m_drawing.captions.append({.rect = {0, m_top, m_addressWidth, size.height()},
                                   .text = QString::number(byte.position),
                                   .style = style,
                                   .alignment = Qt::AlignRight});
        m_drawing.captions.append(
            {.rect = {m_hexLeft, m_top, m_width - m_hexLeft, size.height()}, .text = hexOf(byte), .style = style});
        for (int bit = 7; bit >= 0; --bit) {
            const BitRole& role = byte.roles[bit];
            const std::optional<bool> value =
                byte.value ? std::optional(((*byte.value >> bit) & 1) != 0) : std::nullopt;
            BitCell cell = cellFor(role, {QPoint(m_cellsLeft + ((7 - bit) * size.width()), m_top), size}, value);
            if (!value) {
                cell.look = BitCell::Look::Missing;
                cell.value = "?";
            } else if (!role.isPadding() && ((byte.ownBits >> bit) & 1) == 0) {
                cell.look = BitCell::Look::Faint;
            }
            cell.key = (8 * byte.position) + bit;
            cell.tip = QObject::tr("Byte %1 (0x%2), bit %3: %4")
                           .arg(byte.position)
                           .arg(QString::number(byte.position, 16).toUpper())
                           .arg(bit)
                           .arg(describeRole(role, group.firstX));
            m_drawing.cells.append(cell);
        }
        m_top += size.height();
    }

    ByteOrder m_order;
    const DrawingMetrics* m_metrics;
    int m_addressWidth;
    int m_cellsLeft;
    int m_hexLeft;
    int m_width;
    int m_top = 0;
    Drawing m_drawing;
};

/// Returns the height used.
int addComponent(Drawing& drawing, const ProbedComponent& component, int top, int width,
                 const DrawingMetrics& metrics) {
    const int nameWidth = metrics.widthOf("Cb", Caption::Style::Bold) + metrics.gap;
    const int decimalWidth =
        metrics.widthOf(component.depth > 13 ? "00000" : "0000", Caption::Style::Bold) + metrics.gap;
    const int hexWidth =
        metrics.widthOf(component.depth > 12 ? "0x0000" : "0x000", Caption::Style::DimMono) + metrics.gap;
    const int runGap = 4;
    const int room =
        width - nameWidth - decimalWidth - hexWidth - (runGap * static_cast<int>(component.runs.size() - 1));
    const QSize size(std::min(metrics.line + 4, room / component.depth), metrics.line + 8);

    drawing.captions.append({.rect = {0, top, nameWidth, size.height()},
                             .text = componentLabel(component.component),
                             .style = Caption::Style::Bold});
    int left = nameWidth;
    for (const BitRun& run : component.runs) {
        for (int bit = run.lowBitInValue + run.length - 1; bit >= run.lowBitInValue; --bit) {
            const BitPlace& place = component.bits[bit];
            drawing.cells.append({.rect = {QPoint(left, top), size},
                                  .value = component.value ? QString::number((*component.value >> bit) & 1) : "?",
                                  .component = component.component,
                                  .look = component.value ? BitCell::Look::Strong : BitCell::Look::Missing,
                                  .key = (8 * place.byte) + place.bit,
                                  .tip = QObject::tr("Bit %1 of %2, from byte %3, bit %4")
                                             .arg(bit)
                                             .arg(componentLabel(component.component))
                                             .arg(place.byte)
                                             .arg(place.bit)});
            left += size.width();
        }
        left += runGap;
    }
    drawing.captions.append({.rect = {0, top, width - decimalWidth, size.height()},
                             .text = toQt(component.hex()),
                             .style = Caption::Style::DimMono,
                             .alignment = Qt::AlignRight});
    drawing.captions.append({.rect = {0, top, width - 1, size.height()},
                             .text = component.value ? QString::number(*component.value) : QObject::tr("missing"),
                             .style = Caption::Style::Bold,
                             .alignment = Qt::AlignRight});
    return size.height() + 3;
}

} // namespace

Drawing drawGroups(const Probe& probe, ByteOrder order, int addressDigits, const DrawingMetrics& metrics) {
    return GroupDrawer(order, addressDigits, metrics).draw(probe);
}

Drawing drawAssembly(const Probe& probe, int width, const DrawingMetrics& metrics) {
    Drawing drawing;
    int top = 0;
    for (const ProbedComponent& component : probe.components) {
        top += addComponent(drawing, component, top, width, metrics);
    }
    drawing.size = {width, top};
    return drawing;
}

} // namespace framescope::ui
