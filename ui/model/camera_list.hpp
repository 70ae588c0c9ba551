#pragma once

#include "core/capture/camera_list.hpp"
#include "ui/model/jobs.hpp"

#include <QFileSystemWatcher>
#include <QTimer>

namespace framescope::ui {

/// The cameras that are plugged in now.
class CameraList : public QObject {
    Q_OBJECT

public:
    CameraList();

    [[nodiscard]] const CameraEntries& entries() const { return m_entries; }
    void refresh();

signals:
    void changed();
    /// Something in /dev has come or gone, even if the list ends up as it was.
    void nodesChanged();

private:
    CameraEntries m_entries;
    CameraFinder m_finder; ///< The jobs' own.
    QFileSystemWatcher m_watcher;
    QTimer m_settle;
    Jobs m_jobs;
};

} // namespace framescope::ui
