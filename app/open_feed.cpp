#include "app/open_feed.hpp"

#include "app/live_device.hpp"
#include "app/output.hpp"
#include "core/capture/offers.hpp"

namespace framescope::app {
namespace {

Result<FrameFeed> feedOfDevice(SourceRequest request) {
    const auto live =
        std::make_shared<LiveDevice>(request.source, CaptureRequest::from(request.options), request.camera);
    FS_CHECK(live->start());
    // The driver has had its say on these, and any difference has been reported.
    request.options = withoutCaptureRequests(request.options);
    request.typed = withoutCaptureRequests(request.typedOptions());
    const ClipInfo info{.stated = live->format().options(), .marksFrames = true};
    const ReadOptions options = optionsFor(request, info);
    if (options.format == nullptr) {
        return fail(ErrorCode::Unsupported,
                    "{} delivers {}, which framescope cannot read. Ask for another --format, or record it with "
                    "`framescope capture` and read the file as another format.",
                    inQuotes(request.source), nameOfFourcc(live->format().fourcc));
    }
    FS_TRY(reading, checkedReading(options, request.source));
    FrameFeed::Supply supply{.info = info, .reading = reading, .isEndless = true};
    supplyInOrder(supply, [live, layout = reading.layout]() -> Result<std::optional<Frame>> {
        const bool wasWhole = live->health().skipped == 0;
        FS_TRY(frame, live->next(nullptr));
        if (wasWhole && live->health().skipped != 0) {
            printWarning(
                fmt::format("From frame {} on, frames are skipped for the link, which is slower than the camera. "
                            "`framescope capture --count N` records frames in a row.",
                            live->health().frames - 1));
        }
        FS_TRY(rest, withinFrame(frame.value(), layout));
        return std::move(rest);
    });
    return FrameFeed::over(std::move(supply), request, printedRemarks());
}

} // namespace

const Remarks& printedRemarks() {
    static const Remarks remarks{&printWarning, &printNote};
    return remarks;
}

Result<FrameFeed> openFeed(const SourceArguments& arguments) {
    const SourceRequest& request = arguments.request;
    const bool isDevice = kindOfSource(request.source) == SourceKind::Device;
    FS_TRY(feed, isDevice ? feedOfDevice(request) : FrameFeed::open(request, printedRemarks()));
    feed.startAt(arguments.frame.value_or(0));
    return std::move(feed);
}

void warnOfFlaws(const FrameView& view, std::int64_t index) {
    for (const std::string& flaw : flawsOf(view)) {
        printWarning(fmt::format("Frame {}: {}", index, flaw));
    }
}

} // namespace framescope::app
