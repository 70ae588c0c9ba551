#include "core/analysis/guess.hpp"
#include "app/command.hpp"
#include "app/output.hpp"
#include "app/source_options.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/store/arguments.hpp"

namespace framescope::app {
namespace {

struct GuessArguments {
    SourceArguments source;
    bool json = false;
};

/// Only a header that states the layout outweighs the bytes. Names and sidecars can be wrong.
Result<Guess> guessClip(const Result<std::shared_ptr<const Clip>>& opened, const SourceRequest& request) {
    if (!opened) {
        return opened.error().code == ErrorCode::Corrupt || opened.error().code == ErrorCode::Unsupported
                   ? Result<Guess>(Guess{.verdict = opened.error().message})
                   : fail(opened.error());
    }
    const Clip& clip = **opened;
    const bool hasHeader = clip.info().kind == ClipInfo::Kind::Container || clip.info().kind == ClipInfo::Kind::Picture;
    if (const Result<Reading> stated = clip.info().stated.reading();
        hasHeader && stated && !stated->layout.format->isCompressed()) {
        return Guess{
            {{.layout = stated->layout, .frames = clip.frameCount(stated->layout).value_or(0), .confidence = 1}}};
    }
    if (clip.info().isUnpacked || clip.info().marksFrames) {
        printNote(fmt::format("{}: {}.", inQuotes(request.source), clip.info().origin));
    }
    Guess guess = guessLayout(clip.bytes().value(), request.options);
    for (Candidate& candidate : guess.candidates) {
        candidate.frames = clip.info().marksFrames ? clip.frameCount(candidate.layout).value_or(0) : candidate.frames;
    }
    return guess;
}

Result<Guess> guessSource(const SourceRequest& request) {
    const SourceKind kind = kindOfSource(request.source);
    if (kind == SourceKind::Device || kind == SourceKind::Pattern) {
        return fail(ErrorCode::BadArgument,
                    "{} states its own layout. To test that against its bytes, use `framescope diagnose`.",
                    inQuotes(request.source));
    }
    if (kind == SourceKind::File) {
        return guessClip(openClip(request), request);
    }
    constexpr std::int64_t mostFromPipe = 128 << 20;
    constexpr std::chrono::minutes longestWait{1};
    FS_TRY(pipe, PipeReader::open(request.source));
    FS_TRY(content, request.forceRaw ? PipeReader::Content::Raw : pipe.recognise(nullptr));
    if (content == PipeReader::Content::Y4m) {
        return Guess{{{.layout = pipe.stated().reading().value().layout, .frames = 0, .confidence = 1}}};
    }
    FS_TRY(kept, content == PipeReader::Content::WholeFile
                     ? pipe.keepAll(request, nullptr)
                     : pipe.keepStart(request, mostFromPipe, longestWait, nullptr));
    return guessClip(openClip(kept.value()), request);
}

std::vector<std::string> sameAsNames(const Candidate& candidate) {
    std::vector<std::string> names(candidate.sameAs.size());
    std::ranges::transform(candidate.sameAs, names.begin(),
                           [](const Format* format) { return std::string(format->name); });
    return names;
}

Json candidateJson(const Candidate& candidate) {
    const Layout& layout = candidate.layout;
    return {{"format", layout.format->name},
            {"width", layout.size.width},
            {"height", layout.size.height},
            {"stride", measure(layout).value_or(Geometry{}).planes[0].stride},
            {"offset", layout.offset},
            {"frames", candidate.frames != 0 ? Json(candidate.frames) : Json()},
            {"confidence", std::round(1000 * candidate.confidence) / 1000},
            {"same_as", sameAsNames(candidate)},
            {"options", argumentsFor({layout})}};
}

Result<int> runGuess(const GuessArguments& arguments) {
    FS_TRY(guess, guessSource(arguments.source.request));
    if (arguments.json) {
        Json candidates = Json::array();
        std::ranges::transform(guess.candidates, std::back_inserter(candidates), &candidateJson);
        printJson({{"candidates", candidates}, {"message", guess.verdict}});
        return exitSuccess;
    }
    if (guess.candidates.empty()) {
        printLine(guess.verdict);
    }
    for (const Candidate& candidate : guess.candidates) {
        printLine(fmt::format("{:3.0f}%  {}{}{}", 100 * candidate.confidence,
                              joined(argumentsFor({candidate.layout}), " "),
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
    addSourceOptions(Options(parser, "What is known already; the format, size, stride and offset narrow the search"),
                     arguments->source);
    return [arguments] { return runGuess(*arguments); };
}

} // namespace framescope::app
