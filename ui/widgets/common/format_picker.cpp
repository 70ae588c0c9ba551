#include "ui/widgets/common/format_picker.hpp"

#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QScreen>

namespace framescope::ui {
namespace {

/// From any picker, since the program started. The newest is first.
std::vector<const Format*>& recentlyChosen() {
    static std::vector<const Format*> formats;
    return formats;
}

void noteChosen(const Format* format) {
    constexpr std::size_t mostRecent = 5;
    std::vector<const Format*>& formats = recentlyChosen();
    std::erase(formats, format);
    formats.insert(formats.begin(), format);
    formats.resize(std::min(formats.size(), mostRecent));
}

} // namespace

FormatPicker::FormatPicker(const QString& objectName, const QString& accessibleName)
    : m_popup(new QFrame(this, Qt::Popup)), m_search(new QLineEdit), m_list(new QTreeView),
      m_note(wrappingLabel("formatNote")) {
    setObjectName(objectName);
    setAccessibleName(accessibleName);
    setFocusPolicy(Qt::TabFocus);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(9);
    addItem({});

    m_search->setObjectName("formatSearch");
    m_search->setAccessibleName(tr("Search formats"));
    m_search->setPlaceholderText(
        tr("Search all %1 formats by any project's name, or type a layout").arg(allFormats().size()));
    m_search->installEventFilter(this);
    m_list->setObjectName("formatList");
    m_list->setAccessibleName(tr("Formats"));
    m_list->setModel(&m_formats);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setFocusPolicy(Qt::NoFocus);
    m_popup->setFrameShape(QFrame::StyledPanel);
    auto* layout = new QVBoxLayout(m_popup);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->setSpacing(4);
    layout->addWidget(m_search);
    layout->addWidget(m_note);
    layout->addWidget(m_list);
    connect(m_search, &QLineEdit::textChanged, this, &FormatPicker::search);
    connect(m_list, &QTreeView::clicked, this, &FormatPicker::choose);
}

void FormatPicker::display(const Format* format, bool offersCompressed) {
    m_format = format;
    m_offersCompressed = offersCompressed;
    setItemText(0, format != nullptr ? toQt(format->name) : QString());
}

void FormatPicker::showPopup() {
    const int unit = fontMetrics().height();
    const QRect room = screen()->availableGeometry();
    QRect place(mapToGlobal(rect().bottomLeft()), QSize(33 * unit, 30 * unit).boundedTo(room.size()));
    place.moveRight(std::min(place.right(), room.right()));
    place.moveBottom(std::min(place.bottom(), room.bottom()));
    m_popup->setGeometry(place);
    m_popup->show();
    m_search->clear();
    m_search->setFocus();
    search({});
    m_list->setColumnWidth(FormatList::Name, 9 * unit);
    m_list->setColumnWidth(FormatList::Fourcc, 5 * unit);
}

void FormatPicker::search(const QString& query) {
    std::vector<const Format*> recent = recentlyChosen();
    // The list lacks a rare format until it is searched for.
    if (m_format != nullptr && !isUsual(*m_format) && !m_format->isCompressed() &&
        std::ranges::count(recent, m_format) == 0) {
        recent.insert(recent.begin(), m_format);
    }
    m_formats.search(query, m_offersCompressed, recent);
    const QModelIndex best = m_formats.index(query.isEmpty() ? m_formats.rowOf(m_format) : m_formats.bestRow(), 0);
    const Result<const Format*> named = findFormat(query.toStdString());
    const bool nothingMatches = !named && m_formats.bestRow() < 0;
    const std::string note = nothingMatches ? named.error().message : otherMeaningsOf(query.toStdString()).value_or("");
    setTextOrHide(m_note, toQt(note));
    m_list->setCurrentIndex(best);
    m_list->scrollTo(best, QAbstractItemView::PositionAtCenter);
}

void FormatPicker::choose(const QModelIndex& index) {
    if (const Format* format = m_formats.formatAt(index.row())) {
        m_popup->hide();
        noteChosen(format);
        emit chosen(format);
    }
}

bool FormatPicker::eventFilter(QObject* watched, QEvent* event) {
    if (watched != m_search || event->type() != QEvent::KeyPress) {
        return QComboBox::eventFilter(watched, event);
    }
    switch (static_cast<QKeyEvent*>(event)->key()) {
    case Qt::Key_Up:
    case Qt::Key_Down:
    case Qt::Key_PageUp:
    case Qt::Key_PageDown: QApplication::sendEvent(m_list, event); return true;
    case Qt::Key_Return:
    case Qt::Key_Enter: choose(m_list->currentIndex()); return true;
    case Qt::Key_Escape: m_popup->hide(); return true;
    default: return false;
    }
}

void FormatPicker::keyPressEvent(QKeyEvent* event) {
    if (event->modifiers() == Qt::NoModifier && (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down)) {
        emit stepped(event->key() == Qt::Key_Down ? 1 : -1);
    } else {
        QComboBox::keyPressEvent(event);
    }
}

void FormatPicker::wheelEvent(QWheelEvent* event) {
    const int steps = event->angleDelta().y() / QWheelEvent::DefaultDeltasPerStep;
    if (steps != 0) {
        emit stepped(-steps);
    }
}

} // namespace framescope::ui
