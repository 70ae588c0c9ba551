// Measures guessing and diagnosis on frames made from photographs. docs/diagnosis.md gives the method.

#include "core/analysis/guess.hpp"
#include "core/codec/converter.hpp"
#include "core/format/table.hpp"
#include "core/open/open.hpp"
#include "core/store/arguments.hpp"
#include "tests/bench/evaluation/cases.hpp"
#include "tests/bench/evaluation/scoring.hpp"

#include <CLI/CLI.hpp>

#include <chrono>
#include <map>
#include <numeric>

namespace framescope::evaluation {
namespace {

struct Settings {
    Path frames;
    bool tuning = false;
    bool verbose = false;
    int cases = 100;
    std::string only;
    std::vector<FrameView> photos;

    [[nodiscard]] Dice dice(std::string_view part, int index) const {
        const auto partSeed = static_cast<std::uint32_t>(std::accumulate(part.begin(), part.end(), 0));
        return {(tuning ? 1U : 2U) + (16 * index) + (partSeed << 20), photos};
    }
};

FrameView loadPhoto(const Path& path) {
    const auto clip = openClip({path.string()}).value();
    const Reading reading = clip->info().stated.reading().value();
    return convert(FrameView::open(clip->read(0, reading.layout).value(), reading).value(), formatNamed("RGB24"), {})
        .value();
}

std::string describe(const Layout& layout) {
    return joined(argumentsFor({layout}), " ");
}

struct Tally {
    int cases = 0;
    int first = 0;
    int topThree = 0;

