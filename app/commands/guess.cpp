#include "core/analysis/guess.hpp"
#include "app/command.hpp"
#include "app/open_feed.hpp"
#include "app/output.hpp"
#include "app/source_options.hpp"
#include "core/format/table.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/open/open.hpp"
#include "core/open/option_checks.hpp"
#include "core/store/arguments.hpp"

namespace framescope::app {
namespace {

struct GuessArguments {
    SourceArguments source;
    bool json = false;
};

Status checkSuits(const SourceRequest& request, const ClipInfo& info, const Reading& reading) {
    FS_TRY(notes, checkOptions(request, info, reading));
    std::ranges::for_each(notes, &printNote);
    if (info.marksFrames && request.typedOptions().frameSize) {
        return fail(ErrorCode::BadArgument,
                    "--frame-size does not apply to {}, which says itself where each frame starts. Leave it out.",
                    inQuotes(request.source));
    }
    return {};
}

/// The one candidate of a source whose header states its layout. `clip` is null for a pipe.
Result<Guess> statedGuess(const SourceArguments& arguments, const ClipInfo& info, const Clip* clip) {
    FS_TRY(reading, checkedReading(optionsFor(arguments.request, info), arguments.request.source));
    FS_CHECK(checkSuits(arguments.request, info, reading));
    const std::int64_t frames = clip != nullptr ? clip->frameCount(reading.layout).value_or(0) : 0;
    if (frames != 0 && arguments.frame >= frames) {
        return fail(noSuchFrame(*arguments.frame, frames));
    }
    return Guess{{{.layout = reading.layout, .frames = frames, .confidence = 1}}};
}

/// The bytes of the frame that --frame names, alone.
Result<Guess> guessFrame(const SourceArguments& arguments, const Clip& clip) {
    const ReadOptions& known = arguments.request.options;
    const ClipInfo& info = clip.info();
    // Any format will do to fetch bytes whose place the source or the frame size gives.
    Layout layout{.format = &formatNamed("GREY"), .size = {1, 1}, .offset = known.offset.value_or(0)};
    if (const Result<Reading> whole = known.reading()) {
        layout = whole->layout;
    } else if (known.frameSize && !info.marksFrames) {
        layout.format = &formatNamed("JPEG");
        layout.frameSize = *known.frameSize;
    } else if (info.files > 1) {
        layout.format = &formatNamed("JPEG");
        layout.frameSize = maxByteCount;
    } else if (!info.marksFrames && clip.lengthCutBy(layout)) {
        return fail(ErrorCode::BadArgument,
                    "--frame needs to know where frames start. Add --frame-size, or skip to the frame with --offset.");
    }
    FS_TRY(frame, clip.read(*arguments.frame, layout));
    if (frame.isUnreadable()) {
        return fail(unreadableFrame(*arguments.frame, {ErrorCode::Corrupt, frame.damage}));
    }
    ReadOptions ofFrame = known;
    ofFrame.offset.reset();
    ofFrame.frameSize.reset();
    Guess guess = guessLayout(ByteSource::over(frame.bytes), ofFrame);
    for (Candidate& candidate : guess.candidates) {
        candidate.layout.offset += layout.offset;
        candidate.layout.frameSize = known.frameSize.value_or(candidate.layout.frameSize);
        candidate.frames = clip.frameCount(candidate.layout).value_or(0);
    }
    return guess;
}

void sayHowItIsRead(const SourceRequest& request, const Clip& clip) {
    const ClipInfo& info = clip.info();
    passOn(info, request.source, printedRemarks());
    std::vector<std::string> warnings = info.omissions;
    const LayoutChoice named = chooseLayout(request, info);
    if (const Result<Reading> reading = named.options.reading()) {
        if (std::optional<std::string> leftOver = leftOverWarning(clip, reading->layout, named.origin)) {
            warnings.push_back(std::move(*leftOver));
        }
    }
    for (const std::string& warning : warnings) {
        printWarning(fmt::format("{}: {}", inQuotes(request.source), warning));
    }
}

/// Only a header that states the layout outweighs the bytes. Names and sidecars can be wrong.
Result<Guess> guessClip(const SourceArguments& arguments) {
    const SourceRequest& request = arguments.request;
    FS_TRY(clip, openClip(request));
    const ClipInfo& info = clip->info();
    sayHowItIsRead(request, *clip);
    const bool hasHeader = info.kind == ClipInfo::Kind::Container || info.kind == ClipInfo::Kind::Picture;
    if (hasHeader && info.stated.reading() && !info.stated.format->isCompressed()) {
        return statedGuess(arguments, info, clip.get());
    }
    if (info.isUnpacked || info.marksFrames) {
        printNote(fmt::format("{}: {}.", inQuotes(request.source), info.origin));
    }
    if (const Result<Reading> known = optionsFor(request, info).reading();
        known && known->layout.format->isCompressed()) {
        FS_CHECK(checkOptions(request, info, *known));
    }
    FS_TRY(guess, arguments.frame.value_or(0) != 0 ? guessFrame(arguments, *clip)
                                                   : guessLayout(clip->bytes().value(), request.options));
    if (!guess.candidates.empty()) {
        FS_CHECK(checkSuits(request, info, {guess.candidates.front().layout}));
    }
    for (Candidate& candidate : guess.candidates) {
        if (info.marksFrames) {
            candidate.frames = clip->frameCount(candidate.layout).value_or(0);
        }
    }
    return std::move(guess);
}

Result<Guess> guessPipe(SourceArguments arguments) {
    constexpr std::int64_t mostFromPipe = 128 << 20;
    constexpr std::chrono::minutes longestWait{1};
    FS_TRY(pipe, PipeReader::open(arguments.request.source));
    FS_TRY(content, pipe.recognise(arguments.request, nullptr));
    if (content == PipeReader::Content::Y4m) {
        return statedGuess(arguments, pipe.info(), nullptr);
    }
    FS_TRY(kept, content == PipeReader::Content::WholeFile
                     ? pipe.keepAll(arguments.request, nullptr)
                     : pipe.keepStart(arguments.request, mostFromPipe, longestWait, nullptr));
    arguments.request = kept.value();
    if (arguments.request.isCutOff) {
        passOn(pipe.info(), arguments.request.source, printedRemarks());
    }
    return guessClip(arguments);
}

Result<Guess> guessSource(const SourceArguments& arguments) {
    const SourceKind kind = kindOfSource(arguments.request.source);
    if (kind == SourceKind::Device || kind == SourceKind::Pattern) {
        return fail(ErrorCode::BadArgument,
                    "{} states its own layout. To test that against its bytes, use `framescope diagnose`.",
                    inQuotes(arguments.request.source));
    }
    Result<Guess> guess = kind == SourceKind::File ? guessClip(arguments) : guessPipe(arguments);
    // That it is a file of another kind, or a damaged one, answers the question too.
    if (!guess && (guess.error().code == ErrorCode::Corrupt || guess.error().code == ErrorCode::Unsupported)) {
        return Guess{.verdict = guess.error().message};
    }
    return guess;
}

std::vector<std::string> sameAsNames(const Candidate& candidate) {
    std::vector<std::string> names(candidate.sameAs.size());
    std::ranges::transform(candidate.sameAs, names.begin(),
                           [](const Format* format) { return std::string(format->name); });
    return names;
}

Json candidateJson(const Candidate& candidate, const Colorimetry& given) {
    const Layout& layout = candidate.layout;
    return {{"format", layout.format->name},
            {"width", layout.size.width},
            {"height", layout.size.height},
            {"stride", measure(layout).value_or(Geometry{}).planes[0].stride},
            {"offset", layout.offset},
            {"frames", candidate.frames != 0 ? Json(candidate.frames) : Json()},
            {"confidence", std::round(1000 * candidate.confidence) / 1000},
            {"same_as", sameAsNames(candidate)},
            {"options", argumentsFor({layout, given})}};
}

Result<int> runGuess(const GuessArguments& arguments) {
    FS_TRY(guess, guessSource(arguments.source));
    const Colorimetry& given = arguments.source.request.options.colorimetry;
    if (arguments.json) {
        Json candidates = Json::array();
        for (const Candidate& candidate : guess.candidates) {
            candidates.push_back(candidateJson(candidate, given));
        }
        printJson({{"candidates", candidates}, {"message", guess.verdict}});
        return exitSuccess;
    }
    if (guess.candidates.empty()) {
        printLine(guess.verdict);
    }
    for (const Candidate& candidate : guess.candidates) {
        printLine(fmt::format("{:3.0f}%  {}{}{}", 100 * candidate.confidence,
                              shellLine(argumentsFor({candidate.layout, given})),
                              candidate.frames > 1 ? fmt::format("  ({} frames)", candidate.frames) : "",
                              candidate.sameAs.empty() ? "" : "  (or " + joined(sameAsNames(candidate), ", ") + ")"));
    }
    return exitSuccess;
}

} // namespace

Action guessCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<GuessArguments>();
    parser.add_option("SOURCE", arguments->source.request.source, "A file, or - for standard input")
        ->type_name("")
        ->required();
    parser.add_flag("--json", arguments->json, "Print JSON");
    addSourceOptions(Options(parser, "What is known already, which every guess then keeps to"), arguments->source);
    return [arguments] { return runGuess(*arguments); };
}

} // namespace framescope::app
