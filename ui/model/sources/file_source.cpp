#include "ui/model/sources/file_source.hpp"

#include "core/input/remote_address.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

FileSource::FileSource(const SourceRequest& request, const std::optional<FallbackReading>& fallback, Timeline& timeline,
                       ReadingModel& reading)
    : ClipSource(request, fallback, timeline, reading) {
    if (!request.content && !isRemote(request.source)) {
        m_watch = std::make_unique<FileWatch>(request.source);
        connect(m_watch.get(), &FileWatch::changed, this, &FileSource::reload);
    }
}

QString FileSource::title() const {
    return titleOfPath(Path(request().source).filename().string());
}

QString FileSource::description() const {
    if (!clip()) {
        return {};
    }
    QString what = ClipSource::description();
    if (!clip()->info().isUnpacked) {
        what = tr("%1, %2 bytes").arg(what, withThousands(length()));
    }
    switch (layoutOrigin()) {
    case LayoutOrigin::FileName: return tr("%1. The format or size comes from the file's name.").arg(what);
    case LayoutOrigin::Remembered: return tr("%1. It is read with the settings that you last used for it.").arg(what);
    case LayoutOrigin::SameAsA: return tr("%1. Its layout is assumed to be that of A.").arg(what);
    default: return what;
    }
}

} // namespace framescope::ui
