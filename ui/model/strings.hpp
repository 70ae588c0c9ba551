#pragma once

#include <QFile>
#include <QString>

#include <string>
#include <string_view>

namespace framescope::ui {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(QByteArrayView(text));
}

inline std::string toPath(const QString& name) {
    return QFile::encodeName(name).toStdString();
}

inline QString fromPath(const std::string& path) {
    return QFile::decodeName(QByteArray::fromStdString(path));
}

} // namespace framescope::ui
