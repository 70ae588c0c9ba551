#pragma once

#include "core/frame/frame_view.hpp"

#include <QSettings>

namespace framescope::ui {

/// What is remembered between runs. docs/stored-files.md describes the file.
class Settings {
public:
    static constexpr int version = 1;

    Settings();

    /// Newest first.
    [[nodiscard]] QStringList recentFiles() const;
    void addRecentFile(const QString& path);
    void clearRecentFiles();

    /// Machines that were reached over ssh, as "ssh://root@pi", newest first.
    [[nodiscard]] QStringList recentMachines() const;
    void addRecentMachine(const QString& url);
    void forgetMachine(const QString& url);

    /// Empty unless the file still has a length that suits the reading.
    [[nodiscard]] std::optional<Reading> readingOf(const QString& path) const;
    void rememberReading(const QString& path, const Reading& reading);

    /// The state of the window and its panels.
    [[nodiscard]] QVariant windowValue(const QString& key, const QVariant& standard = {}) const;
    void setWindowValue(const QString& key, const QVariant& value);

private:
    struct RecentFile {
        QString path;
        QString reading; ///< As a sidecar's text.
        qint64 length = 0;
    };

    [[nodiscard]] QList<RecentFile> readFiles() const;
    void writeFiles(const QList<RecentFile>& files);

    mutable QSettings m_store;
};

} // namespace framescope::ui
