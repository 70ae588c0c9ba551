#pragma once

#include "ui/model/jobs.hpp"
#include "ui/model/reading_model.hpp"
#include "ui/model/sources/opened_clip.hpp"
#include "ui/model/timeline.hpp"

#include <QTimer>

namespace framescope::ui {

/// What files and patterns share: their frames are a Clip, which a job opens.
class ClipSource : public Source {
    Q_OBJECT

public:
    [[nodiscard]] QString description() const override;
    [[nodiscard]] QList<Notice> notices() const override;
    void completeCommand(CommandSubject& subject) const override;
    [[nodiscard]] std::shared_ptr<const Clip> clip() const override { return m_opened.clip; }
    [[nodiscard]] bool isOpening() const override { return !m_jobs.isIdle(); }
    bool stopOpening() override;
    void reload() final;

protected:
    ClipSource(SourceRequest request, const std::optional<FallbackReading>& fallback, Timeline& timeline,
               ReadingModel& reading);

    [[nodiscard]] std::int64_t length() const { return m_opened.length; }

private:
    [[nodiscard]] virtual bool playsWhenOpened() const = 0;
    void adopt(const OpenedClip& opened);
    [[nodiscard]] QList<Notice> noticesOnClip() const;

    Timeline* m_timeline;
    ReadingModel* m_reading;
    std::optional<FallbackReading> m_fallback;
    OpenedClip m_opened; ///< Its clip is null until an opening has succeeded.
    std::optional<Error> m_problem;
    QTimer m_quietOpening; ///< Runs while an opening is too young to be worth a notice.
    Jobs m_jobs;
};

} // namespace framescope::ui
