#pragma once

#include "core/format/format.hpp"

#include <QAbstractTableModel>

namespace framescope::ui {

/// The formats that match a search, under a heading for each family.
class FormatList : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t { Name, Fourcc, Summary, ColumnCount };

    /// Every word must occur in one of a format's names, its family or its summary. With no query, the list has the
    /// `recent` formats, the user's own, and the usual ones.
    void search(const QString& query, bool withCompressed, const std::vector<const Format*>& recent = {});

    /// Null for a heading.
    [[nodiscard]] const Format* formatAt(int row) const;
    [[nodiscard]] int rowOf(const Format* format) const;
    /// The row of the format that the query names exactly, or else the first; -1 if there is none.
    [[nodiscard]] int bestRow() const { return m_bestRow; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : ColumnCount;
    }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;

private:
    struct Row {
        const Format* format = nullptr;
        QString heading;
    };

    void add(const Format& format, const QString& heading);
    [[nodiscard]] int bestRowFor(const QString& query, const Format* exact) const;

    std::vector<Row> m_rows;
    int m_bestRow = -1;
};

} // namespace framescope::ui
