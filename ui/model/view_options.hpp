#pragma once

#include "core/format/diagram.hpp"
#include "ui/model/settings.hpp"

#include <QObject>

namespace framescope::ui {

/// Switches that belong to the user, not to a source, and are remembered between runs.
class ViewOptions : public QObject {
    Q_OBJECT

public:
    struct Switch {
        const char* key;
        bool standard;
    };
    static constexpr Switch grid{"grid", true};
    static constexpr Switch values{"values", true};
    static constexpr Switch hexValues{"hexValues", false};
    static constexpr Switch wordOrder{"wordOrder", false};
    static constexpr Switch sidePanel{"sidePanel", true};
    static constexpr Switch inspector{"inspector", true};

    explicit ViewOptions(Settings& settings) : m_settings(&settings) {}

    [[nodiscard]] bool isOn(Switch option) const {
        return m_settings->windowValue(option.key, option.standard).toBool();
    }
    [[nodiscard]] ByteOrder byteOrder() const { return isOn(wordOrder) ? ByteOrder::Word : ByteOrder::Memory; }

    void set(Switch option, bool on) {
        m_settings->setWindowValue(option.key, on);
        emit changed();
    }

signals:
    void changed();

private:
    Settings* m_settings;
};

} // namespace framescope::ui
