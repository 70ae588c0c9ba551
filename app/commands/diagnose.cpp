#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/open_feed.hpp"
#include "app/output.hpp"
#include "core/open/source_diagnosis.hpp"
#include "core/store/arguments.hpp"

namespace framescope::app {
namespace {

struct DiagnoseArguments {
    SourceArguments source;
    bool json = false;
};

std::string_view severityWord(const Finding& finding) {
    return finding.severity == Finding::Severity::Fault ? "fault" : "note";
}

/// The options to add after the user's own.
using FixOptions = std::function<std::vector<std::string>(const Fix&)>;

Json findingJson(const Finding& finding, const FixOptions& optionsOf) {
    Json fixes = Json::array();
    for (const Fix& fix : finding.fixes) {
        fixes.push_back({{"label", fix.label}, {"options", optionsOf(fix)}});
    }
    return {{"kind", finding.kind},
            {"severity", severityWord(finding)},
            {"message", finding.message},
            {"fix", fixes.empty() ? Json::array() : fixes[0]["options"]},
            {"fixes", fixes}};
}

/// "Nothing wrong" must not pass for more than was examined.
void noteWhatWasExamined(const FrameFeed& feed, const FrameView& view, std::int64_t index) {
    if (view.frame().isDecoded) {
        printNote("The frame is decoded from a picture, so faults of layout and of single bits are not looked for.");
    }
    const bool hasOthers = feed.frameCount() ? feed.frameCount() > 1 : feed.nextIndex() > 1;
    if (hasOthers) {
        printNote(fmt::format("The picture of frame {} was examined. --frame picks another.", index));
    }
}

Result<int> runDiagnose(const DiagnoseArguments& arguments) {
    FS_TRY(feed, openFeed(arguments.source));
    const std::int64_t index = feed.nextIndex();
    FS_TRY(view, feed.one());
    FrameSequence sequence;
    sequence.add(index, view);
    while (!sequence.isFull()) {
        const Result<std::optional<FrameFeed::Item>> item = feed.next();
        if (!item) {
            printWarning(item.error().message);
        }
        if (!item || !*item) {
            break;
        }
        sequence.add((*item)->index, (*item)->view);
    }
    const std::vector<Finding> findings =
        diagnoseFrame(view, index, sequence, feed.clip().get(), feed.reading().layout);
    noteWhatWasExamined(feed, view, index);
    const FixOptions optionsOf = [&](const Fix& fix) {
        return argumentsToChange(feed.reading(), fix.reading, arguments.source.request.typedOptions());
    };
    Json list = Json::array();
    for (const Finding& finding : findings) {
        list.push_back(findingJson(finding, optionsOf));
        if (!arguments.json) {
            printLine(fmt::format("{} ({}): {}", severityWord(finding), finding.kind, finding.message));
            for (const Fix& fix : finding.fixes) {
                const std::string options = shellLine(optionsOf(fix));
                printLine(fmt::format("  {}{}{}", fix.label, options.empty() ? "" : ": ", options));
            }
        }
    }
    if (arguments.json) {
        printJson({{"findings", list}});
    } else if (findings.empty()) {
        printLine("Nothing wrong was found.");
    }
    return std::ranges::count(findings, Finding::Severity::Fault, &Finding::severity) != 0 ? exitFlawed : exitSuccess;
}

} // namespace

Action diagnoseCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<DiagnoseArguments>();
    addSourceArgument(parser, "SOURCE", arguments->source);
    parser.add_flag("--json", arguments->json, "Print JSON");
    addSourceOptions(Options(parser, "Reading the source"), arguments->source);
    addCameraOptions(Options(parser, "For a camera"), arguments->source.request.camera);
    addVerboseOption(parser);
    parser.footer("The exit status is 1 if there is a fault, and 0 if there are only notes or nothing.");
    return [arguments] { return runDiagnose(*arguments); };
}

} // namespace framescope::app
