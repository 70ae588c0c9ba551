#pragma once

#include "core/capture/session.hpp"
#include "ui/model/reading_model.hpp"
#include "ui/model/sources/source.hpp"
#include "ui/model/timeline.hpp"

namespace framescope::ui {

/// Owns the one source that a document has open, and picks the class for each request.
class SourceModel : public QObject {
    Q_OBJECT

public:
    /// Both must outlive this.
    SourceModel(Timeline& timeline, ReadingModel& reading) : m_timeline(&timeline), m_reading(&reading) {}

    /// Valid until the next source is opened, or this one is closed.
    [[nodiscard]] Source& current() const { return *m_source; }

    /// The fallback is for a file that says nothing of its layout.
    void open(SourceRequest request, std::int64_t frame = 0,
              const std::optional<FallbackReading>& fallback = std::nullopt);
    void openCamera(SourceRequest request, CaptureSession::Opener opener);
    /// See DerivedSource.
    void openDerived(const QString& title, std::shared_ptr<const Clip> clip, const Reading& reading);
    void close();

signals:
    /// The current source is about to be dropped.
    void closing();
    /// The current source has changed, or has been replaced.
    void changed();
    void reported(const framescope::ui::Notice& notice);

private:
    void openPipe(const SourceRequest& request);
    void adopt(std::unique_ptr<Source> source);

    Timeline* m_timeline;
    ReadingModel* m_reading;
    std::unique_ptr<Source> m_source = std::make_unique<NoSource>();
};

} // namespace framescope::ui
