#pragma once

#include "ui/model/reading_model.hpp"
#include "ui/model/sources/source.hpp"
#include "ui/model/timeline.hpp"

namespace framescope::ui {

/// Frames that come from another document, and are no file or device of their own.
class DerivedSource final : public Source {
public:
    /// With no clip, the timeline is fed from elsewhere.
    DerivedSource(QString title, std::shared_ptr<const Clip> frames, const Reading& start, Timeline& timeline,
                  ReadingModel& reading)
        : m_title(std::move(title)) {
        reading.reset(start);
        timeline.setClip(std::move(frames));
    }

    [[nodiscard]] QString title() const override { return m_title; }

private:
    QString m_title;
};

} // namespace framescope::ui
