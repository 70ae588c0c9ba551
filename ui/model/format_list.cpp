#include "ui/model/format_list.hpp"

#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "ui/model/strings.hpp"

#include <QFont>

namespace framescope::ui {

void FormatList::search(const QString& query, bool withCompressed) {
    const QStringList words =
        QString(query).remove("V4L2_PIX_FMT_", Qt::CaseInsensitive).split(' ', Qt::SkipEmptyParts);
    const Format* exact = findFormat(query.toStdString()).value_or(nullptr);
    beginResetModel();
    m_rows.clear();
    addMatches(allFormats(), words, exact);
    if (withCompressed) {
        addMatches(compressedFormats(), words, exact);
    }
    m_bestRow = bestRowFor(query, exact);
    endResetModel();
}

void FormatList::addMatches(std::span<const Format> table, const QStringList& words, const Format* exact) {
    for (const Format& format : table) {
        const QString haystack = toQt(fmt::format("{} {} {}", joined(searchNamesOf(format), " "),
                                                  choiceFor(familyChoices, format.family).label, summaryOf(format)));
        const auto occurs = [&](const QString& word) { return haystack.contains(word, Qt::CaseInsensitive); };
        if (&format != exact && !std::ranges::all_of(words, occurs)) {
            continue;
        }
        if (m_rows.empty() || m_rows.back().family != format.family) {
            m_rows.push_back({.format = nullptr, .family = format.family});
        }
        m_rows.push_back({.format = &format, .family = format.family});
    }
}

int FormatList::bestRowFor(const QString& query, const Format* exact) const {
    const int exactRow = rowOf(exact);
    if (exactRow >= 0 || m_rows.empty()) {
        return exactRow;
    }
    const auto named = std::ranges::find_if(m_rows, [&](const Row& row) {
        return row.format != nullptr && toQt(row.format->name).startsWith(query.trimmed(), Qt::CaseInsensitive);
    });
    constexpr int firstUnderHeading = 1;
    return named != m_rows.end() ? static_cast<int>(named - m_rows.begin()) : firstUnderHeading;
}

const Format* FormatList::formatAt(int row) const {
    return row >= 0 && row < std::ssize(m_rows) ? m_rows[row].format : nullptr;
}

int FormatList::rowOf(const Format* format) const {
    const auto found = std::ranges::find(m_rows, format, &Row::format);
    return format != nullptr && found != m_rows.end() ? static_cast<int>(found - m_rows.begin()) : -1;
}

int FormatList::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

QVariant FormatList::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const auto& [format, family] = m_rows[index.row()];
    if (role == Qt::FontRole && format == nullptr) {
        QFont heading;
        heading.setBold(true);
        return heading;
    }
    if (role != Qt::DisplayRole) {
        return {};
    }
    if (format == nullptr) {
        return index.column() == Name ? toQt(choiceFor(familyChoices, family).label) : QString();
    }
    if (index.column() == Name) {
        return "  " + toQt(format->name);
    }
    return toQt(index.column() == Fourcc ? fourccLabel(format->fourcc) : summaryOf(*format));
}

Qt::ItemFlags FormatList::flags(const QModelIndex& index) const {
    return formatAt(index.row()) != nullptr ? Qt::ItemIsEnabled | Qt::ItemIsSelectable : Qt::NoItemFlags;
}

} // namespace framescope::ui
