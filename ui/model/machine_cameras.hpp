#pragma once

#include "core/capture/camera_list.hpp"
#include "core/input/remote_address.hpp"
#include "core/input/source_request.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/settings.hpp"

namespace framescope::ui {

/// The cameras of a machine that the user names.
class MachineCameras : public QObject {
    Q_OBJECT

public:
    struct Entry {
        QString label;
        SourceRequest request;
    };

    /// Each machine that answers is remembered there.
    explicit MachineCameras(Settings& settings) : m_settings(&settings) {}

    /// "pi", "root@pi:2222" and "ssh://pi" are all a URL.
    static std::string urlOfTyped(const QString& typed);

    void lookAt(const std::string& url);
    /// Also stops connecting.
    void clear();

    [[nodiscard]] bool isConnecting() const { return !m_jobs.isIdle(); }
    /// Each camera by its best node, and then their other nodes.
    [[nodiscard]] const std::vector<Entry>& entries() const { return m_entries; }
    /// Why there are none, or why some may be missing.
    [[nodiscard]] const QString& remark() const { return m_remark; }

signals:
    void changed();

private:
    void adopt(const RemoteAddress& address, const CameraEntries& list);

    Settings* m_settings;
    std::vector<Entry> m_entries;
    QString m_remark;
    Jobs m_jobs;
};

} // namespace framescope::ui
