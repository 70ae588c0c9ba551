#include "ui/widgets/tools/route_view.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>
#include <QPainter>

namespace framescope::ui {
namespace {

/// Its accessible name says what is drawn.
class LinkArrow final : public QWidget {
public:
    LinkArrow(QString fault, bool isEnabled) : m_fault(std::move(fault)), m_isEnabled(isEnabled) {
        setObjectName(m_fault.isEmpty() ? "link" : "badLink");
        setAccessibleName(m_fault.isEmpty() ? tr("A sound link") : m_fault);
        const int line = fontMetrics().height();
        setMinimumSize((4 * line) + QFontMetrics(boldFont(font())).horizontalAdvance(m_fault),
                       m_fault.isEmpty() ? 3 * line / 2 : 5 * line / 2);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const bool isBad = !m_fault.isEmpty();
        const QColor colour = isBad ? noticeColour(Notice::Level::Error) : dimTextColour(palette());
        const double line = fontMetrics().height();
        const double x = 2 * line;
        const double head = line / 2;
        painter.setPen(QPen(colour, 2, m_isEnabled ? Qt::SolidLine : Qt::DotLine));
        painter.drawLine(QPointF(x, 0), QPointF(x, height() - head));
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        painter.drawPolygon(QPolygonF({{x - (head * 0.7), height() - head},
                                       {x + (head * 0.7), height() - head},
                                       {x, static_cast<double>(height())}}));
        if (!isBad) {
            return;
        }
        // The cross says it without the colour.
        const QPointF centre(x, (height() - head) / 2);
        painter.setPen(QPen(colour, 3, Qt::SolidLine, Qt::RoundCap));
        const double arm = 0.35 * line;
        painter.drawLine(centre + QPointF(-arm, -arm), centre + QPointF(arm, arm));
        painter.drawLine(centre + QPointF(-arm, arm), centre + QPointF(arm, -arm));
        painter.setFont(boldFont(font()));
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(QRectF(x + line, 0, width(), height() - head), Qt::AlignVCenter, m_fault);
    }

private:
    QString m_fault;
    bool m_isEnabled;
};

QLabel* padLabel(const MediaGraph& graph, StreamId id) {
    const std::string format = graph.formatText(id);
    const std::string place =
        id.stream == 0 ? fmt::format("pad {}", id.pad.pad) : fmt::format("pad {}/{}", id.pad.pad, id.stream);
    const bool isNode = graph.entityOf(id.pad).isVideoNode();
    const QString shown = format.empty() ? QObject::tr("format not known") : toQt(format);
    QLabel* label = plainLabel(isNode ? shown : toQt(place) + "  " + shown, "pad");
    label->setFont(monoFont(label->font()));
    label->setEnabled(!format.empty());
    return label;
}

QWidget* entityBox(const MediaGraph& graph, std::optional<StreamId> sink, std::optional<StreamId> source) {
    const Entity& entity = graph.entityOf((sink ? *sink : source.value()).pad);
    auto* box = new QFrame;
    box->setObjectName("entity");
    box->setFrameShape(QFrame::StyledPanel);
    box->setBackgroundRole(QPalette::Base);
    box->setAutoFillBackground(true);
    QLabel* name = plainLabel(toQt(printable(entity.name)), "entityName");
    name->setFont(boldFont(box->font()));
    QLabel* node = plainLabel(toQt(printable(entity.node)));
    node->setForegroundRole(QPalette::PlaceholderText);
    auto* heading = new QHBoxLayout;
    heading->setSpacing(16);
    heading->addWidget(name, 1);
    heading->addWidget(node);
    auto* rows = new QVBoxLayout(box);
    rows->setContentsMargins(8, 4, 8, 4);
    rows->setSpacing(2);
    // Each pad is on the side of its link.
    if (sink) {
        rows->addWidget(padLabel(graph, *sink));
    }
    rows->addLayout(heading);
    if (source) {
        rows->addWidget(padLabel(graph, *source));
    }
    return box;
}

} // namespace

QWidget* routeView(const PipelineReview& review, const std::vector<Hop>& hops) {
    auto* view = new QWidget;
    view->setObjectName("route");
    auto* column = new QVBoxLayout(view);
    column->setContentsMargins({});
    column->setSpacing(0);
    std::optional<StreamId> sink;
    for (const Hop& hop : hops) {
        column->addWidget(entityBox(review.graph, sink, hop.source));
        column->addWidget(new LinkArrow(toQt(review.faultOfLink(hop.link)), review.graph.links[hop.link].isEnabled));
        sink = hop.sink;
    }
    column->addWidget(entityBox(review.graph, sink, std::nullopt));
    return view;
}

} // namespace framescope::ui
