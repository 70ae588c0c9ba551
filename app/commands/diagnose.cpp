#include "core/analysis/diagnose.hpp"
#include "app/command.hpp"
#include "app/frame_feed.hpp"
#include "app/output.hpp"
#include "core/store/arguments.hpp"

namespace framescope::app {
namespace {

constexpr int exitFault = 1;

struct DiagnoseArguments {
    SourceArguments source;
    bool json = false;
};

std::string_view severityWord(const Finding& finding) {
    return finding.severity == Finding::Severity::Fault ? "fault" : "note";
}

Json findingJson(const Finding& finding, const Reading& reading) {
    Json fixes = Json::array();
    for (const Fix& fix : finding.fixes) {
        fixes.push_back({{"label", fix.label}, {"options", argumentsToChange(reading, fix.reading)}});
    }
    return {{"kind", finding.kind},
            {"severity", severityWord(finding)},
            {"message", finding.message},
            {"fix", fixes.empty() ? Json::array() : fixes[0]["options"]},
            {"fixes", fixes}};
}

Result<Patient> readPatient(FrameFeed& feed) {
    FS_TRY(view, feed.one());
    Patient patient{view, feed.extent() ? feed.extent()->fileLength : std::nullopt, {digestOf(view.frame())}};
    while (std::ssize(patient.sequence) < framesInSequence) {
        FS_TRY(next, feed.next());
        if (!next) {
            break;
        }
        patient.sequence.push_back(digestOf(next->frame()));
    }
    return patient;
}

Result<int> runDiagnose(const DiagnoseArguments& arguments) {
    FS_TRY(feed, FrameFeed::open(arguments.source));
    FS_TRY(patient, readPatient(feed));
    const std::vector<Finding> findings = diagnose(patient);
    Json list = Json::array();
    for (const Finding& finding : findings) {
        list.push_back(findingJson(finding, feed.reading()));
        if (!arguments.json) {
            printLine(fmt::format("{} ({}): {}", severityWord(finding), finding.kind, finding.message));
            for (const Fix& fix : finding.fixes) {
                const std::string options = joined(argumentsToChange(feed.reading(), fix.reading), " ");
                printLine(fmt::format("  {}{}{}", fix.label, options.empty() ? "" : ": ", options));
            }
        }
    }
    if (arguments.json) {
        printJson({{"findings", list}});
    } else if (findings.empty()) {
        printLine("Nothing wrong was found.");
    }
    return std::ranges::count(findings, Finding::Severity::Fault, &Finding::severity) != 0 ? exitFault : exitSuccess;
}

} // namespace

Action diagnoseCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<DiagnoseArguments>();
    addSourceArgument(parser, "SOURCE", arguments->source);
    parser.add_flag("--json", arguments->json, "Print JSON");
    addSourceOptions(Options(parser, "Reading the source"), arguments->source);
    parser.footer("The exit status is 1 if there is a fault, and 0 if there are only notes or nothing.");
    return [arguments] { return runDiagnose(*arguments); };
}

} // namespace framescope::app
