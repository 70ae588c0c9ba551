#include "ui/model/reading_command.hpp"

namespace framescope::ui {

Result<std::string> readingAsCommand(Tool tool, const ActiveDocument& active, ComparisonModel& comparison) {
    const PicturePtr& picture = active.picture();
    const Source& source = comparison.sharesSource() ? comparison.a().source() : active.source();
    const std::optional<SourceKind> kind = source.kind();
    if (!picture || !kind || source.request().content) {
        return fail(ErrorCode::Unsupported,
                    "This picture has no file or device for a command to read. Save the raw frame, and open that.");
    }
    CommandSubject subject{.request = source.request(),
                           .kind = *kind,
                           .reading = picture->request.reading,
                           .frameIndex = picture->fetched.index,
                           .frame = picture->fetched.frame};
    source.completeCommand(subject);
    return commandFor(tool, subject);
}

} // namespace framescope::ui
