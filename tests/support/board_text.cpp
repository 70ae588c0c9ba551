#include "tests/support/board_text.hpp"

namespace framescope::test {

BoardText& BoardText::subDevice(const QString& name, const QStringList& pads, const QString& routes) {
    m_units.append({name, pads, routes});
    return *this;
}

BoardText& BoardText::videoNode(const QString& name) {
    m_units.append({.name = name, .pads = {"<"}, .isVideoNode = true});
    return *this;
}

BoardText& BoardText::link(const QString& source, int output, const QString& sink, int input, const QString& flags) {
    m_wires.append({source, output, sink, input, flags});
    return *this;
}

QString BoardText::linksAt(const QString& name, int pad) const {
    QString lines;
    for (const Wire& wire : m_wires) {
        if (wire.source == name && wire.output == pad) {
            lines += "\t\t-> \"" + wire.sink + QString("\":%1 [%2]\n").arg(wire.input).arg(wire.flags);
        }
        if (wire.sink == name && wire.input == pad) {
            lines += "\t\t<- \"" + wire.source + QString("\":%1 [%2]\n").arg(wire.output).arg(wire.flags);
        }
    }
    return lines;
}

QByteArray BoardText::bytes() const {
    QString text =
        QString(
            "Media controller API version 6.6.0\n\nMedia device information\n------------------------\n"
            "driver          %1\nmodel           Acme\nserial\nbus info        platform:csi@1000\n\nDevice topology\n")
            .arg(m_driver);
    int videoNodes = 0;
    for (int index = 0; index < m_units.size(); ++index) {
        const Unit& unit = m_units[index];
        QString pads;
        qsizetype links = 0;
        for (int pad = 0; pad < unit.pads.size(); ++pad) {
            const QString format = unit.pads[pad].mid(1);
            pads += QString("\tpad%1: %2\n").arg(pad).arg(unit.pads[pad].startsWith('<') ? "Sink" : "Source");
            pads += (format.isEmpty() ? "" : "\t\t[fmt:" + format + "]\n") + linksAt(unit.name, pad);
            links += linksAt(unit.name, pad).count('\n');
        }
        const QString routeCount = unit.routes.isEmpty() ? "" : QString(", %1 routes").arg(unit.routes.count("->"));
        text += QString("- entity %1: ").arg(index + 1) + unit.name +
                QString(" (%1 pads, %2 links%3)\n").arg(unit.pads.size()).arg(links).arg(routeCount);
        text += unit.isVideoNode
                    ? QString("   type Node subtype V4L flags 0\n   device node name /dev/video%1\n").arg(videoNodes++)
                    : QString("   type V4L2 subdev subtype Unknown flags 0\n   device node name /dev/v4l-subdev%1\n")
                          .arg(index);
        text += (unit.routes.isEmpty() ? "" : "\troutes:\n\t\t" + unit.routes + '\n') + pads + '\n';
    }
    return text.toUtf8();
}

BoardText simpleBoard(const QString& sensorFormat, const QString& lastLinkFlags, const QString& sensor) {
    return BoardText()
        .subDevice(sensor, {">" + sensorFormat})
        .subDevice("bridge", {"<SRGGB10_1X10/640x480 field:none", ">SRGGB10_1X10/640x480 field:none"})
        .videoNode("dma")
        .link(sensor, 0, "bridge", 0, "ENABLED,IMMUTABLE")
        .link("bridge", 1, "dma", 0, lastLinkFlags);
}

} // namespace framescope::test
