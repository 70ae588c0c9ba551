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
        bool isOnAtFirst;
    };
    static constexpr Switch grid{.key = "grid", .isOnAtFirst = true};
    static constexpr Switch values{.key = "values", .isOnAtFirst = true};
    static constexpr Switch hexValues{.key = "hexValues", .isOnAtFirst = false};
    static constexpr Switch wordOrder{.key = "wordOrder", .isOnAtFirst = false};
    static constexpr Switch logCounts{.key = "logCounts", .isOnAtFirst = false};
    static constexpr Switch sidePanel{.key = "sidePanel", .isOnAtFirst = true};
    static constexpr Switch inspector{.key = "inspector", .isOnAtFirst = true};

    /// What fills the window, and what lies under the picture. Every run starts with the picture alone.
    enum class Page : std::uint8_t { Picture, Gallery, Layouts, Pipeline };
    enum class Tool : std::uint8_t { None, Hex, Histogram, Profiles, Bits, Findings };

    explicit ViewOptions(Settings& settings) : m_settings(&settings) {}

    [[nodiscard]] bool isOn(Switch option) const {
        return m_settings->windowValue(option.key, option.isOnAtFirst).toBool();
    }
    [[nodiscard]] ByteOrder byteOrder() const { return isOn(wordOrder) ? ByteOrder::Word : ByteOrder::Memory; }

    void set(Switch option, bool on) {
        m_settings->setWindowValue(option.key, on);
        emit changed();
    }

    [[nodiscard]] Page page() const { return m_page; }
    [[nodiscard]] Tool tool() const { return m_tool; }

    void show(Page page) {
        m_page = page;
        emit changed();
    }

    void show(Tool tool) {
        m_tool = tool;
        show(Page::Picture);
    }

signals:
    void changed();

private:
    Settings* m_settings;
    Page m_page = Page::Picture;
    Tool m_tool = Tool::None;
};

} // namespace framescope::ui
