#pragma once

#include "ui/model/sources/clip_source.hpp"

namespace framescope::ui {

/// A moving test pattern.
class PatternSource final : public ClipSource {
    Q_OBJECT

public:
    PatternSource(const SourceRequest& request, Timeline& timeline, ReadingModel& reading)
        : ClipSource(request, std::nullopt, timeline, reading) {}

    [[nodiscard]] std::optional<SourceKind> kind() const override { return SourceKind::Pattern; }
    [[nodiscard]] QString title() const override;

private:
    [[nodiscard]] bool playsWhenOpened() const override { return true; }
};

} // namespace framescope::ui
