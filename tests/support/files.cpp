#include "tests/support/files.hpp"

#include "tests/support/suite.hpp"

#include <QFile>
#include <QJsonDocument>
#include <QMap>

#include <sys/stat.h>

namespace framescope::test {

QString projectPath(const QString& relative) {
    return QDir(PROJECT_DIR).filePath(relative);
}

QString programPath() {
    return PROGRAM_PATH;
}

QString vividPath(const QString& relative) {
    return QDir(VIVID_FRAMES_DIR).filePath(relative);
}

QString outsideFramePath(const QString& relative) {
    const QString folder = qEnvironmentVariable("FRAMESCOPE_TEST_FRAMES");
    return folder.isEmpty() ? QString() : QDir(folder).filePath(relative);
}

QByteArray readFile(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void writeFile(const QString& path, const QByteArray& content) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size()) {
        throw TestFailure("cannot write " + path.toStdString());
    }
}

QJsonObject jsonOf(const QByteArray& content) {
    return QJsonDocument::fromJson(content).object();
}

QList<QMap<QString, QString>> readTable(const QString& path) {
    QStringList lines = QString::fromUtf8(readFile(path)).split('\n', Qt::SkipEmptyParts);
    const QStringList names = lines.isEmpty() ? QStringList() : lines.takeFirst().split('\t');
    QList<QMap<QString, QString>> rows;
    for (const QString& line : std::as_const(lines)) {
        const QStringList cells = line.split('\t');
        QMap<QString, QString>& row = rows.emplace_back();
        for (qsizetype column = 0; column < names.size(); ++column) {
            row[names[column]] = cells.value(column);
        }
    }
    return rows;
}

QString Scratch::write(const QString& name, const QByteArray& content) const {
    writeFile(path(name), content);
    return path(name);
}

QString Scratch::fifo() const {
    if (mkfifo(qPrintable(path("fifo")), S_IRUSR | S_IWUSR) != 0) {
        throw TestFailure("cannot make a FIFO");
    }
    return path("fifo");
}

QStringList Scratch::names() const {
    return QDir(m_folder.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

} // namespace framescope::test
