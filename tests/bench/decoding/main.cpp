// Decodes random bytes in every format, beside the peers and the floor. docs/performance.md gives the method.

#include "core/base/numbers.hpp"
#include "core/codec/decoder.hpp"
#include "core/format/table.hpp"
#include "tests/bench/decoding/floor.hpp"
#include "tests/bench/decoding/peers.hpp"
#include "tests/bench/decoding/report.hpp"

#include <CLI/CLI.hpp>
#include <benchmark/benchmark.h>
#include <hwy/targets.h>
#include <tbb/global_control.h>

#include <chrono>
#include <random>

namespace framescope::bench {
namespace {

constexpr std::array<Size, 2> sizes = {{{3840, 2160}, {1920, 1080}}};

Frame randomFrame(std::int64_t length) {
    std::minstd_rand generator(length);
    Bytes bytes(length);
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(generator() >> 8); });
    return Frame::holding(std::move(bytes));
}

std::vector<Peer> contestantsFor(const FrameView& view, std::span<std::uint32_t> pixels) {
    const ByteSpan bytes = view.frame().bytes.first(view.geometry().frameBytes);
    const auto decoding = [=](const Display& display) {
        return [=] { Decoder(view, display).decode({pixels.data(), view.size().width}); };
    };
    // Close enough together to take the kernels' slower, clamping path.
    const int top = largestValue(view.format().toneDepth());
    std::vector<Peer> contestants = {{ours, decoding({})},
                                     {oursWithLevels, decoding({.levels = Levels{top / 4, top / 2}})},
                                     {cachedFloor, [=] { readAndWrite(bytes, pixels, false); }},
                                     {streamedFloor, [=] { readAndWrite(bytes, pixels, true); }}};
    std::ranges::move(peersFor(view, pixels.data()), std::back_inserter(contestants));
    return contestants;
}

/// The first run warms the cache. Of the rest the fastest counts, as the least disturbed by other work.
double fastestOf(const std::function<void()>& work) {
    using Clock = std::chrono::steady_clock;
    work();
    const Clock::time_point end = Clock::now() + std::chrono::milliseconds(5);
    Clock::duration best = Clock::duration::max();
    for (Clock::time_point start = Clock::now(); start < end; start = Clock::now()) {
        work();
        best = std::min(best, Clock::now() - start);
    }
    return std::chrono::duration<double, std::milli>(best).count();
}

/// Contestants take turns, so that a slow spell of the machine meets them all.
void race(benchmark::State& state, const FrameView& view, std::span<std::uint32_t> pixels, Times& times) {
    const std::vector<Peer> contestants = contestantsFor(view, pixels);
    for ([[maybe_unused]] auto round : state) {
        for (const Peer& contestant : contestants) {
            const double time = fastestOf(contestant.decode);
            double& best = times.byContestant.try_emplace(std::string(contestant.name), time).first->second;
            best = std::min(best, time);
        }
        state.SetIterationTime(times.byContestant[std::string(ours)] / 1000);
    }
    for (const auto& [name, time] : times.byContestant) {
        state.counters[name] = time;
    }
}

class Silent : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }
    void ReportRuns(const std::vector<Run>& /*runs*/) override {}
};

} // namespace
} // namespace framescope::bench

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape)
    using namespace framescope;
    using namespace framescope::bench;
    benchmark::Initialize(&argc, argv);
    CLI::App parser("Measures decoding. It also takes Google Benchmark's options, such as --benchmark_filter=YUYV.");
    bool avx2 = false;
    bool takesRare = false;
    int threads = 1;
    int rounds = 5;
    parser.add_flag("--avx2", avx2, "Hold framescope and the floor to AVX2");
    parser.add_flag("--rare", takesRare, "Measure the rare formats, in place of the usual ones");
    parser.add_option("--threads", threads, "For framescope alone, to see what they gain");
    parser.add_option("--rounds", rounds, "How many turns each contestant gets");
    CLI11_PARSE(parser, argc, argv);
    const tbb::global_control threadLimit(tbb::global_control::max_allowed_parallelism, threads);
    hwy::SetSupportedTargetsForTest(avx2 ? HWY_AVX2 : 0);

    const Frame input = randomFrame((sizes[0].pixels() * 8) + 4096);
    UnsetVector<std::uint32_t> pixels(sizes[0].pixels(), 0);
    std::array<std::vector<Times>, sizes.size()> results;
    const std::span<const Format> formats = takesRare ? allFormats().subspan(usualFormats().size()) : usualFormats();
    for (std::size_t index = 0; index < sizes.size(); ++index) {
        results[index].reserve(formats.size());
        for (const Format& format : formats) {
            benchmark::RegisterBenchmark(fmt::format("{}/{}", format.name, toText(sizes[index])).c_str(), &race,
                                         FrameView::open(input, {tightLayout(format, sizes[index])}).value(),
                                         std::span(pixels).first(sizes[index].pixels()),
                                         std::ref(results[index].emplace_back(Times{&format})))
                ->UseManualTime()
                ->Iterations(rounds);
        }
    }
    Silent silent;
    benchmark::RunSpecifiedBenchmarks(&silent);
    for (std::size_t index = 0; index < sizes.size(); ++index) {
        std::erase_if(results[index], [](const Times& times) { return times.byContestant.empty(); });
        if (!results[index].empty()) {
            printTables(sizes[index], results[index]);
        }
    }
    return 0;
}
