#include "core/open/frame_feed.hpp"

#include "core/input/pipe_reader.hpp"
#include "core/open/option_checks.hpp"

#include <utility>

namespace framescope {
namespace {

FrameFeed::Fetch fetchFromClip(const std::shared_ptr<const Clip>& clip, const Layout& layout, const std::string& source,
                               const Remarks& remarks) {
    const std::int64_t count = clip->frameCount(layout).value_or(0);
    const std::int64_t inFirstFile = clip->framesInFirstFile(layout).value_or(count);
    return [=, hasSaid = false](std::int64_t index) mutable -> Result<std::optional<Frame>> {
        if (index >= count) {
            return std::nullopt;
        }
        if (index >= inFirstFile && !hasSaid) {
            hasSaid = true;
            remarks.note(fmt::format("{} goes on in the {} numbered after it. --single reads it alone.",
                                     inQuotes(source), counted(clip->info().files - 1, "file")));
        }
        Result<Frame> frame = clip->read(index, layout);
        return frame ? std::move(*frame) : Frame::unreadable(frame.error().message);
    };
}

Result<FrameFeed> feedOfClip(const SourceRequest& request, const Remarks& remarks) {
    FS_TRY(clip, openClip(request));
    ClipInfo info = clip->info();
    if (info.sidecarProblem) {
        if (request.options.format == nullptr || !request.options.size) {
            return fail(*info.sidecarProblem);
        }
        info.warnings.push_back(info.sidecarProblem->message);
    }
    const LayoutChoice choice = chooseLayout(request, info);
    const Result<Reading> reading = checkedReading(choice.options, request.source, info.nameDoubt);
    const Result<std::int64_t> count =
        reading.and_then([&](const Reading& sound) { return clip->frameCount(sound.layout); });
    if (!count) {
        // They may well say why.
        passOn(info, request.source, remarks);
        return fail(count.error());
    }
    if (const std::optional<std::string> leftOver = leftOverWarning(*clip, reading->layout, choice.origin)) {
        info.warnings.push_back(fmt::format("{}: {}", inQuotes(request.source), *leftOver));
    }
    return FrameFeed::over({.info = info,
                            .reading = *reading,
                            .fetch = fetchFromClip(clip, reading->layout, request.source, remarks),
                            .count = [frames = *count] { return frames; },
                            .takeOmissions = [omissions = clip->omissionsUnder(
                                                  reading->layout)]() mutable { return std::exchange(omissions, {}); },
                            .clip = clip},
                           request, remarks);
}

Result<FrameFeed> feedOfPipe(const SourceRequest& request, const Remarks& remarks) {
    FS_TRY(opened, PipeReader::open(request.source));
    const auto pipe = std::make_shared<PipeReader>(std::move(opened));
    FS_TRY(content, pipe->recognise(request, nullptr));
    if (content == PipeReader::Content::WholeFile) {
        FS_TRY(kept, pipe->keepAll(request, nullptr));
        return feedOfClip(kept.value(), remarks);
    }
    FS_TRY(reading, checkedReading(optionsFor(request, pipe->info()), request.source));
    FrameFeed::Supply supply{
        .info = pipe->info(), .reading = reading, .takeOmissions = [pipe] { return pipe->takeOmissions(); }};
    supplyInOrder(supply, [pipe, layout = reading.layout] { return pipe->next(layout, nullptr); });
    return FrameFeed::over(std::move(supply), request, remarks);
}

} // namespace

void passOn(const ClipInfo& info, const std::string& source, const Remarks& remarks) {
    for (const std::string& warning : info.warnings) {
        remarks.warn(warning);
    }
    for (const std::string& note : info.notes) {
        remarks.note(fmt::format("{}: {}", inQuotes(source), note));
    }
}

Result<Reading> checkedReading(const ReadOptions& options, const std::string& source, const std::string& doubt) {
    const Result<Reading> reading = options.reading();
    if (!reading) {
        return fail(reading.error().code, "{}: {}{} `framescope guess {}` can find what is missing.", inQuotes(source),
                    doubt, reading.error().message, shellWord(source));
    }
    FS_CHECK(measure(reading->layout));
    return *reading;
}

void supplyInOrder(FrameFeed::Supply& supply, std::function<Result<std::optional<Frame>>()> next) {
    const auto taken = std::make_shared<std::int64_t>(0);
    supply.count = [taken] { return *taken; };
    supply.fetch = [taken, next = std::move(next)](std::int64_t index) -> Result<std::optional<Frame>> {
        while (true) {
            FS_TRY(frame, next());
            if (!frame) {
                return std::nullopt;
            }
            ++*taken;
            if (*taken > index) {
                return std::move(frame);
            }
        }
    };
}

Result<FrameFeed> FrameFeed::open(const SourceRequest& request, const Remarks& remarks) {
    if (kindOfSource(request.source) == SourceKind::Pipe) {
        return feedOfPipe(request, remarks);
    }
    return feedOfClip(request, remarks);
}

Result<FrameFeed> FrameFeed::over(Supply supply, const SourceRequest& request, const Remarks& remarks) {
    FS_TRY(idleOptions, checkOptions(request, supply.info, supply.reading));
    passOn(supply.info, request.source, remarks);
    for (const std::string& note : idleOptions) {
        remarks.note(note);
    }
    FrameFeed feed(std::move(supply), request, remarks);
    feed.collectOmissions();
    return feed;
}

void FrameFeed::collectOmissions() {
    if (!m_supply.takeOmissions) {
        return;
    }
    for (std::string& omission : m_supply.takeOmissions()) {
        m_remarks.warn(fmt::format("{}: {}", inQuotes(m_request.source), omission));
        m_omissions.push_back(std::move(omission));
    }
}

std::optional<std::int64_t> FrameFeed::frameCount() const {
    return m_supply.clip ? std::optional(m_supply.count()) : std::nullopt;
}

Result<std::optional<FrameFeed::Item>> FrameFeed::next() {
    FS_TRY(frame, m_supply.fetch(m_next));
    collectOmissions();
    if (!frame && !m_hasStarted) {
        return fail(noSuchFrame(m_next, m_supply.count()));
    }
    if (!frame) {
        return std::nullopt;
    }
    m_hasStarted = true;
    Item item{m_next, *frame, FrameView::open(*frame, m_supply.reading)};
    ++m_next;
    if (!item.view) {
        item.view = fail(unreadableFrame(item.index, item.view.error()));
    } else if (!m_hasCheckedFrame && item.stored.damage.empty()) {
        m_hasCheckedFrame = true;
        FS_CHECK(checkOptionsOnFrame(m_request, m_supply.info, m_supply.reading, *item.view));
    }
    return item;
}

Result<FrameView> FrameFeed::one() {
    FS_TRY(item, next());
    if (!item) {
        return fail(noSuchFrame(m_next, m_supply.count()));
    }
    return std::move(item->view);
}

} // namespace framescope
