#include "ui/widgets/tools/gallery_page.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>
#include <QPainter>
#include <QStyledItemDelegate>

namespace framescope::ui {
namespace {

constexpr int tilePadding = 5;

class TileDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return GalleryModel::thumbnailSize +
               QSize(2 * tilePadding, (2 * tilePadding) + (2 * option.fontMetrics.height()));
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QColor base = option.palette.color(QPalette::Base);
        if (option.state.testAnyFlags(QStyle::State_Selected | QStyle::State_MouseOver)) {
            painter->fillRect(option.rect, mixed(base, option.palette.color(QPalette::Highlight),
                                                 option.state.testFlag(QStyle::State_Selected) ? 0.45 : 0.2));
        }
        const QRect box(option.rect.topLeft() + QPoint(tilePadding, tilePadding), GalleryModel::thumbnailSize);
        const auto image = index.data(Qt::DecorationRole).value<QImage>();
        if (image.isNull()) {
            painter->fillRect(box, mixed(base, option.palette.color(QPalette::Text), 0.08));
        } else {
            const QSize size = image.deviceIndependentSize().toSize();
            painter->drawImage(box.topLeft() + QPoint((box.width() - size.width()) / 2, box.height() - size.height()),
                               image);
        }
        const QString names = index.data().toString();
        QRect line(box.left(), box.bottom() + 3, box.width(), option.fontMetrics.height());
        painter->save();
        painter->setPen(option.palette.color(QPalette::Text));
        painter->setFont(boldFont(option.font));
        painter->drawText(line, Qt::AlignHCenter, names.section(", ", 0, 0));
        line.translate(0, line.height());
        painter->setPen(dimTextColour(option.palette));
        painter->setFont(option.font);
        painter->drawText(line, Qt::AlignHCenter,
                          option.fontMetrics.elidedText(names.section(", ", 1), Qt::ElideRight, line.width()));
        painter->restore();
    }
};

} // namespace

GalleryPage::GalleryPage(GalleryModel& gallery, ActiveDocument& active, ViewOptions& options)
    : m_gallery(&gallery), m_active(&active), m_options(&options),
      m_keep(new ChoiceBox("galleryKeep", tr("What stays the same in every tile"),
                           [this](qint64 keep) { m_active->reading().setKeep(static_cast<Keep>(keep)); })),
      m_list(new QListView) {
    m_list->setObjectName("gallery");
    m_list->setAccessibleName(tr("The same bytes as other formats"));
    m_list->setModel(m_gallery);
    m_list->setItemDelegate(new TileDelegate(m_list));
    m_list->setViewMode(QListView::IconMode);
    m_list->setMovement(QListView::Static);
    m_list->setResizeMode(QListView::Adjust);
    m_list->setUniformItemSizes(true);
    m_list->setMouseTracking(true);
    auto* column = new QVBoxLayout(this);
    column->addWidget(rowOf(
        {plainLabel(tr("The same bytes read as every format that they could fill. Click the one that looks right.")),
         plainLabel(tr("Keep")), m_keep}));
    column->addWidget(m_list);
    connect(m_list, &QListView::clicked, this, &GalleryPage::adopt);
    connect(m_list, &QListView::activated, this, &GalleryPage::adopt);
    connect(m_gallery, &GalleryModel::modelReset, this, &GalleryPage::markCurrent);
    connect(m_active, &ActiveDocument::changed, this,
            [this] { m_keep->displayChoices(keepChoices, m_active->reading().keep()); });
}

void GalleryPage::showEvent(QShowEvent* /*event*/) {
    m_gallery->follow(&m_active->document(), devicePixelRatioF());
}

void GalleryPage::hideEvent(QHideEvent* /*event*/) {
    m_gallery->follow(nullptr);
}

void GalleryPage::markCurrent() {
    const std::vector<GalleryModel::Tile>& tiles = m_gallery->tiles();
    const Format* current = m_active->reading().draft().layout.format;
    const auto tile = std::ranges::find_if(
        tiles, [&](const GalleryModel::Tile& each) { return std::ranges::count(each.formats, current) != 0; });
    m_list->setCurrentIndex(m_gallery->index(static_cast<int>(tile - tiles.begin())));
}

void GalleryPage::adopt(const QModelIndex& index) {
    const std::vector<GalleryModel::Tile>& tiles = m_gallery->tiles();
    if (index.row() >= 0 && index.row() < std::ssize(tiles)) {
        m_active->reading().reinterpretAs(*tiles[index.row()].formats.front());
        m_options->show(ViewOptions::Page::Picture);
    }
}

} // namespace framescope::ui
