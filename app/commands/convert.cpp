#include "app/command.hpp"
#include "app/display_options.hpp"
#include "app/frame_feed.hpp"
#include "app/output.hpp"
#include "app/progress.hpp"
#include "core/analysis/levels.hpp"
#include "core/codec/converter.hpp"
#include "core/input/pictures/picture.hpp"
#include "core/input/series.hpp"
#include "core/store/output_file.hpp"
#include "core/store/raw_export.hpp"
#include "core/store/sidecar.hpp"

#include <future>

namespace framescope::app {
namespace {

constexpr std::array<Choice<int>, 2> depthChoices = {{{8, "8", "8-bit"}, {16, "16", "16-bit"}}};

struct ConvertArguments {
    SourceArguments source;
    DisplayArguments display;
    std::string output;
    const Format* target = nullptr;
    Colorimetry targetColorimetry;
    std::optional<std::int64_t> count;
    std::optional<PictureType> type;
    std::optional<int> depth;
    bool showsProgress = false;
};

Result<int> convertToPicture(const ConvertArguments& arguments) {
    std::optional<PictureType> type = arguments.type ? arguments.type : pictureTypeOf(arguments.output);
    if (!type && arguments.output == "-") {
        type = PictureType::Ppm;
    }
    if (!type) {
        return fail(
            ErrorCode::BadArgument,
            "Cannot tell what to write to {}. End its name in .png, .ppm or .tiff, or give --to FORMAT for raw frames.",
            inQuotes(arguments.output));
    }
    if (arguments.count || arguments.targetColorimetry != Colorimetry{}) {
        return fail(ErrorCode::BadArgument,
                    "--count, --to-matrix and --to-range apply to raw output. Add --to FORMAT, or leave them out.");
    }
    FS_TRY(feed, FrameFeed::open(arguments.source));
    FS_TRY(view, feed.one());
    FS_TRY(display, arguments.display.displayFor(view));
    {
        Progress progress(arguments.showsProgress, arguments.output != "-");
        const auto mayGoOn = [&](double share) { return progress.mayGoOn(fmt::format("{:.0f}%", 100 * share)); };
        FS_CHECK(
            writePicture(arguments.output, view, {*type, arguments.depth.value_or(8), display, std::nullopt, mayGoOn}));
    }
    warnOfFlaws(view);
    if (const std::optional<int> depth = display.levels ? std::nullopt : shallowerDepthOf(view)) {
        printNote(fmt::format(
            "The values use only {0} of 16 bits, so the picture is dark. --bits {0} or --auto-fit brightens it.",
            *depth));
    }
    return exitSuccess;
}

/// --range describes whichever side is not RGB, unless --to-range names the target's outright.
Colorimetry settleColorimetry(const ConvertArguments& arguments, FrameFeed& feed) {
    const Format& from = *feed.reading().layout.format;
    const std::optional<Range> givenRange = arguments.source.request.options.colorimetry.range;
    Colorimetry target = arguments.targetColorimetry;
    if (givenRange && !target.range && from.model() == ColourModel::Rgb &&
        arguments.target->model() != ColourModel::Rgb) {
        target.range = givenRange;
        feed.assumeRange();
    }
    return target.over(feed.reading().colorimetry.carried(from, *arguments.target));
}

/// Returns how the frames that it wrote are stored.
Result<Reading> writeFrames(const ConvertArguments& arguments, FrameFeed& feed, OutputFile& file) {
    const Colorimetry target = settleColorimetry(arguments, feed);
    std::optional<Reading> written;
    const std::int64_t available =
        feed.extent() ? std::max<std::int64_t>(1, feed.extent()->frames - feed.index() - 1) : maxByteCount;
    const std::int64_t count = std::min(available, arguments.count.value_or(arguments.source.frame ? 1 : maxByteCount));
    // A frame is written while the next is converted.
    std::future<Status> writing;
    const auto finishWriting = [&] { return writing.valid() ? writing.get() : Status(); };
    Progress progress(arguments.showsProgress, feed.extent() && file.isRegular());
    for (std::int64_t done = 0; done < count; ++done) {
        if (!progress.mayGoOn(
                fmt::format("frame {}{}", done + 1, count != maxByteCount ? fmt::format(" of {}", count) : ""))) {
            return fail(cancelledWriting(arguments.output));
        }
        FS_TRY(view, feed.next());
        if (!view) {
            break;
        }
        // Raw output cannot mark missing pixels, and made-up ones would pass for data.
        if (const std::optional<Shortfall> shortfall = view->shortfall()) {
            printWarning(fmt::format("Frame {} is left out. {}", feed.index(), shortfall->message()));
            continue;
        }
        warnOfFlaws(*view);
        if (written && written->layout.size != view->size()) {
            return fail(ErrorCode::Unsupported,
                        "Frame {} is {}, unlike those before it. Convert each part with --frame and --count.",
                        feed.index(), toText(view->size()));
        }
        FS_TRY(converted, convert(*view, *arguments.target, target));
        FS_CHECK(finishWriting());
        writing =
            std::async(std::launch::async, [&file, frame = converted.frame()] { return file.write(frame.bytes); });
        written = converted.reading();
    }
    FS_CHECK(finishWriting());
    if (!written) {
        return fail(ErrorCode::PastEnd, "The source has no whole frame. Check the format, the size and the stride, or "
                                        "convert it to a picture to see what is there.");
    }
    return *written;
}

Result<int> convertToRaw(const ConvertArguments& arguments) {
    if (arguments.display != DisplayArguments{} || arguments.depth || arguments.type ||
        pictureTypeOf(arguments.output)) {
        return fail(ErrorCode::BadArgument,
                    "--to writes raw frames, which a picture's name, --type, --depth and display options do not suit. "
                    "Leave out one or the other.");
    }
    FS_TRY(feed, FrameFeed::open(arguments.source));
    if (feed.isEndless() && !arguments.count && arguments.output != "-") {
        return fail(ErrorCode::BadArgument, "A device has no last frame. Give --count, or use `framescope capture`.");
    }
    FS_TRY(file, OutputFile::create(arguments.output));
    FS_TRY(written, writeFrames(arguments, feed, file));
    FS_CHECK(file.commit());
    if (file.isRegular()) {
        FS_CHECK(updateSidecarIfPresent(arguments.output, written));
    }
    return exitSuccess;
}

Result<int> runConvert(const ConvertArguments& arguments) {
    const std::string& source = arguments.source.request.source;
    const bool readsOn = !arguments.source.request.isSingle && (arguments.target != nullptr || arguments.source.frame);
    for (const Path& input : readsOn ? seriesFrom(source) : std::vector<Path>{source}) {
        FS_CHECK(checkNotSameFile(input, arguments.output));
    }
    FS_CHECK(checkNotSameFile(sidecarPathOf(source), arguments.output));
    return arguments.target != nullptr ? convertToRaw(arguments) : convertToPicture(arguments);
}

} // namespace

Action convertCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<ConvertArguments>();
    addSourceArgument(parser, "SOURCE", arguments->source);
    parser
        .add_option("OUT", arguments->output,
                    "A .png, .ppm or .tiff picture, a raw file with --to, or - for standard output")
        ->type_name("")
        ->required();
    Options output(parser, "Output");
    output.parsed("to", "NAME", "Write every frame raw in this format; with --frame, that one", arguments->target,
                  &formatArgument);
    output.integer("count", "N", "With --to: write N frames, from --frame on", arguments->count, std::int64_t{1},
                   maxByteCount);
    output.choice("to-matrix", "The output's matrix; otherwise the source's", arguments->targetColorimetry.matrix,
                  matrixChoices);
    output.choice("to-range", "The output's range", arguments->targetColorimetry.range, rangeChoices);
    output.choice("depth", "Bits for each sample of a picture", arguments->depth, depthChoices);
    output.choice("type", "The picture's type, whatever its name; ppm for -", arguments->type, pictureTypeChoices);
    output.flag("progress", "Say how far it is, even if standard error is no terminal", arguments->showsProgress);
    addSourceOptions(Options(parser, "Reading the source"), arguments->source);
    addDisplayOptions(parser, arguments->display);
    return [arguments] { return runConvert(*arguments); };
}

} // namespace framescope::app
