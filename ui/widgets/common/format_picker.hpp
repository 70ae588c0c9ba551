#pragma once

#include "ui/model/format_list.hpp"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QTreeView>

namespace framescope::ui {

/// Looks like a combo box, and opens a list of all formats that typing narrows.
class FormatPicker : public QComboBox {
    Q_OBJECT

public:
    FormatPicker(const QString& objectName, const QString& accessibleName);

    void display(const Format* format, bool offersCompressed = false);
    void showPopup() override;

signals:
    void chosen(const framescope::Format* format);
    void stepped(int steps);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void search(const QString& query);
    void choose(const QModelIndex& index);

    const Format* m_format = nullptr;
    bool m_offersCompressed = false;
    FormatList m_formats;
    QFrame* m_popup;
    QLineEdit* m_search;
    QTreeView* m_list;
    QLabel* m_note;
};

} // namespace framescope::ui
