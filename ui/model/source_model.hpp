#pragma once

#include "core/open/open.hpp"
#include "ui/model/camera_source.hpp"
#include "ui/model/file_watch.hpp"
#include "ui/model/guesses.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/notice.hpp"
#include "ui/model/pipe_source.hpp"
#include "ui/model/reading_model.hpp"
#include "ui/model/timeline.hpp"

#include <QTimer>

namespace framescope::ui {

/// Opens a source of any kind, keeps it current, and gives its frames to a timeline and its layout to a reading.
class SourceModel : public QObject {
    Q_OBJECT

public:
    SourceModel(Timeline& timeline, ReadingModel& reading);
    ~SourceModel() override;

    void open(const SourceRequest& request, std::int64_t frame = 0,
              const std::optional<FallbackReading>& fallback = std::nullopt);
    void openCamera(const SourceRequest& request, CameraSource::Opener opener);
    /// For frames that are no file or device of their own. With no clip, the timeline is fed from elsewhere.
    void openDerived(const QString& title, std::shared_ptr<const Clip> clip, const Reading& reading);
    void reload();
    /// Gives up on a file that takes long to open.
    void stopOpening();
    void close();

    [[nodiscard]] const SourceRequest& request() const { return m_request; }
    [[nodiscard]] SourceKind kind() const { return m_kind; }
    [[nodiscard]] LayoutOrigin basis() const { return m_basis; }
    /// Empty unless the layout had to be guessed.
    [[nodiscard]] const std::vector<GuessedReading>& guesses() const { return m_guesses.readings; }
    [[nodiscard]] bool isOpening() const { return !m_jobs.isIdle(); }
    /// These are null for other kinds of source.
    [[nodiscard]] const std::shared_ptr<const Clip>& clip() const { return m_clip; }
    [[nodiscard]] LiveSource* live() const { return m_live.get(); }
    [[nodiscard]] CameraSource* camera() const { return qobject_cast<CameraSource*>(m_live.get()); }

    [[nodiscard]] PipeSource* pipe() const { return qobject_cast<PipeSource*>(m_live.get()); }
    /// What the source last said of its frames.
    [[nodiscard]] ReadOptions delivered() const { return m_stated.value_or(ReadOptions{}); }

    [[nodiscard]] QString title() const;
    [[nodiscard]] QString description() const;
    [[nodiscard]] QList<Notice> notices() const;

signals:
    /// Another source is about to replace this one.
    void closing();
    void changed();
    void reported(const QString& message, bool isError);

private:
    struct OpenedClip {
        std::shared_ptr<const Clip> clip;
        std::int64_t length = 0;
        Reading reading;
        LayoutOrigin basis = LayoutOrigin::Stated;
        Guesses guesses;
        QList<Notice> layoutNotices; ///< They hold only while the reading is this one.
        std::vector<std::string> omissions;
    };

    static Result<OpenedClip> openAndSettle(const SourceRequest& request,
                                            const std::optional<FallbackReading>& fallback, bool mayGuess);
    void loadClip();
    void adoptReading(const OpenedClip& opened);
    void adoptClip(const Result<OpenedClip>& opened);
    void openPipe();
    void openKept(SourceRequest request);

    void adoptLive(std::unique_ptr<LiveSource> live);
    void adoptDelivered(const ReadOptions& delivered);
    [[nodiscard]] QList<Notice> liveNotices() const;
    [[nodiscard]] Notice basisNotice() const;

    Timeline* m_timeline;
    ReadingModel* m_reading;
    SourceRequest m_request;
    QString m_derivedTitle;
    SourceKind m_kind = SourceKind::File;
    LayoutOrigin m_basis = LayoutOrigin::Stated;
    Guesses m_guesses;
    std::optional<FallbackReading> m_fallback;
    QList<Notice> m_layoutNotices;
    std::vector<std::string> m_omissions;
    QTimer m_slowOpening;                ///< Runs while an opening is too young to be worth a notice.
    std::optional<ReadOptions> m_stated; ///< What the source last said of itself; the reading resets when that changes.
    std::optional<Error> m_problem;
    std::int64_t m_length = 0;
    std::shared_ptr<const Clip> m_clip;
    std::unique_ptr<FileWatch> m_watch;
    std::unique_ptr<LiveSource> m_live;
    Jobs m_jobs;
};

} // namespace framescope::ui
