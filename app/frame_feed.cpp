#include "app/frame_feed.hpp"

#include "app/live_device.hpp"
#include "app/output.hpp"
#include "core/capture/offers.hpp"
#include "core/input/pictures/picture.hpp"
#include "core/input/pipe_reader.hpp"

namespace framescope::app {
namespace {

Result<Reading> checkedReading(const ReadOptions& options, const std::string& source, const std::string& doubt = {}) {
    FS_TRY(reading, options.reading().map_error([&](const Error& error) {
        return Error{error.code, fmt::format("{}: {}{} `framescope guess {}` can find what is missing.",
                                             inQuotes(source), doubt, error.message, shellWord(source))};
    }));
    FS_CHECK(measure(reading.layout));
    return reading;
}

Result<FrameFeed> feedOfClip(const std::shared_ptr<const Clip>& clip, const SourceRequest& request) {
    const ClipInfo& info = clip->info();
    const ReadOptions& given = request.options;
    if (info.sidecarProblem) {
        if (given.format == nullptr || !given.size) {
            return fail(*info.sidecarProblem);
        }
        printWarning(info.sidecarProblem->message);
    }
    const bool contradictsPicture =
        (given.format != nullptr && given.format != info.stated.format && !given.format->isCompressed()) ||
        (given.size && info.stated.size && given.size != info.stated.size);
    if (info.kind == ClipInfo::Kind::Picture && contradictsPicture) {
        return fail(ErrorCode::BadArgument,
                    "{} is a picture with its own format and size. Leave those options out (--to names a format to "
                    "convert to), or add --raw to read its bytes as they are.",
                    inQuotes(request.source));
    }
    std::ranges::for_each(info.warnings, &printWarning);
    for (const std::string& note : info.notes) {
        printNote(fmt::format("{}: {}", inQuotes(request.source), note));
    }
    FS_TRY(reading, checkedReading(optionsFor(request, info), request.source, info.nameDoubt));
    FS_TRY(frames, clip->frameCount(reading.layout));
    const FrameFeed::Extent extent{frames, frames / info.files, clip->lengthCutBy(reading.layout)};
    const auto fetch = [clip, extent, source = request.source, layout = reading.layout,
                        hasSaid = false](std::int64_t index) mutable {
        if (index >= extent.framesInFirstFile && index < extent.frames && !std::exchange(hasSaid, true)) {
            printNote(fmt::format("{} goes on in the {} numbered after it. --single reads it alone.", inQuotes(source),
                                  counted(clip->info().files - 1, "file")));
        }
        return clip->read(index, layout);
    };
    return FrameFeed(reading, fetch, false, extent);
}

/// Makes a fetch out of a source that can only go forward.
template <class Next>
FrameFeed::Fetch skippingTo(const Next& next) {
    return [next, taken = std::int64_t{0}](std::int64_t index) mutable -> Result<Frame> {
        while (true) {
            Result<std::optional<Frame>> frame = next();
            if (!frame && frame.error().code == ErrorCode::PastEnd) {
                return fail(ErrorCode::PastEnd,
                            "Frame {} is past the end: the source had {}. Choose a frame from 0 to {}.", index,
                            counted(taken, "frame"), taken - 1);
            }
            FS_CHECK(frame);
            if (std::optional<Frame>& delivered = *frame; delivered && taken++ == index) {
                return std::move(*delivered);
            }
        }
    };
}

Result<bool> holdsWholeFile(PipeReader& pipe, const SourceRequest& request) {
    if (request.forceRaw) {
        return false;
    }
    FS_TRY(content, pipe.recognise(nullptr));
    if (content == PipeReader::Content::Raw && request.options.format == nullptr) {
        return pipe.peek(pictureSignatureBytes).map(&startsLikePicture);
    }
    return content == PipeReader::Content::WholeFile;
}

Result<FrameFeed> feedOfPipe(const SourceRequest& request) {
    FS_TRY(opened, PipeReader::open(request.source));
    const auto pipe = std::make_shared<PipeReader>(std::move(opened));
    FS_TRY(isWholeFile, holdsWholeFile(*pipe, request));
    if (isWholeFile) {
        FS_TRY(kept, pipe->keepAll(request, nullptr));
        FS_TRY(clip, openClip(kept.value()));
        return feedOfClip(clip, request);
    }
    FS_TRY(reading, checkedReading(request.options.over(pipe->stated()), request.source));
    return FrameFeed(reading, skippingTo([pipe, layout = reading.layout] { return pipe->next(layout, nullptr); }));
}

Result<FrameFeed> feedOfDevice(const SourceRequest& request) {
    FS_TRY(started, LiveDevice::start(request.source, CaptureRequest::from(request.options)));
    const std::shared_ptr<LiveDevice> live = std::move(started);
    const ReadOptions options = withoutCaptureRequests(request.options).over(live->format().options());
    if (options.format == nullptr) {
        return fail(ErrorCode::Unsupported,
                    "{} delivers {}, which framescope cannot read. Ask for another --format, or record it with "
                    "`framescope capture` and read the file as another format.",
                    inQuotes(request.source), nameOfFourcc(live->format().fourcc));
    }
    FS_TRY(reading, checkedReading(options, request.source));
    const FrameFeed::Fetch fetch = skippingTo([live] { return live->next(nullptr); });
    const auto fetchWithin = [fetch, layout = reading.layout](std::int64_t index) {
        return fetch(index).and_then([&](const Frame& frame) { return withinFrame(frame, layout); });
    };
    return FrameFeed(reading, fetchWithin, true);
}

Result<FrameFeed> feedOf(const SourceRequest& request) {
    const SourceKind kind = kindOfSource(request.source);
    if (kind == SourceKind::Pipe || kind == SourceKind::Device) {
        return kind == SourceKind::Pipe ? feedOfPipe(request) : feedOfDevice(request);
    }
    FS_TRY(clip, openClip(request));
    return feedOfClip(clip, request);
}

} // namespace

Result<FrameFeed> FrameFeed::open(const SourceArguments& arguments) {
    FS_TRY(feed, feedOf(arguments.request));
    feed.m_next = arguments.frame.value_or(0);
    return std::move(feed);
}

Result<FrameView> FrameFeed::one() {
    FS_TRY(frame, m_fetch(m_next));
    ++m_next;
    m_hasStarted = true;
    return FrameView::open(std::move(frame), m_reading);
}

Result<std::optional<FrameView>> FrameFeed::next() {
    Result<FrameView> view = one();
    if (!view && view.error().code == ErrorCode::PastEnd && m_hasStarted) {
        return std::nullopt;
    }
    FS_CHECK(view);
    return std::move(*view);
}

void warnOfFlaws(const FrameView& view) {
    std::ranges::for_each(flawsOf(view), &printWarning);
}

} // namespace framescope::app
