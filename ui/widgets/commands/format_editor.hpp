#pragma once

class QWidget;

namespace framescope::ui {

class ActiveDocument;

/// Opens the present format's notation beside the window. The picture follows each text that is a format.
void showFormatEditor(QWidget* parent, ActiveDocument& active);

} // namespace framescope::ui
