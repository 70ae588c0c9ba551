#pragma once

#include "core/capture/device.hpp"
#include "ui/model/jobs.hpp"

#include <QFileSystemWatcher>
#include <QTimer>

namespace framescope::ui {

/// The cameras that are plugged in now.
class CameraList : public QObject {
    Q_OBJECT

public:
    CameraList();

    [[nodiscard]] const DeviceList& devices() const { return m_devices; }
    void refresh();

signals:
    void changed();

private:
    DeviceList m_devices;
    QFileSystemWatcher m_watcher;
    QTimer m_settle;
    Jobs m_jobs;
};

} // namespace framescope::ui
