#include "ui/model/camera_list.hpp"

namespace framescope::ui {

CameraList::CameraList() {
    // udev sets a new node's permissions shortly after it appears.
    constexpr int settleMs = 300;
    m_settle.setSingleShot(true);
    m_settle.setInterval(settleMs);
    connect(&m_settle, &QTimer::timeout, this, &CameraList::refresh);
    connect(&m_settle, &QTimer::timeout, this, &CameraList::nodesChanged);
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, &m_settle, qOverload<>(&QTimer::start));
    m_watcher.addPath("/dev");
    refresh();
}

void CameraList::refresh() {
    const auto adopt = [this](const Result<CameraEntries>& list) {
        if (list && *list != m_entries) {
            m_entries = *list;
            emit changed();
        }
    };
    m_jobs.replace([this] { return Result<CameraEntries>(m_finder.find()); }, adopt);
}

} // namespace framescope::ui
