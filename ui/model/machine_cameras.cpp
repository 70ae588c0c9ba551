#include "ui/model/machine_cameras.hpp"

#include "core/capture/remote/connections.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {
namespace {

Result<CameraEntries> camerasBehind(const std::string& url) {
    FS_TRY(machine, machineOf(url));
    CameraEntries list = CameraFinder(machine).find();
    FS_CHECK(machine->checkConnection());
    return list;
}

} // namespace

std::string MachineCameras::urlOfTyped(const QString& typed) {
    const std::string text = toPath(typed.trimmed());
    return isRemote(text) ? text : std::string(remotePrefix) + text;
}

void MachineCameras::clear() {
    m_jobs.abandon();
    m_entries.clear();
    m_remark.clear();
    emit changed();
}

void MachineCameras::lookAt(const std::string& url) {
    clear();
    const auto done = [this, url](const Result<CameraEntries>& list) {
        if (list) {
            adopt(parseRemoteAddress(url).value(), *list);
        } else {
            m_remark = toQt(list.error().message);
        }
        emit changed();
    };
    m_jobs.append([url] { return camerasBehind(url); }, done);
    emit changed();
}

void MachineCameras::adopt(const RemoteAddress& address, const CameraEntries& list) {
    m_settings->addRecentMachine(toQt(address.machineUrl()));
    const auto add = [&](const CameraEntry& camera, const CameraNode& node) {
        m_entries.push_back({.label = toQt(camera.labelOf(node)),
                             .request = {.source = address.urlOf(node.path), .camera = {.sensor = camera.sensor}}});
    };
    for (const CameraEntry& camera : list.cameras) {
        add(camera, camera.nodes.front());
    }
    for (const CameraEntry& camera : list.cameras) {
        for (const CameraNode& node : std::span(camera.nodes).subspan(1)) {
            add(camera, node);
        }
    }
    QStringList remarks;
    if (list.cameras.empty()) {
        remarks << tr("That machine has no camera. Plug one in or load its driver, and connect again.");
    }
    for (const Error& problem : list.problems) {
        remarks << toQt(problem.message);
    }
    m_remark = remarks.join('\n');
}

} // namespace framescope::ui
