#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/notice_board.hpp"
#include "ui/model/sources/camera_stream.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/format_picker.hpp"
#include "ui/widgets/common/value_field.hpp"
#include "ui/widgets/panels/form_panel.hpp"

#include <QLabel>
#include <QToolButton>

namespace framescope::ui {

/// What is open, and what it is asked to deliver: a camera's input, format, size and rate, or a pattern's format.
class SourcePanel : public FormPanel {
    Q_OBJECT

public:
    SourcePanel(ActiveDocument& active, NoticeBoard& notices, Actions& actions);

private:
    void ask(const CaptureRequest& changes);
    bool askForSize(const QString& text);
    void remakePattern(const Format* format, std::optional<Size> size);
    void refresh();
    void showCamera(const CameraState& state);

    NoticeBoard* m_notices;
    QLabel* m_title;
    QLabel* m_description;
    FormatPicker* m_patternFormat;
    ChoiceBox* m_input;
    ChoiceBox* m_format;
    ChoiceBox* m_sizeList;
    ValueField* m_size;
    ChoiceBox* m_rateList;
    ValueField* m_rate;
    ChoiceBox* m_field;
    QLabel* m_granted;
    QToolButton* m_stream;
};

} // namespace framescope::ui
