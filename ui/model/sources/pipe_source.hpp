#pragma once

#include "ui/model/jobs.hpp"
#include "ui/model/reading_model.hpp"
#include "ui/model/sources/pipe_stream.hpp"
#include "ui/model/sources/source.hpp"
#include "ui/model/timeline.hpp"

namespace framescope::ui {

/// Standard input or a FIFO. If nothing states its layout, that is guessed from its start.
class PipeSource final : public Source {
    Q_OBJECT

public:
    PipeSource(const SourceRequest& request, Timeline& timeline, ReadingModel& reading);

    [[nodiscard]] std::optional<SourceKind> kind() const override { return SourceKind::Pipe; }
    [[nodiscard]] QString title() const override;
    [[nodiscard]] QString description() const override;
    [[nodiscard]] QList<Notice> notices() const override;
    void completeCommand(CommandSubject& subject) const override;
    [[nodiscard]] LiveStream* live() const override { return m_stream.get(); }
    [[nodiscard]] bool isOpening() const override { return !m_jobs.isIdle(); }

signals:
    /// The pipe ended before it was cut into frames. The request opens all its bytes as a file.
    void becameFile(const framescope::SourceRequest& request);

private:
    void chooseReading();
    void guessFromSample(const SourceRequest& sample);
    [[nodiscard]] SourceRequest withUsersReading(SourceRequest buffered) const;
    [[nodiscard]] QList<Notice> noticesOnProgress() const;

    ReadingModel* m_reading;
    std::optional<Error> m_problem; ///< Why there is no stream.
    std::unique_ptr<PipeStream> m_stream;
    bool m_isRecognised = false;
    Jobs m_jobs;
};

} // namespace framescope::ui
