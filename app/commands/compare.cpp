#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/open_feed.hpp"
#include "app/output.hpp"
#include "core/format/reinterpret.hpp"
#include "core/input/series.hpp"
#include "core/open/source_comparison.hpp"

namespace framescope::app {
namespace {

struct CompareArguments {
    SourceArguments both;
    SourceArguments a;
    SourceArguments b;
    std::optional<std::int64_t> count;
    bool displayed = false;
    bool json = false;
};

/// One side's own options over the common ones.
SourceRequest sideOf(SourceRequest own, const SourceRequest& both, const SourceRequest& other) {
    own.forceRaw = own.forceRaw || both.forceRaw;
    own.isSingle = own.isSingle || both.isSingle;
    if (kindOfSource(own.source) == SourceKind::Device || kindOfSource(other.source) != SourceKind::Device) {
        own.camera = {.sensor = own.camera.sensor.empty() ? both.camera.sensor : own.camera.sensor,
                      .keepsPipeline = own.camera.keepsPipeline || both.camera.keepsPipeline,
                      .marksAllBuffers = own.camera.marksAllBuffers || both.camera.marksAllBuffers};
    }
    if (keepsOwnLayoutBesideAnother(own, other)) {
        return own;
    }
    if (own.radix == 0) {
        own.radix = both.radix;
    }
    const auto overCommon = [&](const ReadOptions& options, ReadOptions common) {
        if (options.format != nullptr && common.format != nullptr && !samePlaneSizes(*options.format, *common.format)) {
            common.strides.reset();
        }
        return options.over(common);
    };
    own.typed = overCommon(own.typedOptions(), both.typedOptions());
    own.options = overCommon(own.options, both.options);
    return own;
}

Result<FrameFeed> openSide(const SourceArguments& own, const SourceArguments& both, const SourceArguments& other) {
    const SourceRequest request = sideOf(own.request, both.request, other.request);
    FS_TRY(feed, openFeed({request, own.frame}));
    // Any frame of a clip can be held against one picture.
    const bool isReference = keepsOwnLayoutBesideAnother(request, other.request) && feed.frameCount() == 1;
    if (!own.frame && both.frame && !isReference) {
        feed.startAt(*both.frame);
    }
    return std::move(feed);
}

Result<SourceComparison> runComparison(const CompareArguments& arguments) {
    if (arguments.a.request.source == "-" && arguments.b.request.source == "-") {
        return fail(ErrorCode::BadArgument, "Standard input can be only one of the two. Save the other to a file.");
    }
    SourceArguments both = arguments.both;
    const bool areSiblings =
        !both.request.isSingle && areOfOneSeries(arguments.a.request.source, arguments.b.request.source);
    both.request.isSingle = both.request.isSingle || areSiblings;
    FS_TRY(feedA, openSide(arguments.a, both, arguments.b));
    FS_TRY(feedB, openSide(arguments.b, both, arguments.a));
    SourceComparisonSettings settings{arguments.count, arguments.displayed};
    const bool namesFrame = both.frame || arguments.a.frame || arguments.b.frame;
    if (!settings.count && (namesFrame || feedA.isEndless() || feedB.isEndless())) {
        settings.count = 1;
    }
    FS_TRY(report, compareSources(feedA, feedB, settings, printedRemarks()));
    const bool hasLaterFiles = seriesFrom(arguments.a.request.source).paths.size() > 1;
    if (areSiblings && (hasLaterFiles || arguments.a.request.source != arguments.b.request.source) &&
        feedA.info().kind == ClipInfo::Kind::RawFile) {
        report.totals.notes.emplace_back("The two are files of one series, so each is read alone.");
    }
    if (const std::int64_t most = std::ranges::max(report.frames); arguments.count > most) {
        report.totals.notes.push_back(
            fmt::format("--count asks for {}, and there are only {}.", counted(*arguments.count, "frame"), most));
    }
    return std::move(report);
}

std::string_view sideName(const Uncompared& part) {
    return part.side == 0 ? "A" : "B";
}

Json uncomparedJson(const SourceComparison& report) {
    Json list = Json::array();
    for (const Uncompared& part : report.uncompared) {
        list.push_back(
            {{"side", sideName(part)}, {"frame", part.frame ? Json(*part.frame) : Json()}, {"message", part.message}});
    }
    return list;
}

Json firstDifferenceJson(const std::optional<FirstDifference>& first) {
    return first ? Json{{"frame", first->frame}, {"x", first->x}, {"y", first->y}} : Json();
}

std::vector<std::string> notesOf(const SourceComparison& report) {
    std::vector<std::string> notes;
    notes.reserve(report.uncompared.size() + report.totals.notes.size());
    for (const Uncompared& part : report.uncompared) {
        notes.push_back(fmt::format("{}: {}", sideName(part), part.message));
    }
    notes.insert(notes.end(), report.totals.notes.begin(), report.totals.notes.end());
    return notes;
}

Json reportJson(const SourceComparison& report) {
    Json components;
    for (const ComponentError& error : report.totals.components) {
        const std::optional<double> psnr = error.psnr();
        components[std::string(nameOf(error.component))] = {
            {"max", error.largest}, {"psnr", psnr ? Json(*psnr) : Json()}, {"depth", error.depth}};
    }
    return {{"identical", report.isIdentical()},
            {"compared", report.totals.comparesStoredValues ? "stored" : "displayed"},
            {"frames_a", report.frames[0]},
            {"frames_b", report.frames[1]},
            {"differing_frames", report.differingFrames},
            {"pixels", report.totals.pixels},
            {"differing_pixels", report.totals.differingPixels},
            {"first_difference", firstDifferenceJson(report.firstDifference)},
            {"uncompared", uncomparedJson(report)},
            {"components", components},
            {"notes", notesOf(report)}};
}

void printReport(const SourceComparison& report) {
    const Comparison& totals = report.totals;
    const std::string basis =
        fmt::format("{} in {}", totals.comparesStoredValues ? "stored values" : "displayed colours",
                    counted(report.comparedFrames, "frame"));
    if (!report.firstDifference) {
        printLine(fmt::format("{} {}{}.", report.isIdentical() ? "Identical" : "Equal", basis,
                              report.uncompared.empty() ? "" : ", but not all could be compared"));
    } else {
        const FirstDifference& first = *report.firstDifference;
        printLine(fmt::format("{} of {} differ, by {}. The first is {},{} of frame {}.", totals.differingPixels,
                              counted(totals.pixels, "pixel"), basis, first.x, first.y, first.frame));
        for (const ComponentError& error : totals.components) {
            const std::optional<double> psnr = error.psnr();
            printLine(fmt::format("  {:<3} {}", nameOf(error.component),
                                  psnr ? fmt::format("max {:<6} PSNR {:.2f} dB", error.largest, *psnr) : "equal"));
        }
    }
    std::ranges::for_each(notesOf(report), &printLine);
}

} // namespace

Action compareCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<CompareArguments>();
    addSourceArgument(parser, "A", arguments->a);
    addSourceArgument(parser, "B", arguments->b);
    Options options(parser, "Options");
    options.integer("count", "N", "Compare N frames; otherwise all, or one with --frame or a device", arguments->count,
                    std::int64_t{1}, maxByteCount);
    options.flag("displayed", "Compare displayed colours even where stored values could be", arguments->displayed);
    options.flag("json", "Print JSON", arguments->json);
    addSourceOptions(Options(parser, "Reading both sources"), arguments->both);
    addSourceOptions(Options(parser, "", "a-"), arguments->a);
    addSourceOptions(Options(parser, "", "b-"), arguments->b);
    addCameraOptions(Options(parser, "For a camera"), arguments->both.request.camera);
    addCameraOptions(Options(parser, "", "a-"), arguments->a.request.camera);
    addCameraOptions(Options(parser, "", "b-"), arguments->b.request.camera);
    addVerboseOption(parser);
    parser.footer(
        "Each reading option has forms for one source alone: --b-format, --b-size, --a-swap-bytes and so on.\n"
        "The exit status is 0 if the two are identical, and 1 if they differ or a part of either cannot be read.");
    return [arguments]() -> Result<int> {
        FS_TRY(report, runComparison(*arguments));
        if (arguments->json) {
            printJson(reportJson(report));
        } else {
            printReport(report);
        }
        return report.isIdentical() ? exitSuccess : exitFlawed;
    };
}

} // namespace framescope::app
