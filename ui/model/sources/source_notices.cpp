#include "ui/model/sources/source_notices.hpp"

#include "core/format/relation.hpp"
#include "core/open/option_checks.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

QList<Notice> noticesOnOptions(const SourceRequest& request, const ClipInfo& info, const Reading& reading) {
    QList<Notice> notices;
    // Only the window can read a picture's decoded bytes as another format, so that is not checked as a picture.
    const bool reinterpretsPicture = info.kind == ClipInfo::Kind::Picture && !reading.layout.format->isCompressed();
    const Result<std::vector<std::string>> notes =
        checkOptions(request, reinterpretsPicture ? ClipInfo{} : info, reading);
    if (notes) {
        appendNotices(notices, Notice::Level::Note, *notes);
    } else {
        notices << Notice::warning(toQt(notes.error().message));
    }
    if (request.typedOptions().frameSize && info.marksFrames) {
        notices << Notice::note(
            Source::tr("The frame size has no effect, since the source itself says where each frame starts."));
    }
    return notices;
}

QList<Notice> noticesOnOrigin(const SourceRequest& request, const InitialReading& initial,
                              const ReadingModel& reading) {
    const Layout& layout = reading.original().layout;
    const bool isUncertain = initial.origin == LayoutOrigin::Assumed || initial.origin == LayoutOrigin::Guessed;
    if (!isUncertain || reading.draft().layout != layout) {
        return {};
    }
    const QString size = toQt(toText(layout.size));
    const QString formatAndSize = toQt(layout.format->name) + ' ' + size;
    QStringList text;
    if (initial.origin == LayoutOrigin::Assumed) {
        text << Source::tr(
                    "The source does not give its whole layout, so %1 is assumed. Set the format and the size above.")
                    .arg(formatAndSize);
        text << toQt(initial.guesses.verdict);
    } else if (request.options.format != nullptr) {
        text << Source::tr("The size %1 is a guess from the bytes.").arg(size);
    } else {
        text << Source::tr("%1 is a guess from the bytes.").arg(formatAndSize);
        if (const Format* exchanged = exchangedAmong(initial.guesses.readings.front().sameAs, *layout.format)) {
            text << Source::tr("If the colours look swapped, choose %1, which fits the bytes equally well.")
                        .arg(toQt(exchanged->name));
        }
    }
    return {Notice::note(sentences(text))};
}

} // namespace framescope::ui
