#pragma once

#include "ui/model/sources/source.hpp"

namespace framescope::ui {

/// A file, a pattern or the start of a pipe, with all that is slow to find out about it.
struct OpenedClip {
    std::shared_ptr<const Clip> clip;
    std::int64_t length = 0; ///< In bytes.
    InitialReading initial;
    QList<Notice> layoutNotices; ///< They hold only while the reading is the initial one.
    std::vector<std::string> omissions;
};

enum class Guessing : std::uint8_t { Allowed, Skipped };

/// Can take seconds, so it belongs in a job.
Result<OpenedClip> openAndChooseReading(const SourceRequest& request, const std::optional<FallbackReading>& fallback,
                                        Guessing guessing);

} // namespace framescope::ui
