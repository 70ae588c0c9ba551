#include "ui/model/reading_memory.hpp"

#include "core/input/remote_address.hpp"
#include "ui/model/sources/camera_stream.hpp"
#include "ui/model/strings.hpp"

#include <QFileInfo>

namespace framescope::ui {
namespace {

QString absolutePathOf(const SourceRequest& request) {
    return QFileInfo(fromPath(request.source)).absoluteFilePath();
}

} // namespace

void rememberReading(Document& document, Settings& settings) {
    const SourceRequest& request = document.source().request();
    const std::shared_ptr<const Clip> clip = document.source().clip();
    const std::optional<Reading>& reading = document.reading().reading();
    const bool isRawFile = clip && clip->info().kind == ClipInfo::Kind::RawFile && !request.content;
    const bool isUsersChoice = reading != document.reading().original() || request.options.reading().has_value();
    if (isRawFile && reading && isUsersChoice) {
        settings.rememberReading(absolutePathOf(request), *reading);
    }
}

std::optional<Reading> readingForNextPaste(Document& document, const SourceRequest& next) {
    const Source& source = document.source();
    const std::optional<Reading>& reading = document.reading().reading();
    const bool isAnotherPaste = next.isPasted && source.request().isPasted && next.content != source.request().content;
    const bool isUsersChoice =
        reading != document.reading().original() || source.layoutOrigin() == LayoutOrigin::Remembered;
    return isAnotherPaste && isUsersChoice ? reading : std::nullopt;
}

std::optional<Reading> noteRecentFile(const SourceRequest& request, Settings& settings) {
    // No reading is remembered for it, since its length is not known before it is opened.
    if (isRemote(request.source) && kindOfSource(request.source) == SourceKind::File) {
        settings.addRecentFile(fromPath(request.source));
        return std::nullopt;
    }
    const QString path = absolutePathOf(request);
    if (request.content || kindOfSource(request.source) != SourceKind::File || !QFileInfo(path).isFile()) {
        return std::nullopt;
    }
    settings.addRecentFile(path);
    return settings.readingOf(path);
}

void rememberMachineOf(const Source& source, Settings& settings) {
    const bool isOpen = source.clip() || (source.camera() != nullptr && source.camera()->state().info);
    if (const Result<RemoteAddress> address = parseRemoteAddress(source.request().source); address && isOpen) {
        settings.addRecentMachine(toQt(address->machineUrl()));
    }
}

} // namespace framescope::ui
