#pragma once

#include "ui/model/active_document.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/value_field.hpp"
#include "ui/widgets/panels/form_panel.hpp"

#include <QCheckBox>

namespace framescope::ui {

/// The parts of the layout that the top bar leaves out: frame size, later planes, row order and corrections.
class LayoutPanel : public FormPanel {
    Q_OBJECT

public:
    explicit LayoutPanel(ActiveDocument& active);

private:
    struct PlaneRow {
        ValueField* stride = nullptr;
        ValueField* offset = nullptr;
    };

    void edit(const std::function<void(Layout&)>& change, const QString& name = {});
    ValueField* byteField(const QString& name, const QString& description,
                          const std::function<std::int64_t&(Layout&)>& member);
    ValueField* bitsField(const QString& name, const QString& description, std::optional<int> Corrections::* member);
    bool setSwappedBits(const QString& text);
    bool setMosaic(const QString& text);
    void refresh();

    ChoiceBox* m_keep;
    ValueField* m_frameSize;
    std::array<PlaneRow, maxPlanes - 1> m_planes;
    ChoiceBox* m_rowOrder;
    QCheckBox* m_swapBytes;
    QCheckBox* m_signed;
    ValueField* m_bits;
    ValueField* m_shift;
    ValueField* m_swapBits;
    ChoiceBox* m_reordering;
    ValueField* m_mosaic;
    std::optional<std::pair<Layout, Keep>> m_shown;
};

} // namespace framescope::ui