    void add(int rank) {
        ++cases;
        first += rank == 1 ? 1 : 0;
        topThree += rank >= 1 && rank <= 3 ? 1 : 0;
    }
    void print(std::string_view name) const {
        fmt::print("| {} | {} | {:.1f}% | {:.1f}% |\n", name, cases, 100.0 * first / cases, 100.0 * topThree / cases);
    }
};

int rankAndReport(const Settings& settings, const Dump& dump, std::string_view name) {
    const Guess guess = guessLayout(ByteSource::over(dump.bytes));
    const int rank = rankOfTruth(guess, dump.layout);
    if (settings.verbose && rank != 1) {
        fmt::print(stderr, "{} rank {}: {} -> {}\n", name, rank, describe(dump.layout),
                   guess.candidates.empty() ? "none" : describe(guess.candidates[0].layout));
    }
    return rank;
}

void evaluateGuessing(const Settings& settings) {
    std::map<Family, Tally> byFamily;
    Tally all;
    for (int index = 0; index < 4 * settings.cases; ++index) {
        Dice dice = settings.dice("guess", index);
        const Dump dump = unknownDump(dice);
        const int rank = rankAndReport(settings, dump, std::to_string(index));
        byFamily[dump.layout.format->family].add(rank);
        all.add(rank);
    }
    fmt::print("| Guess | Cases | First | Among three |\n|---|---:|---:|---:|\n");
    for (const auto& [family, tally] : byFamily) {
        tally.print(choiceFor(familyChoices, family).label);
    }
    all.print("**All**");
}

void evaluateRealFrames(const Settings& settings) {
    const File manifest = File::open(settings.frames / "real/MANIFEST.tsv").value();
    const Bytes content = manifest.read(0, manifest.size()).value();
    Tally tally;
    for (const std::string_view line : split(trimmed(textOf(content)), "\n")) {
        const std::vector<std::string_view> cells = split(line, "\t");
        if (cells[0] != "file") {
            const File file = File::open(settings.frames / "real" / cells[0]).value();
            const auto number = [&](int column) { return static_cast<int>(parseInteger(cells[column]).value_or(0)); };
            Layout truth{&formatNamed(cells[1]), {number(2), number(3)}, {number(4)}};
            truth.corrections.swapBytes = cells[7] == "swap16";
            tally.add(rankAndReport(settings, {file.read(0, file.size()).value(), truth}, cells[0]));
        }
    }
    tally.print("Real frames");
}

std::string summaryOf(const Case& test, const std::vector<Finding>& findings) {
    std::string text = describe(test.truth.value_or(test.reading).layout) + " " + test.mustMention + " ->";
    for (const Finding& finding : findings) {
        text += fmt::format(" [{}: {}]", finding.kind, finding.message);
    }
    return text;
}

void evaluateInjection(const Settings& settings, const Injection& injection) {
    int found = 0;
    int decidable = 0;
    int decided = 0;
    for (int index = 0; index < settings.cases; ++index) {
        Dice dice = settings.dice(injection.kind, index);
        const Case test = injection.make(dice);
        const std::vector<Finding> findings = diagnose(test.diagnosisInput());
        const bool isFound = findsFault(findings, injection.kind, test);
        found += isFound ? 1 : 0;
        decidable += test.isDecidable ? 1 : 0;
        decided += test.isDecidable && isFound ? 1 : 0;
        if (settings.verbose && !isFound) {
            fmt::print(stderr, "{} {}{}: {}\n", injection.kind, index, test.isDecidable ? "" : " (undecidable)",
                       summaryOf(test, findings));
        }
    }
    fmt::print("| {} | {} | {:.1f}% | {} | {:.1f}% |\n", injection.kind, settings.cases, 100.0 * found / settings.cases,
               decidable, 100.0 * decided / decidable);
}

void evaluateHealthy(const Settings& settings) {
    const int cases = 8 * settings.cases;
    int alarms = 0;
    for (int index = 0; index < cases; ++index) {
        Dice dice = settings.dice("healthy", index);
        const Case test = healthyCase(dice);
        const std::vector<Finding> findings = diagnose(test.diagnosisInput());
        if (hasFault(findings)) {
            ++alarms;
            if (settings.verbose) {
                fmt::print(stderr, "healthy {}: {}\n", index, summaryOf(test, findings));
            }
        }
    }
    fmt::print("\nFalse faults: {} of {} healthy frames ({:.2f}%).\n", alarms, cases, 100.0 * alarms / cases);
}

void evaluateTime(const Settings& settings) {
    const auto secondsFor = [](const auto& work) {
        const auto start = std::chrono::steady_clock::now();
        work();
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    fmt::print("\n| 4K frame | Guess, s | Guess in 100 GB, s | Diagnose, s | Rank of the truth "
               "|\n|---|---:|---:|---:|---:|\n");
    for (const char* name : {"YUYV", "NV12", "SRGGB10P", "Y16", "XBGR32"}) {
        Dice dice = settings.dice("time", 0);
        const Reading reading{tightLayout(formatNamed(name), {3840, 2160})};
        const Case test{render(dice.scene(*reading.layout.format), reading), reading};
        const ByteSource one = ByteSource::over(test.bytes);
        const ByteSource looped{
            100'000'000'000 / one.length * one.length,
            [&](std::int64_t position, std::int64_t count) { return one.read(position % one.length, count); }};
        fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | {} |\n", name, secondsFor([&] { guessLayout(one); }),
                   secondsFor([&] { guessLayout(looped); }), secondsFor([&] { diagnose(test.diagnosisInput()); }),
                   rankAndReport(settings, {test.bytes, reading.layout}, name));
    }
}

} // namespace
} // namespace framescope::evaluation

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape)
    using namespace framescope::evaluation;
    Settings settings;
    CLI::App parser("Measures guessing and diagnosis.");
    parser.add_option("--frames", settings.frames, "The folder with photos/ and real/")
        ->envname("FRAMESCOPE_TEST_FRAMES")
        ->required();
    parser.add_flag("--tuning", settings.tuning, "Use the photographs and seeds that thresholds may be set on");
    parser.add_flag("--verbose", settings.verbose, "List the misses");
    parser.add_option("--cases", settings.cases,
                      "For each kind of fault; 4 times as many are guessed, and 8 times as many healthy");
    parser.add_option("--only", settings.only, "guess, real, faults, a kind of fault, healthy or time");
    std::vector<std::string> photos;
    parser.add_option("--photos", photos, "Photographs to use instead");
    CLI11_PARSE(parser, argc, argv);
    if (photos.empty()) {
        for (const char* name : settings.tuning
                                    ? std::vector{"astronaut.png", "brick.png", "chelsea.png"}
                                    : std::vector{"camera.png", "coffee.png", "hubble_deep_field.jpg", "rocket.jpg"}) {
            photos.push_back(settings.frames / "photos" / name);
        }
    }
    for (const std::string& path : photos) {
        settings.photos.push_back(loadPhoto(path));
        if (settings.tuning) {
            std::ranges::move(inOtherLight(settings.photos.back()), std::back_inserter(settings.photos));
        }
    }
    const auto wants = [&](std::string_view part) { return settings.only.empty() || settings.only == part; };
    if (wants("guess")) {
        evaluateGuessing(settings);
    }
    if (wants("real")) {
        evaluateRealFrames(settings);
    }
    fmt::print("{}", wants("faults")
                         ? "\n| Fault | Cases | Found | Decidable | Found of those |\n|---|---:|---:|---:|---:|\n"
                         : "");
    for (const Injection& injection : injections()) {
        if (wants("faults") || wants(injection.kind)) {
            evaluateInjection(settings, injection);
        }
    }
    if (wants("healthy")) {
        evaluateHealthy(settings);
    }
    if (wants("time")) {
        evaluateTime(settings);
    }
    return 0;
}
