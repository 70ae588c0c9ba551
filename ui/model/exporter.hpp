#pragma once

#include "core/source/file.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/picture.hpp"

namespace framescope::ui {

/// Writes files off the GUI thread, one after another, and never over an input.
class Exporter : public QObject {
    Q_OBJECT

public:
    /// `inputs` names the sources that are open.
    explicit Exporter(std::function<std::vector<std::string>()> inputs) : m_inputs(std::move(inputs)) {}

    /// As displayed, in the type that the name ends in.
    void savePicture(const PicturePtr& picture, const QString& path, int depth,
                     std::optional<Region> region = std::nullopt);
    /// The frame's bytes, converted if the picture is, with a sidecar.
    void saveRaw(const PicturePtr& picture, const QString& path, std::optional<Region> region = std::nullopt);
    void saveBytes(const QByteArray& content, const QString& path);

    [[nodiscard]] Status checkOutput(const Path& path) const;
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }

signals:
    void reported(const QString& message, bool isError);

private:
    void save(const QString& path, std::function<Status(const Path&)> write);

    std::function<std::vector<std::string>()> m_inputs;
    Jobs m_jobs;
};

} // namespace framescope::ui
