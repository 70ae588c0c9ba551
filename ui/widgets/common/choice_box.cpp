#include "ui/widgets/common/choice_box.hpp"

#include <QAbstractItemView>
#include <QWheelEvent>

namespace framescope::ui {

ChoiceBox::ChoiceBox(const QString& objectName, const QString& accessibleName,
                     const std::function<void(qint64)>& choose) {
    setObjectName(objectName);
    setAccessibleName(accessibleName);
    setFocusPolicy(Qt::TabFocus);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(6);
    setMaxVisibleItems(24);
    connect(this, &QComboBox::activated, this, [this, choose](int index) { choose(m_items[index].value); });
}

void ChoiceBox::display(const QList<Item>& items, qint64 current) {
    if (items != m_items) {
        m_items = items;
        clear();
        for (const Item& item : items) {
            addItem(item.label);
        }
        constexpr int scrollBarRoom = 32;
        view()->setMinimumWidth(view()->sizeHintForColumn(0) + scrollBarRoom);
    }
    const auto found = std::ranges::find(items, current, &Item::value);
    const int index = found != items.end() ? static_cast<int>(found - items.begin()) : -1;
    if (index != currentIndex() && !view()->isVisible()) {
        setCurrentIndex(index);
    }
}

void ChoiceBox::wheelEvent(QWheelEvent* event) {
    // Scrolling the panel must not change a setting on the way.
    event->ignore();
}

} // namespace framescope::ui
