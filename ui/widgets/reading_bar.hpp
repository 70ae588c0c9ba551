#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/comparison_model.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/commands/menus.hpp"
#include "ui/widgets/common/format_picker.hpp"
#include "ui/widgets/common/value_field.hpp"

#include <QLabel>
#include <QToolBar>

namespace framescope::ui {

/// The top bar: open a source, switch its format, edit its size, stride and offset.
class ReadingBar : public QToolBar {
    Q_OBJECT

public:
    ReadingBar(ActiveDocument& active, const ComparisonModel& comparison, Actions& actions, const SharedMenus& menus);

private:
    ValueField* addField(const QString& name, const QString& description, int digits,
                         const std::function<void(Layout&, std::int64_t)>& set);
    QLabel* addLabel(const QString& text);
    void refresh();

    ActiveDocument* m_active;
    const ComparisonModel* m_comparison;
    FormatPicker* m_format;
    QLabel* m_formatLabel = nullptr;
    ValueField* m_width = nullptr;
    ValueField* m_height = nullptr;
    ValueField* m_stride = nullptr;
    ValueField* m_offset = nullptr;
};

} // namespace framescope::ui
