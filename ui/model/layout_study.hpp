#pragma once

#include "core/format/diagram.hpp"
#include "ui/model/picture.hpp"

#include <QColor>
#include <QObject>

namespace framescope::ui {

/// Two to four formats, each holding the same run of pixels.
class LayoutStudy : public QObject {
    Q_OBJECT

public:
    static constexpr std::size_t fewestFormats = 2;
    static constexpr std::size_t mostFormats = 4;
    static constexpr QColor usualColour{230, 159, 0};

    struct Column {
        const Format* format = nullptr;
        std::vector<DiagramByte> bytes;
        std::vector<std::optional<std::uint8_t>> values; ///< One for each byte; empty past the picture's edge.
    };

    struct Sheet {
        std::vector<Column> columns;
        Size frameSize;
        int pixels = 0;
        std::optional<QPoint> firstPixel; ///< Empty when the values are of a chosen colour.
        int ownPixel = 0;                 ///< The inspected one, within the run.
    };

    [[nodiscard]] const std::vector<const Format*>& formats() const { return m_formats; }
    /// Puts this format first, beside others chosen before, or beside a near relative.
    void startFrom(const Format* format);
    void setFormat(std::size_t index, const Format& format);
    void addFormat();
    void removeFormat();

    /// Empty for the inspected pixel's own values.
    [[nodiscard]] const std::optional<QColor>& colour() const { return m_colour; }
    void setColour(std::optional<QColor> colour);

    [[nodiscard]] Sheet sheet(const PicturePtr& picture, QPoint pixel, ByteOrder order) const;
    /// With the values of the usual colour.
    [[nodiscard]] static Sheet sheetOfOne(const Format& format);

signals:
    void changed();

private:
    std::vector<const Format*> m_formats;
    bool m_isUsersChoice = false;
    std::optional<QColor> m_colour;
};

} // namespace framescope::ui
