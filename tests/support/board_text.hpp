#pragma once

#include <QString>
#include <QStringList>

namespace framescope::test {

/// Writes what `media-ctl -p` would print of a made-up board.
class BoardText {
public:
    explicit BoardText(QString driver = "acme-csi") : m_driver(std::move(driver)) {}

    /// Each pad is "<" for a sink or ">" for a source, and then its format, such as "<Y8_1X8/64x48 field:none".
    BoardText& subDevice(const QString& name, const QStringList& pads, const QString& routes = {});
    BoardText& videoNode(const QString& name);
    BoardText& link(const QString& source, int output, const QString& sink, int input,
                    const QString& flags = "ENABLED");

    [[nodiscard]] QByteArray bytes() const;

private:
    struct Unit {
        QString name;
        QStringList pads;
        QString routes;
        bool isVideoNode = false;
    };
    struct Wire {
        QString source;
        int output = 0;
        QString sink;
        int input = 0;
        QString flags;
    };

    [[nodiscard]] QString linksAt(const QString& name, int pad) const;

    QString m_driver;
    QList<Unit> m_units;
    QList<Wire> m_wires;
};

/// 'cam 1-0010' with this format -> 'bridge', which is set to SRGGB10_1X10 at 640x480 -> 'dma'.
BoardText simpleBoard(const QString& sensorFormat = "SRGGB10_1X10/640x480 field:none",
                      const QString& lastLinkFlags = "ENABLED", const QString& sensor = "cam 1-0010");

} // namespace framescope::test
