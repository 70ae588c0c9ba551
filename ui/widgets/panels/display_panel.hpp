#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/display_model.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/value_field.hpp"
#include "ui/widgets/panels/form_panel.hpp"

#include <QCheckBox>

namespace framescope::ui {

/// How values become colours. Only the settings that apply to the format on screen are shown.
class DisplayPanel : public FormPanel {
    Q_OBJECT

public:
    DisplayPanel(ActiveDocument& active, DisplayModel& displayModel, Actions& actions);

private:
    template <class Value>
    ChoiceBox* colorimetryBox(const QString& name, const QString& description,
                              std::optional<Value> Colorimetry::* member);
    template <class Value>
    ChoiceBox* displayBox(const QString& name, const QString& description, Value Display::* member);
    ValueField* levelField(const QString& name, const QString& description, int Levels::* member);
    ValueField* factorField(const QString& name, const QString& description, double Display::* member);
    void edit(const std::function<void(Display&)>& change);
    void refresh();
    void showColorimetry(const Picture& picture);

    DisplayModel* m_display;
    ChoiceBox* m_matrix;
    ChoiceBox* m_range;
    ChoiceBox* m_hueRange;
    ChoiceBox* m_solo;
    ChoiceBox* m_bit;
    ChoiceBox* m_colourMap;
    ChoiceBox* m_bayerView;
    ValueField* m_black;
    ValueField* m_white;
    ValueField* m_redGain;
    ValueField* m_blueGain;
    QWidget* m_gains;
    ValueField* m_gamma;
    QCheckBox* m_alpha;
    QCheckBox* m_smoothChroma;
};

} // namespace framescope::ui
