#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/display_options.hpp"
#include "app/open_feed.hpp"
#include "app/output.hpp"
#include "app/progress.hpp"
#include "core/analysis/levels.hpp"
#include "core/codec/converter.hpp"
#include "core/open/overwrite.hpp"
#include "core/store/output_file.hpp"
#include "core/store/picture_export.hpp"
#include "core/store/raw_export.hpp"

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
    FS_TRY(feed, openFeed(arguments.source));
    const std::int64_t index = feed.nextIndex();
    FS_TRY(view, feed.one());
    FS_TRY(display, arguments.display.displayFor(view));
    {
        Progress progress(arguments.showsProgress, arguments.output != "-");
        const auto mayGoOn = [&](double share) { return progress.mayGoOn(fmt::format("{:.0f}%", 100 * share)); };
        FS_CHECK(
            writePicture(arguments.output, view, {*type, arguments.depth.value_or(8), display, std::nullopt, mayGoOn}));
    }
    warnOfFlaws(view, index);
    // With these kinds of file, the user may not know that there are more.
    const bool hasHeader = feed.info().kind == ClipInfo::Kind::Picture || feed.info().kind == ClipInfo::Kind::Container;
    if (hasHeader && feed.frameCount() > 1 && !arguments.source.frame) {
        printNote(fmt::format("The source has {} frames, and the first is written. --frame picks another.",
                              feed.frameCount().value_or(0)));
    }
    if (const std::optional<int> depth = display.levels ? std::nullopt : shallowerDepthOf(view)) {
        printNote(fmt::format(
            "The values use only {0} of 16 bits, so the picture is dark. --bits {0} or --auto-fit brightens it.",
            *depth));
    }
    return exitSuccess;
}

/// --matrix and --range describe whichever side is not RGB, so the source need not obey what the target can.
SourceArguments sourceOfConversion(const ConvertArguments& arguments) {
    SourceArguments source = arguments.source;
    ReadOptions typed = source.request.typedOptions();
    const ColourModel model = arguments.target->model();
    if ((model == ColourModel::Yuv || model == ColourModel::Grey) && !arguments.targetColorimetry.matrix) {
        typed.colorimetry.matrix.reset();
    }
    if (model == ColourModel::Hsv) {
        typed.colorimetry.hueRange.reset();
    }
    if (model != ColourModel::Rgb && !arguments.targetColorimetry.range) {
        typed.colorimetry.range.reset();
    }
    source.request.typed = typed;
    return source;
}

/// --to-range names the target's range outright.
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

struct Written {
    std::optional<Reading> reading; ///< How the frames are stored.
    std::int64_t seen = 0;          ///< Frames, whether written or left out.
    std::optional<Error> firstUnreadable;
    bool hasDamage = false;
};

/// Says why, if the frame must be left out.
bool mayBeWritten(const FrameFeed::Item& item, Written& written) {
    written.hasDamage = written.hasDamage || !item.view || !item.stored.damage.empty();
    if (!item.view) {
        printWarning(item.view.error().message + " It is left out.");
        written.firstUnreadable = written.firstUnreadable.value_or(item.view.error());
        return false;
    }
    // Raw output cannot mark missing pixels, and made-up ones would pass for data.
    if (const std::optional<Shortfall> shortfall = item.view->shortfall()) {
        printWarning(fmt::format("Frame {} is left out. {}{}{}", item.index, shortfall->message(),
                                 item.stored.damage.empty() ? "" : " ", item.stored.damage));
        return false;
    }
    warnOfFlaws(*item.view, item.index);
    return true;
}

