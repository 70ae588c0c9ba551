#include "ui/model/sources/file_watch.hpp"

#include "core/store/sidecar.hpp"
#include "ui/model/strings.hpp"

#include <QFileInfo>

#include <sys/stat.h>

namespace framescope::ui {

FileWatch::FileWatch(const std::string& path)
    : m_files({fromPath(path), fromPath(sidecarPathOf(path))}), m_fingerprint(fingerprint()) {
    constexpr int throttleMs = 150;
    m_throttle.setSingleShot(true);
    m_throttle.setInterval(throttleMs);
    connect(&m_throttle, &QTimer::timeout, this, &FileWatch::check);
    // The timer is not restarted by each write, or a file that keeps growing would never reload.
    const auto schedule = [this] {
        if (!m_throttle.isActive()) {
            m_throttle.start();
        }
    };
    connect(&m_watcher, &QFileSystemWatcher::fileChanged, this, schedule);
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, this, schedule);
    const QString folder = QFileInfo(m_files.first()).absolutePath();
    if (QFileInfo::exists(folder)) {
        m_watcher.addPath(folder);
    }
    check();
}

std::string FileWatch::fingerprint() const {
    std::string print;
    for (const QString& file : m_files) {
        struct stat status{};
        ::stat(toPath(file).c_str(), &status);
        print +=
            fmt::format("{} {} {}.{};", status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    }
    return print;
}

void FileWatch::check() {
    // A file that was replaced has dropped out of the watcher.
    for (const QString& file : std::as_const(m_files)) {
        if (!m_watcher.files().contains(file) && QFileInfo(file).isReadable()) {
            m_watcher.addPath(file);
        }
    }
    const std::string now = fingerprint();
    if (now != m_fingerprint) {
        m_fingerprint = now;
        emit changed();
    }
}

} // namespace framescope::ui
