#pragma once

#include "ui/model/sources/clip_source.hpp"
#include "ui/model/sources/file_watch.hpp"

namespace framescope::ui {

/// A file, which is reloaded whenever it changes. What was pasted, or spooled from a pipe, counts as a file too.
class FileSource final : public ClipSource {
    Q_OBJECT

public:
    FileSource(const SourceRequest& request, const std::optional<FallbackReading>& fallback, Timeline& timeline,
               ReadingModel& reading);

    [[nodiscard]] std::optional<SourceKind> kind() const override { return SourceKind::File; }
    [[nodiscard]] QString title() const override;
    [[nodiscard]] QString description() const override;

private:
    [[nodiscard]] bool playsWhenOpened() const override { return false; }

    std::unique_ptr<FileWatch> m_watch;
};

} // namespace framescope::ui
