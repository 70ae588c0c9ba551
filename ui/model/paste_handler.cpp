#include "ui/model/paste_handler.hpp"

#include "core/capture/media/media_text.hpp"
#include "core/open/open.hpp"
#include "core/store/presets.hpp"

namespace framescope::ui {
namespace {

Result<SourceRequest> checkedRequestForDump(const std::string& text, const std::string& name) {
    FS_TRY(file, File::inMemory(bytesOf(text), name));
    SourceRequest request{.source = name, .content = std::make_shared<const File>(std::move(file)), .isPasted = true};
    FS_CHECK(openClip(request));
    return request;
}

} // namespace

void PasteHandler::paste(const QString& text) {
    const std::string content = text.toStdString();
    if (looksLikeMediaText(content)) {
        emit pipelinePasted(content);
        return;
    }
    const Result<std::optional<ReadOptions>> layout = parseLayoutText(content);
    if (!layout) {
        m_notices->report(Notice::error(layout.error()));
    } else if (const std::optional<ReadOptions>& options = *layout) {
        const Status applied = m_active->reading().readAs(*options);
        m_notices->reportOutcome(applied, tr("The pasted layout is now in use. Ctrl+Z undoes this."));
    } else if (text.trimmed().isEmpty()) {
        m_notices->report(
            Notice::error(tr("The clipboard has no text. Copy a dump, or the output of v4l2-ctl --get-fmt-video.")));
    } else {
        tryAsDump(content);
    }
}

/// The text is tried before it is opened, since a stray Ctrl+V must not close the source.
void PasteHandler::tryAsDump(const std::string& text) {
    const auto check = [text, name = tr("Pasted text").toStdString()] { return checkedRequestForDump(text, name); };
    m_jobs.replace(check, [this](const Result<SourceRequest>& request) {
        if (request) {
            emit dumpPasted(*request);
        } else {
            m_notices->report(Notice::error(request.error()));
        }
    });
}

} // namespace framescope::ui
