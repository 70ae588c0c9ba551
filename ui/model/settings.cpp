#include "ui/model/settings.hpp"

#include "core/store/sidecar.hpp"
#include "ui/model/strings.hpp"

#include <QFileInfo>

namespace framescope::ui {

Settings::Settings() : m_store(QSettings::IniFormat, QSettings::UserScope, "framescope", "framescope") {
    if (!m_store.contains("version")) {
        m_store.setValue("version", version);
    }
}

QList<Settings::RecentFile> Settings::readFiles() const {
    constexpr int mostFiles = 200;
    QList<RecentFile> files;
    const int count = std::min(m_store.beginReadArray("files"), mostFiles);
    for (int index = 0; index < count; ++index) {
        m_store.setArrayIndex(index);
        files.append({.path = m_store.value("path").toString(),
                      .reading = m_store.value("reading").toString(),
                      .length = m_store.value("length").toLongLong()});
    }
    m_store.endArray();
    return files;
}

void Settings::writeFiles(const QList<RecentFile>& files) {
    m_store.remove("files");
    m_store.beginWriteArray("files");
    for (int index = 0; index < files.size(); ++index) {
        m_store.setArrayIndex(index);
        m_store.setValue("path", files[index].path);
        if (!files[index].reading.isEmpty()) {
            m_store.setValue("reading", files[index].reading);
            m_store.setValue("length", files[index].length);
        }
    }
    m_store.endArray();
}

QStringList Settings::recentFiles() const {
    constexpr int mostListed = 12;
    QStringList paths;
    for (const RecentFile& file : readFiles().mid(0, mostListed)) {
        paths.append(file.path);
    }
    return paths;
}

void Settings::addRecentFile(const QString& path) {
    QList<RecentFile> files = readFiles();
    const auto known = std::ranges::find(files, path, &RecentFile::path);
    if (known != files.end()) {
        files.move(known - files.begin(), 0);
    } else {
        files.prepend({.path = path});
    }
    writeFiles(files);
}

void Settings::clearRecentFiles() {
    writeFiles({});
}

QStringList Settings::recentMachines() const {
    return m_store.value("machines").toStringList();
}

void Settings::addRecentMachine(const QString& url) {
    constexpr int mostMachines = 12;
    QStringList machines = recentMachines();
    if (machines.value(0) != url) {
        machines.removeAll(url);
        machines.prepend(url);
        m_store.setValue("machines", machines.mid(0, mostMachines));
    }
}

void Settings::forgetMachine(const QString& url) {
    QStringList machines = recentMachines();
    machines.removeAll(url);
    m_store.setValue("machines", machines);
}

std::optional<Reading> Settings::readingOf(const QString& path) const {
    const QList<RecentFile> files = readFiles();
    const auto file = std::ranges::find(files, path, &RecentFile::path);
    if (file == files.end()) {
        return std::nullopt;
    }
    const std::optional<Sidecar> sidecar = parseSidecar(file->reading.toStdString()).value_or(std::nullopt);
    if (!sidecar) {
        return std::nullopt;
    }
    const Result<Reading> reading = sidecar->options.reading();
    const Result<Geometry> geometry = reading.and_then([](const Reading& value) { return measure(value.layout); });
    const qint64 length = QFileInfo(path).size();
    const bool suits = geometry && (geometry->frameBytes == 0 || (length - file->length) % geometry->frameBytes == 0);
    return suits ? std::optional(*reading) : std::nullopt;
}

void Settings::rememberReading(const QString& path, const Reading& reading) {
    QList<RecentFile> files = readFiles();
    const auto file = std::ranges::find(files, path, &RecentFile::path);
    if (file == files.end()) {
        return;
    }
    const std::string sidecar = sidecarHead({.options = ReadOptions::stating(reading)}) + std::string(sidecarTail);
    file->reading = toQt(sidecar).simplified();
    file->length = QFileInfo(path).size();
    writeFiles(files);
}

QVariant Settings::windowValue(const QString& key, const QVariant& standard) const {
    return m_store.value("window/" + key, standard);
}

void Settings::setWindowValue(const QString& key, const QVariant& value) {
    m_store.setValue("window/" + key, value);
}

} // namespace framescope::ui