Result<Written> writeFrames(const ConvertArguments& arguments, FrameFeed& feed, OutputFile& file) {
    const Colorimetry target = settleColorimetry(arguments, feed);
    const std::int64_t available =
        feed.frameCount() ? std::max<std::int64_t>(1, *feed.frameCount() - feed.nextIndex()) : maxByteCount;
    const std::int64_t count = std::min(available, arguments.count.value_or(arguments.source.frame ? 1 : maxByteCount));
    const std::string total = count != maxByteCount ? fmt::format(" of {}", count) : "";
    Written written;
    // A frame is written while the next is converted.
    std::future<Status> writing;
    const auto finishWriting = [&] { return writing.valid() ? writing.get() : Status(); };
    Progress progress(arguments.showsProgress, feed.clip() && file.isRegular());
    for (; written.seen < count; ++written.seen) {
        if (!progress.mayGoOn(fmt::format("frame {}{}", written.seen + 1, total))) {
            return fail(cancelledWriting(arguments.output));
        }
        FS_TRY(item, feed.next());
        if (!item) {
            break;
        }
        if (!mayBeWritten(*item, written)) {
            continue;
        }
        if (written.reading && written.reading->layout.size != item->view->size()) {
            return fail(ErrorCode::Unsupported,
                        "Frame {} is {}, unlike those before it. Convert each part with --frame and --count.",
                        item->index, toText(item->view->size()));
        }
        FS_TRY(converted, convert(*item->view, *arguments.target, target));
        FS_CHECK(finishWriting());
        writing =
            std::async(std::launch::async, [&file, frame = converted.frame()] { return file.write(frame.bytes); });
        written.reading = converted.reading();
    }
    FS_CHECK(finishWriting());
    return written;
}

void noteOnOutput(const ConvertArguments& arguments, const Written& written) {
    if (arguments.count > written.seen) {
        printWarning(fmt::format("--count asks for {}, and there are only {}.", counted(*arguments.count, "frame"),
                                 written.seen));
    }
    if (arguments.targetColorimetry.matrix && arguments.target->model() != ColourModel::Yuv &&
        arguments.target->model() != ColourModel::Grey) {
        printNote(fmt::format("--to-matrix has no effect, since {} is not Y'CbCr.", arguments.target->name));
    }
    if (arguments.targetColorimetry.range == Range::Limited && arguments.target->model() == ColourModel::Hsv) {
        printNote(fmt::format("--to-range has no effect, since {} is always full range.", arguments.target->name));
    }
    if (written.reading && written.reading->layout.rowOrder == RowOrder::InterleavedFields) {
        printNote("Each field keeps its own chroma. Read the output with --row-order interlaced.");
    }
}

Result<int> convertToRaw(const ConvertArguments& arguments) {
    if (arguments.display != DisplayArguments{} || arguments.depth || arguments.type ||
        pictureTypeOf(arguments.output)) {
        return fail(ErrorCode::BadArgument,
                    "--to writes raw frames, which a picture's name, --type, --depth and display options do not suit. "
                    "Leave out one or the other.");
    }
    FS_TRY(feed, openFeed(sourceOfConversion(arguments)));
    if (feed.isEndless() && !arguments.count && arguments.output != "-") {
        return fail(ErrorCode::BadArgument, "A device has no last frame. Give --count, or use `framescope capture`.");
    }
    FS_TRY(file, OutputFile::create(arguments.output));
    FS_TRY(written, writeFrames(arguments, feed, file));
    if (!written.reading && written.firstUnreadable) {
        return fail(*written.firstUnreadable);
    }
    if (!written.reading) {
        return fail(ErrorCode::Incomplete,
                    "The source has no whole frame. Check the format, the size and the stride, or "
                    "convert it to a picture to see what is there.");
    }
    FS_CHECK(file.commit());
    if (file.isRegular()) {
        FS_CHECK(updateSidecarIfPresent(arguments.output, *written.reading));
    }
    noteOnOutput(arguments, written);
    return written.hasDamage ? exitFlawed : exitSuccess;
}

Result<int> runConvert(const ConvertArguments& arguments) {
    FS_CHECK(checkMayWrite(arguments.output, std::span(&arguments.source.request, 1)));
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
    addCameraOptions(Options(parser, "For a camera"), arguments->source.request.camera);
    addVerboseOption(parser);
    addDisplayOptions(parser, arguments->display);
    return [arguments] { return runConvert(*arguments); };
}

} // namespace framescope::app
