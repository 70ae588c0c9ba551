#pragma once

#include "core/base/text.hpp"

#include <QFile>
#include <QLocale>
#include <QObject>
#include <QString>
#include <QStringList>

#include <string>
#include <string_view>

namespace framescope::ui {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(QByteArrayView(text));
}

/// Whole sentences as one paragraph. Empty ones are left out.
inline QString sentences(QStringList list) {
    list.removeAll(QString());
    return list.join(' ');
}

/// "1,234,567", whatever the locale, as in core's messages.
inline QString withThousands(std::int64_t number) {
    return QLocale(QLocale::English).toString(qlonglong{number});
}

/// What the window calls a file, a pipe or a device.
inline QString titleOfPath(const std::string& path) {
    return path == "-" ? QObject::tr("Standard input") : toQt(printable(path));
}

inline std::string toPath(const QString& name) {
    return QFile::encodeName(name).toStdString();
}

inline QString fromPath(const std::string& path) {
    return QFile::decodeName(QByteArray::fromStdString(path));
}

} // namespace framescope::ui
