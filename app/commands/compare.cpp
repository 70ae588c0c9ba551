#include "app/command.hpp"
#include "app/frame_feed.hpp"
#include "app/output.hpp"
#include "core/analysis/comparison.hpp"
#include "core/format/reinterpret.hpp"
#include "core/input/pictures/picture.hpp"
#include "core/input/series.hpp"

namespace framescope::app {
namespace {

constexpr int exitDifferent = 1;

struct CompareArguments {
    SourceArguments both;
    SourceArguments a;
    SourceArguments b;
    std::optional<std::int64_t> count;
    bool displayed = false;
    bool json = false;
};

struct Report {
    Comparison totals;
    std::array<std::int64_t, 2> frames{};
    std::int64_t differingFrames = 0;
    Json firstDifference;

    [[nodiscard]] bool isIdentical() const { return totals.differingPixels == 0 && frames[0] == frames[1]; }
};

/// One side's own options over the common ones. A picture has its own layout, so the common ones skip it.
SourceArguments sideOf(SourceArguments own, const SourceArguments& both) {
    SourceRequest& request = own.request;
    request.forceRaw = request.forceRaw || both.request.forceRaw;
    request.isSingle = request.isSingle || both.request.isSingle;
    request.radix = request.radix != 0 ? request.radix : both.request.radix;
    if (!request.forceRaw && isNamedLikePicture(request.source)) {
        return own;
    }
    ReadOptions common = both.request.options;
    if (request.options.format != nullptr && common.format != nullptr &&
        !samePlaneSizes(*request.options.format, *common.format)) {
        common.strides.reset();
    }
    request.options = request.options.over(common);
    own.frame = own.frame ? own.frame : both.frame;
    return own;
}

Status addFrames(Report& report, const FrameView& a, const FrameView& b, std::int64_t index, bool displayed) {
    warnOfFlaws(a);
    warnOfFlaws(b);
    FS_TRY(frame, compareFrames(a, b, {.displayedColours = displayed, .wantsMap = report.differingFrames == 0}));
    report.totals.add(frame.totals);
    report.differingFrames += frame.totals.differingPixels != 0 ? 1 : 0;
    if (frame.map && frame.totals.differingPixels != 0) {
        const auto [x, y] = nextDifference(*frame.map, -1, 0, 1).value_or(std::pair(0, 0));
        report.firstDifference = {{"frame", index}, {"x", x}, {"y", y}};
    }
    return {};
}

/// Beside a source as long as its first file, a series is that file alone.
std::int64_t framesToCompare(const FrameFeed& a, const FrameFeed& b) {
    for (const auto& [series, other] : {std::pair{a.extent(), b.extent()}, {b.extent(), a.extent()}}) {
        if (series && other && series->framesInFirstFile == other->frames) {
            return other->frames;
        }
    }
    return maxByteCount;
}

Result<Report> compareSources(const CompareArguments& arguments) {
    SourceArguments both = arguments.both;
    both.request.isSingle =
        both.request.isSingle || areOfOneSeries(arguments.a.request.source, arguments.b.request.source);
    const SourceArguments sideA = sideOf(arguments.a, both);
    const SourceArguments sideB = sideOf(arguments.b, both);
    if (sideA.request.source == "-" && sideB.request.source == "-") {
        return fail(ErrorCode::BadArgument, "Standard input can be only one of the two. Save the other to a file.");
    }
    FS_TRY(feedA, FrameFeed::open(sideA));
    FS_TRY(feedB, FrameFeed::open(sideB));
    const bool oneFrame = sideA.frame || sideB.frame || feedA.isEndless() || feedB.isEndless();
    Report report;
    for (std::int64_t left = arguments.count.value_or(oneFrame ? 1 : framesToCompare(feedA, feedB)); left > 0; --left) {
        FS_TRY(a, feedA.next());
        FS_TRY(b, feedB.next());
        if (!a && !b) {
            break;
        }
        report.frames[0] += a ? 1 : 0;
        report.frames[1] += b ? 1 : 0;
        if (a && b) {
            FS_CHECK(addFrames(report, *a, *b, feedA.index(), arguments.displayed));
        }
    }
    if (report.frames[0] != report.frames[1]) {
        report.totals.notes.push_back(fmt::format("A has {} and B has {}; those that both have are compared.",
                                                  counted(report.frames[0], "frame"), report.frames[1]));
    }
    return report;
}

Json reportJson(const Report& report) {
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
            {"first_difference", report.firstDifference},
            {"components", components},
            {"notes", report.totals.notes}};
}

void printReport(const Report& report) {
    const Comparison& totals = report.totals;
    const std::string basis =
        fmt::format("{} in {}", totals.comparesStoredValues ? "stored values" : "displayed colours",
                    counted(std::ranges::min(report.frames), "frame"));
    if (totals.differingPixels == 0) {
        printLine(fmt::format("{} {}.", report.isIdentical() ? "Identical" : "Equal", basis));
    } else {
        const Json& first = report.firstDifference;
        printLine(fmt::format("{} of {} differ, by {}. The first is {},{} of frame {}.", totals.differingPixels,
                              counted(totals.pixels, "pixel"), basis, first["x"].dump(), first["y"].dump(),
                              first["frame"].dump()));
        for (const ComponentError& error : totals.components) {
            const std::optional<double> psnr = error.psnr();
            printLine(fmt::format("  {:<3} {}", nameOf(error.component),
                                  psnr ? fmt::format("max {:<6} PSNR {:.2f} dB", error.largest, *psnr) : "equal"));
        }
    }
    std::ranges::for_each(totals.notes, &printLine);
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
    parser.footer(
        "Each reading option has forms for one source alone: --b-format, --b-size, --a-swap-bytes and so on.\n"
        "The exit status is 0 if the two are identical, and 1 if they differ.");
    return [arguments]() -> Result<int> {
        FS_TRY(report, compareSources(*arguments));
        arguments->json ? printJson(reportJson(report)) : printReport(report);
        return report.isIdentical() ? exitSuccess : exitDifferent;
    };
}

} // namespace framescope::app
