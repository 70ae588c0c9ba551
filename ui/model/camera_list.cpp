#include "ui/model/camera_list.hpp"

namespace framescope::ui {

CameraList::CameraList() {
    // udev sets a new node's permissions shortly after it appears.
    constexpr int settleMs = 300;
    m_settle.setSingleShot(true);
    m_settle.setInterval(settleMs);
    connect(&m_settle, &QTimer::timeout, this, &CameraList::refresh);
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, &m_settle, qOverload<>(&QTimer::start));
    m_watcher.addPath("/dev");
    refresh();
}

void CameraList::refresh() {
    const auto adopt = [this](const Result<DeviceList>& list) {
        const bool differs = list && (list->cameras != m_devices.cameras || list->problems != m_devices.problems);
        if (differs) {
            m_devices = *list;
            emit changed();
        }
    };
    m_jobs.replace([] { return Result<DeviceList>(listDevices()); }, adopt);
}

} // namespace framescope::ui
