#pragma once

#include <QString>

namespace framescope::ui {

/// Something that the user should know, shown in the window and never in a dialog.
struct Notice {
    enum class Level : std::uint8_t { Error, Warning, Note };

    Level level = Level::Note;
    QString text;

    bool operator==(const Notice&) const = default;
};

} // namespace framescope::ui
