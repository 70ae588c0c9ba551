#include "ui/widgets/tools/guess_strip.hpp"

#include "core/store/arguments.hpp"
#include "ui/model/sources/guesses.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QPainter>
#include <QScrollBar>

namespace framescope::ui {
namespace {

/// All of one size, so that their captions line up, and not tinted when selected.
QIcon iconFor(const QImage& thumbnail) {
    QPixmap box(GuessedReading::thumbnailSize * thumbnail.devicePixelRatio());
    box.setDevicePixelRatio(thumbnail.devicePixelRatio());
    box.fill(Qt::transparent);
    const QSizeF spare = box.deviceIndependentSize() - thumbnail.deviceIndependentSize();
    QPainter(&box).drawImage(QPointF(spare.width() / 2, spare.height()), thumbnail);
    QIcon icon(box);
    icon.addPixmap(box, QIcon::Selected);
    return icon;
}

} // namespace

GuessStrip::GuessStrip(ActiveDocument& active, const ViewOptions& options) : m_active(&active), m_options(&options) {
    setObjectName("guesses");
    setAccessibleName(tr("Guesses at the format and the size"));
    setViewMode(QListView::IconMode);
    setMovement(QListView::Static);
    setWrapping(false);
    setFocusPolicy(Qt::TabFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setIconSize(GuessedReading::thumbnailSize);
    setGridSize(GuessedReading::thumbnailSize + QSize(24, (2 * fontMetrics().height()) + 10));
    setFixedHeight(gridSize().height() + horizontalScrollBar()->sizeHint().height() + (2 * frameWidth()));
    connect(this, &QListView::clicked, this, &GuessStrip::adopt);
    connect(this, &QListView::activated, this, &GuessStrip::adopt);
    connect(m_active, &ActiveDocument::sourceChanged, this, &GuessStrip::refresh);
    connect(m_options, &ViewOptions::changed, this, &GuessStrip::refresh);
    connect(m_active, &ActiveDocument::changed, this, &GuessStrip::markCurrent);
    refresh();
}

void GuessStrip::refresh() {
    clear();
    for (const GuessedReading& guess : m_active->source().guesses()) {
        const Layout& layout = guess.reading.layout;
        auto* item = new QListWidgetItem(iconFor(guess.thumbnail),
                                         QString("%1, %2%\n%3")
                                             .arg(toQt(layout.format->name))
                                             .arg(qRound(100 * guess.confidence))
                                             .arg(toQt(toText(layout.size))),
                                         this);
        item->setToolTip(plainToolTip(toQt(shellLine(argumentsFor(guess.reading)))));
    }
    // A tool needs the room.
    setHidden(count() == 0 || m_options->tool() != ViewOptions::Tool::None);
    markCurrent();
}

void GuessStrip::markCurrent() {
    const std::vector<GuessedReading>& guesses = m_active->source().guesses();
    const auto current = std::ranges::find(guesses, m_active->reading().draft(), &GuessedReading::reading);
    setCurrentRow(current != guesses.end() ? static_cast<int>(current - guesses.begin()) : -1);
}

void GuessStrip::adopt(const QModelIndex& index) {
    const std::vector<GuessedReading>& guesses = m_active->source().guesses();
    if (index.row() >= 0 && index.row() < std::ssize(guesses)) {
        m_active->reading().edit([&](Reading& reading) { reading = guesses[index.row()].reading; });
    }
}

} // namespace framescope::ui
