#pragma once

#include "ui/model/strings.hpp"

#include <QComboBox>

#include <functional>

namespace framescope::ui {

/// A combo box that shows a model's choices, and reports only what the user picks.
class ChoiceBox : public QComboBox {
    Q_OBJECT

public:
    struct Item {
        QString label;
        qint64 value = 0;

        bool operator==(const Item&) const = default;
    };

    ChoiceBox(const QString& objectName, const QString& accessibleName, const std::function<void(qint64)>& choose);

    template <class Choices>
    static QList<Item> itemsOf(const Choices& choices) {
        QList<Item> items;
        for (const auto& choice : choices) {
            items.append({.label = toQt(choice.label), .value = static_cast<qint64>(choice.value)});
        }
        return items;
    }

    void display(const QList<Item>& items, qint64 current);

    template <class Choices, class Value>
    void displayChoices(const Choices& choices, Value current) {
        display(itemsOf(choices), static_cast<qint64>(current));
    }

protected:
    void wheelEvent(QWheelEvent* event) override;

private:
    QList<Item> m_items;
};

} // namespace framescope::ui
