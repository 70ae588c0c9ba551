#include "app/source_options.hpp"

#include "app/output.hpp"
#include "core/format/names.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/input/text/text_encoding.hpp"
#include "core/store/presets.hpp"

namespace framescope::app {
namespace {

Result<PlaneValues> parsePlaneValues(std::string_view text, std::int64_t least, std::int64_t most) {
    const std::vector<std::string_view> parts = split(text, ",");
    if (parts.size() > maxPlanes) {
        return fail(ErrorCode::BadArgument, "{} has too many values. Give one for each plane, at most {}.",
                    inQuotes(text), maxPlanes);
    }
    PlaneValues values{};
    for (std::size_t plane = 0; plane < parts.size(); ++plane) {
        FS_TRY(value, Options::integerWithin(parts[plane], least, most));
        values[plane] = value;
    }
    return values;
}

constexpr std::array<Choice<int>, 2> radixChoices = {{{10, "10", "Decimal"}, {16, "16", "Hex"}}};

Result<ReadOptions> layoutInFile(const std::string& path) {
    constexpr std::int64_t mostRead = 1 << 20;
    FS_TRY(pipe, PipeReader::open(path));
    FS_TRY(bytes, pipe.peek(mostRead));
    FS_TRY(options, parseLayoutText(decodeText(bytes)));
    if (!options) {
        return fail(ErrorCode::BadArgument,
                    "{} has no Width/Height line. Give the output of `v4l2-ctl --get-fmt-video`, or a sidecar.",
                    inQuotes(path));
    }
    return *options;
}

constexpr std::string_view reorderingWords = "none|halves32|bytes32|halves64|quarters64|bytes64";

/// Each takes effect where it stands, so that a fix added after the user's own options can take one back.
void addCorrectionOptions(Options& options, ReadOptions& target) {
    Corrections& corrections = target.corrections;
    CorrectionsOff& off = target.correctionsOff;
    const auto setSwapBytes = [&](bool isOn) {
        corrections.swapBytes = isOn;
        off.swapBytes = !isOn;
    };
    const auto setSigned = [&](bool isOn) {
        corrections.isSigned = isOn;
        off.isSigned = !isOn;
    };
    options.orderedFlag("swap-bytes", "The bytes of each 16-bit word (or 32-bit pixel word) are reversed",
                        setSwapBytes);
    options.integer("bits", "N", "Each sample has only N real bits", corrections.bits, 1, maxDepth)->trigger_on_parse();
    options
        .integer("shift", "N", "Each sample lies N bits above the bottom of its word", corrections.shift, 0,
                 maxDepth - 1)
        ->trigger_on_parse();
    const auto addPair = [&](const std::string& text) -> Status {
        FS_TRY(pair, Options::pairOf(text, maxDepth - 1));
        corrections.swapBits.push_back(pair);
        return {};
    };
    options.add("swap-bits", "I,J", "Bus lines I and J are crossed; may be repeated", addPair)->trigger_on_parse();
    options.orderedFlag("signed", "Samples are signed: their top bit is flipped", setSigned);
    const auto setMosaic = [&](const std::string& text) -> Status {
        FS_TRY(mosaic, parseMosaic(text));
        corrections.mosaic = mosaic;
        return {};
    };
    options
        .add("mosaic", "ROWS", "The colour filters, up to 8x8, as in RRGG/RRGG/GGBB/GGBB; or quad, rgb-ir or rccb",
             setMosaic)
        ->trigger_on_parse();
    const auto setReordering = [&](const std::string& word) -> Status {
        const auto* choice = std::ranges::find(reorderingChoices, word, &Choice<Reordering>::word);
        if (choice == reorderingChoices.end()) {
            return fail(ErrorCode::BadArgument, "{} is not one of {}.", inQuotes(word), reorderingWords);
        }
        corrections.reordering = choice->value;
        off.reordering = choice->value == Reordering::None;
        return {};
    };
    options
        .add("reorder", std::string(reorderingWords), "These parts of each 32- or 64-bit word are stored in reverse",
             setReordering)
        ->trigger_on_parse();

    options.orderedFlag("no-swap-bytes",
                        "Switch that correction off, whatever a sidecar, a preset or an earlier option says",
                        [=](bool isOff) { setSwapBytes(!isOff); });
    options.orderedFlag("no-signed", "The same for --signed", [=](bool isOff) { setSigned(!isOff); });
    const auto addSwitch = [&](const std::string& name, auto& correction, bool& isOff) {
        options.orderedFlag("no-" + name, "The same for --" + name, [&correction, &isOff](bool applies) {
            if (applies) {
                correction = {};
                isOff = true;
            }
        });
    };
    addSwitch("bits", corrections.bits, off.bits);
    addSwitch("shift", corrections.shift, off.shift);
    addSwitch("swap-bits", corrections.swapBits, off.swapBits);
    addSwitch("mosaic", corrections.mosaic, off.mosaic);
}

} // namespace

Result<const Format*> formatArgument(const std::string& name) {
    if (const std::optional<std::string> others = otherMeaningsOf(name)) {
        printNote(*others);
    }
    return findFormat(name);
}

void addStorageOptions(Options& options, ReadOptions& target) {
    options.parsed("size", "WxH", "Width and height in pixels", target.size, &parseSize, "-s");
    options.parsed("stride", "BYTES[,BYTES...]", "From one row to the next, for each plane", target.strides,
                   [](const std::string& text) { return parsePlaneValues(text, 1, maxStride); });
    options.choice("matrix", "Y'CbCr matrix; 601 is assumed", target.colorimetry.matrix, matrixChoices);
    options.choice("range", "Limited is assumed for Y'CbCr, full for the rest", target.colorimetry.range, rangeChoices);
    options.choice("hue-range", "HSV's steps in a turn; 256 is assumed", target.colorimetry.hueRange, hueRangeChoices);
}

void addSourceOptions(Options options, SourceArguments& arguments) {
    ReadOptions& target = arguments.request.options;
    options.parsed(
        "format", "NAME",
        "Its name in V4L2, DRM, libcamera, FFmpeg, GStreamer or GenICam, or its bits, as in 'le16(x:2 Y:12 x:2)'",
        target.format, &formatArgument, "-f");
    addStorageOptions(options, target);
    options.integer("offset", "BYTES", "Bytes before the first frame", target.offset, std::int64_t{0}, maxByteCount);
    options.integer("frame-size", "BYTES", "From one frame to the next", target.frameSize, std::int64_t{1},
                    maxByteCount);
    options.integer("frame", "N", "Which frame, from 0", arguments.frame, std::int64_t{0}, maxByteCount);
    options.parsed("plane-offsets", "BYTES[,BYTES...]",
                   "Where each plane starts in a frame; 0 follows the plane before", target.planeOffsets,
                   [](const std::string& text) { return parsePlaneValues(text, 0, maxByteCount); });
    options.choice("row-order", "Whether rows are stored from the bottom up, or as fields", target.rowOrder,
                   rowOrderChoices);
    addCorrectionOptions(options, target);
    options.flag("raw", "Take the bytes as they are, even if they look like a header or text, and ignore a sidecar",
                 arguments.request.forceRaw);
    options.flag("single", "Leave out the files that are numbered after it", arguments.request.isSingle);
    options.choice("radix", "Of a text list whose numbers could be either", arguments.request.radix, radixChoices);
    // Options are read in the order in which they are declared, so these two only fill what those above leave open.
    const auto fillingGaps = [&request = arguments.request](auto load) {
        return [&request, load](const std::string& text) -> Status {
            FS_TRY(weaker, load(text));
            request.typed = request.typedOptions();
            request.options = request.options.over(weaker);
            return {};
        };
    };
    options.add("layout-from", "FILE", "The output of v4l2-ctl --get-fmt-video, or a sidecar",
                fillingGaps(&layoutInFile));
    options.add("preset", "NAME", "A reading saved with `framescope presets`, or in the window",
                fillingGaps(&loadPreset));
}

void addSourceArgument(CLI::App& parser, const std::string& name, SourceArguments& arguments) {
    parser.add_option(name, arguments.request.source, "A file, a device, - for standard input, or pattern:NAME")
        ->type_name("")
        ->required();
}

} // namespace framescope::app
