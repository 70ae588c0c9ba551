#pragma once

#include <QJsonObject>
#include <QString>
#include <QTemporaryDir>

namespace framescope::test {

QString projectPath(const QString& relative);
QString programPath();
/// Within the unpacked vivid frames.
QString vividPath(const QString& relative);
/// Within FRAMESCOPE_TEST_FRAMES. Empty if that is not set.
QString outsideFramePath(const QString& relative);

QByteArray readFile(const QString& path);
void writeFile(const QString& path, const QByteArray& content);
QJsonObject jsonOf(const QByteArray& content);
/// The rows of a tab-separated file, by the names in its first line.
QList<QMap<QString, QString>> readTable(const QString& path);

/// A temporary folder.
class Scratch {
public:
    [[nodiscard]] QString path(const QString& name) const { return m_folder.filePath(name); }
    /// Returns the file's path.
    QString write(const QString& name, const QByteArray& content) const; // NOLINT(modernize-use-nodiscard)
    [[nodiscard]] QString fifo() const;
    [[nodiscard]] QStringList names() const;

private:
    QTemporaryDir m_folder;
};

} // namespace framescope::test

#define REQUIRE_OUTSIDE_FRAMES()                                                                                       \
    if (outsideFramePath("real").isEmpty())                                                                            \
    QSKIP("FRAMESCOPE_TEST_FRAMES is not set")
