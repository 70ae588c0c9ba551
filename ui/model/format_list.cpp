#include "ui/model/format_list.hpp"

#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"
#include "core/format/typed_formats.hpp"
#include "ui/model/strings.hpp"

#include <QFont>
#include <QHash>

namespace framescope::ui {
namespace {

QString wordsToFindItBy(const Format& format) {
    static QHash<const Format*, QString> known;
    QString& words = known[&format];
    if (words.isEmpty()) {
        words = toQt(fmt::format("{} {} {}", joined(searchNamesOf(format), " "),
                                 choiceFor(familyChoices, format.family).label, summaryOf(format)));
    }
    return words;
}

} // namespace

void FormatList::search(const QString& query, bool withCompressed, const std::vector<const Format*>& recent) {
    const QStringList words =
        QString(query).remove("V4L2_PIX_FMT_", Qt::CaseInsensitive).split(' ', Qt::SkipEmptyParts);
    const Format* exact = findFormat(query.toStdString()).value_or(nullptr);
    const auto matches = [&](const Format& format) {
        const auto occurs = [&](const QString& word) {
            return wordsToFindItBy(format).contains(word, Qt::CaseInsensitive);
        };
        return &format == exact || std::ranges::all_of(words, occurs);
    };
    beginResetModel();
    m_rows.clear();
    for (const Format* format : words.isEmpty() ? recent : std::vector<const Format*>()) {
        if (withCompressed || !format->isCompressed()) {
            add(*format, tr("Recent"));
        }
    }
    if (exact != nullptr && exact->name == exact->notation) {
        add(*exact, tr("As typed"));
    }
    for (const Format* format : usersFormats()) {
        if (matches(*format)) {
            add(*format, tr("Saved by you"));
        }
    }
    std::vector<const Format*> table = formatsByFamily();
    std::erase_if(table, [&](const Format* format) { return words.isEmpty() && !isUsual(*format); });
    for (const Format& format : withCompressed ? compressedFormats() : std::span<const Format>()) {
        table.push_back(&format);
    }
    for (const Format* format : table) {
        if (matches(*format)) {
            add(*format, toQt(choiceFor(familyChoices, format->family).label));
        }
    }
    m_bestRow = bestRowFor(query, exact);
    endResetModel();
}

void FormatList::add(const Format& format, const QString& heading) {
    if (m_rows.empty() || m_rows.back().heading != heading) {
        m_rows.push_back({.format = nullptr, .heading = heading});
    }
    m_rows.push_back({.format = &format, .heading = heading});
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
    const auto& [format, heading] = m_rows[index.row()];
    if (role == Qt::FontRole && format == nullptr) {
        QFont bold;
        bold.setBold(true);
        return bold;
    }
    if (role != Qt::DisplayRole) {
        return {};
    }
    if (format == nullptr) {
        return index.column() == Name ? heading : QString();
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
