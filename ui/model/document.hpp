#pragma once

#include "core/codec/probe.hpp"
#include "ui/model/display_model.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/notice.hpp"
#include "ui/model/source_model.hpp"
#include "ui/model/viewport.hpp"

namespace framescope::ui {

/// One source, how it is read, and the picture that results.
class Document : public QObject {
    Q_OBJECT

public:
    /// The arguments are shared with other documents, and must outlive this.
    Document(const DisplayModel& display, const Viewport& viewport);

    /// Opens and closes sources.
    [[nodiscard]] SourceModel& sourceModel() { return m_source; }
    /// The source that is open now.
    [[nodiscard]] Source& source() const { return m_source.current(); }
    [[nodiscard]] ReadingModel& reading() { return m_reading; }
    [[nodiscard]] Timeline& timeline() { return m_timeline; }

    /// Null while there is none.
    [[nodiscard]] const PicturePtr& picture() const { return m_picture; }
    /// True until the picture reflects every change made so far.
    [[nodiscard]] bool isBusy() const { return m_isScheduled || !m_jobs.isIdle() || source().isOpening(); }
    /// True while frames follow one another by themselves.
    [[nodiscard]] bool isRunning() const;
    [[nodiscard]] Result<Probe> probe(QPoint pixel) const;

    [[nodiscard]] QList<Notice> notices() const;
    /// Notices about this one frame. While frames run by, they are too fleeting for the list above.
    [[nodiscard]] QList<Notice> frameNotices() const;

signals:
    void pictureChanged();
    /// The picture, or anything else about the document, has changed.
    void changed();

private:
    /// Whether the picture has been decoded finely enough for what is on screen now.
    [[nodiscard]] bool pictureCoversView() const;
    void schedule();
    void render();
    void show(const Result<PicturePtr>& picture);
    [[nodiscard]] std::optional<Region> visibleRegion() const;

    const DisplayModel* m_display;
    const Viewport* m_viewport;
    ReadingModel m_reading;
    Timeline m_timeline;
    SourceModel m_source;
    PicturePtr m_picture;
    std::optional<Error> m_problem;
    bool m_isScheduled = false;
    Jobs m_jobs;
};

} // namespace framescope::ui
