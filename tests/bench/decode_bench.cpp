// Decodes a 4K frame of random bytes in every format on one thread, and prints each time beside libyuv's for YUYV.

#include "core/codec/decoder.hpp"
#include "core/format/table.hpp"

#include <benchmark/benchmark.h>
#include <hwy/targets.h>
#include <libyuv/convert_argb.h>
#include <tbb/global_control.h>

#include <map>
#include <random>

namespace framescope::bench {
namespace {

constexpr Size uhd{3840, 2160};
constexpr std::string_view peerName = "libyuv YUYV";

Frame randomFrame(std::int64_t length) {
    std::minstd_rand generator(length);
    Bytes bytes(length);
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(generator() >> 8); });
    return Frame::holding(std::move(bytes));
}

/// Keeps each benchmark's fastest repetition, which is the one least disturbed by other work on the machine.
class RatioTable : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Iteration) {
                double& best = m_times.try_emplace(run.run_name.function_name, run.GetAdjustedRealTime()).first->second;
                best = std::min(best, run.GetAdjustedRealTime());
            }
        }
    }

    void Finalize() override {
        const double peer = m_times[std::string(peerName)];
        fmt::print("{}: {:.2f} ms\n\n| Format | ms | Times libyuv's YUYV |\n|---|---:|---:|\n", peerName, peer);
        for (const Format& format : allFormats()) {
            if (const auto found = m_times.find(std::string(format.name)); found != m_times.end()) {
                fmt::print("| {} | {:.2f} | {:.2f} |\n", format.name, found->second, found->second / peer);
            }
        }
    }

private:
    std::map<std::string, double> m_times;
};

template <class Work>
void add(std::string_view name, Work work) {
    const auto measure = [work](benchmark::State& state) {
        for ([[maybe_unused]] auto iteration : state) {
            work();
            benchmark::ClobberMemory();
        }
    };
    benchmark::RegisterBenchmark(std::string(name).c_str(), measure)
        ->Unit(benchmark::kMillisecond)
        ->Iterations(8)
        ->Repetitions(5);
}

} // namespace
} // namespace framescope::bench

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape)
    using namespace framescope;
    using namespace framescope::bench;
    const tbb::global_control oneThread(tbb::global_control::max_allowed_parallelism, 1);
    benchmark::Initialize(&argc, argv);
    if (argc > 1 && std::string_view(argv[1]) == "--avx2") {
        hwy::SetSupportedTargetsForTest(HWY_AVX2);
    }

    const Frame input = randomFrame(uhd.pixels() * 8);
    std::vector<std::uint32_t> pixels(uhd.pixels());
    add(peerName, [&] {
        libyuv::YUY2ToARGB(input.bytes.data(), uhd.width * 2, reinterpret_cast<std::uint8_t*>(pixels.data()),
                           uhd.width * 4, uhd.width, uhd.height);
    });
    for (const Format& format : allFormats()) {
        add(format.name, [&] {
            Decoder(FrameView::open(input, {tightLayout(format, uhd)}).value(), {}).decode({pixels.data(), uhd.width});
        });
    }
    RatioTable table;
    benchmark::RunSpecifiedBenchmarks(&table);
    return 0;
}
