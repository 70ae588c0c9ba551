#include "ui/model/sources/opened_clip.hpp"

#include "core/analysis/assume.hpp"
#include "core/capture/remote/connections.hpp"
#include "core/input/remote_address.hpp"
#include "core/open/open.hpp"
#include "ui/model/sources/source_notices.hpp"
#include "ui/model/strings.hpp"

#include <filesystem>

namespace framescope::ui {
namespace {

std::int64_t lengthOfSource(const SourceRequest& request) {
    if (request.content) {
        return request.content->size();
    }
    if (isRemote(request.source)) {
        return openFileAnywhere(request.source).map(&File::size).value_or(0);
    }
    std::error_code problem;
    const std::uintmax_t length = std::filesystem::file_size(request.source, problem);
    return problem ? 0 : static_cast<std::int64_t>(length);
}

InitialReading initialReadingOf(const Clip& clip, const LayoutChoice& choice, Guessing guessing) {
    InitialReading initial{.origin = choice.origin};
    const ClipInfo::Kind kind = clip.info().kind;
    const bool holdsRawBytes = kind == ClipInfo::Kind::RawFile || kind == ClipInfo::Kind::Container;
    if (guessing == Guessing::Allowed && choice.origin == LayoutOrigin::Assumed && holdsRawBytes) {
        initial.guesses = guessReadings(clip, choice.options);
    }
    if (initial.guesses.readings.empty()) {
        const std::optional<ByteSource> bytes = clip.bytes();
        initial.reading = assumeReading(choice.options, bytes ? bytes->length : 0);
    } else {
        initial.reading = initial.guesses.readings.front().reading;
        initial.origin = LayoutOrigin::Guessed;
    }
    return initial;
}

} // namespace

Result<OpenedClip> openAndChooseReading(const SourceRequest& request, const std::optional<FallbackReading>& fallback,
                                        Guessing guessing) {
    FS_TRY(clip, openClip(request));
    OpenedClip opened{.clip = clip, .length = lengthOfSource(request)};
    opened.initial = initialReadingOf(*clip, chooseLayout(request, clip->info(), fallback), guessing);
    const Reading& reading = opened.initial.reading;
    if (const std::optional<std::string> leftOver = leftOverWarning(*clip, reading.layout, opened.initial.origin)) {
        opened.layoutNotices << Notice::warning(toQt(*leftOver));
    }
    opened.layoutNotices += noticesOnOptions(request, clip->info(), reading);
    opened.omissions = clip->omissionsUnder(reading.layout);
    return opened;
}

} // namespace framescope::ui
