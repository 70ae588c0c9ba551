#pragma once

#include "core/input/source_request.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/notice.hpp"
#include "ui/model/picture.hpp"

#include <atomic>

namespace framescope::ui {

/// Writes files off the GUI thread, one after another, and never over an input.
class Exporter : public QObject {
    Q_OBJECT

public:
    /// `inputs` names the sources that are open.
    explicit Exporter(std::function<std::vector<SourceRequest>()> inputs) : m_inputs(std::move(inputs)) {}
    /// Quitting must not lose a file that the user has asked for.
    ~Exporter() override { m_jobs.waitForAll(); }

    /// Saves it as displayed, in the file type that the name ends in.
    void savePicture(const PicturePtr& picture, const QString& path, int depth,
                     std::optional<Region> region = std::nullopt);
    /// Saves the frame's bytes, converted if the picture is, with a sidecar.
    void saveRaw(const PicturePtr& picture, const QString& path, std::optional<Region> region = std::nullopt);
    void saveBytes(const QByteArray& content, const QString& path);

    /// Stops the pictures that are being saved, and leaves their files as they were.
    void cancel() { ++m_cancellations; }
    /// The progress of a picture that takes long to save. Empty at other times.
    [[nodiscard]] std::optional<int> percent() const { return m_percent; }

    [[nodiscard]] Status checkOutput(const Path& path) const;
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }

signals:
    void reported(const framescope::ui::Notice& notice);
    void progressed();

private:
    void showPercent(std::optional<int> percent);
    void save(const QString& path, std::function<Status(const Path&)> write);

    std::function<std::vector<SourceRequest>()> m_inputs;
    std::atomic<int> m_cancellations = 0;
    std::optional<int> m_percent;
    Jobs m_jobs;
};

} // namespace framescope::ui
