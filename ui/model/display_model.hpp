#pragma once

#include "core/codec/display.hpp"

#include <QObject>

#include <functional>

namespace framescope::ui {

struct DisplaySettings {
    enum class LevelsMode : std::uint8_t {
        Automatic, ///< Nominal, except that shallow data in a 16-bit format is stretched.
        Nominal,
        Fitted, ///< To each frame.
        Manual,
    };

    Display display; ///< Its levels count only in the manual mode.
    LevelsMode levelsMode = LevelsMode::Automatic;
    int levelsDepth = 0; ///< Manual levels mean nothing at another depth, and are set aside there.

    bool operator==(const DisplaySettings&) const = default;
};

class DisplayModel : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] const DisplaySettings& settings() const { return m_settings; }

    void edit(const std::function<void(DisplaySettings&)>& change) {
        const DisplaySettings before = m_settings;
        change(m_settings);
        if (m_settings != before) {
            emit changed();
        }
    }

    void setLevels(Levels levels, int depth) {
        edit([&](DisplaySettings& settings) {
            settings.levelsMode = DisplaySettings::LevelsMode::Manual;
            settings.levelsDepth = depth;
            settings.display.levels = levels;
        });
    }

    void reset() {
        edit([](DisplaySettings& settings) { settings = {}; });
    }

signals:
    void changed();

private:
    DisplaySettings m_settings;
};

} // namespace framescope::ui
