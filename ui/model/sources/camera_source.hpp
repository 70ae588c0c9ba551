#pragma once

#include "ui/model/reading_model.hpp"
#include "ui/model/sources/camera_stream.hpp"
#include "ui/model/sources/source.hpp"
#include "ui/model/timeline.hpp"

namespace framescope::ui {

/// A V4L2 device. Its reading starts afresh whenever the driver delivers another format.
class CameraSource final : public Source {
    Q_OBJECT

public:
    CameraSource(const SourceRequest& request, CameraStream::Opener opener, Timeline& timeline, ReadingModel& reading);

    [[nodiscard]] std::optional<SourceKind> kind() const override { return SourceKind::Device; }
    [[nodiscard]] QString title() const override;
    [[nodiscard]] QString description() const override;
    [[nodiscard]] QList<Notice> notices() const override;
    void completeCommand(CommandSubject& subject) const override;
    [[nodiscard]] LiveStream* live() const override { return m_stream.get(); }
    [[nodiscard]] CameraStream* camera() const override { return m_stream.get(); }
    void reload() override { m_stream->start(); }

private:
    void adoptFormat(const ReadOptions& delivered);
    [[nodiscard]] Notice::Offer offerAfterProblem() const;

    ReadingModel* m_reading;
    std::unique_ptr<CameraStream> m_stream;
    std::optional<ReadOptions> m_delivered; ///< What the driver last said of its frames.
    QList<Notice> m_optionNotices;
};

} // namespace framescope::ui
