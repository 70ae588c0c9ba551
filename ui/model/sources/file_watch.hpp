#pragma once

#include <QFileSystemWatcher>
#include <QTimer>

namespace framescope::ui {

/// Tells when a file or its sidecar is written, replaced, removed or created.
class FileWatch : public QObject {
    Q_OBJECT

public:
    explicit FileWatch(const std::string& path);

signals:
    void changed();

private:
    void check();
    [[nodiscard]] std::string fingerprint() const;

    QStringList m_files;
    std::string m_fingerprint;
    QFileSystemWatcher m_watcher;
    QTimer m_throttle;
};

} // namespace framescope::ui
