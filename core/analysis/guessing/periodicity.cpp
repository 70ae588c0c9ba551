#include "core/analysis/guessing/periodicity.hpp"

#include <kiss_fftr.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace framescope {
namespace {

constexpr std::int64_t shortestStride = 16;
/// How far above the noise floor a peak must stand, in standard deviations.
constexpr double significance = 8;

int pixelPeriodOf(ByteSpan bytes) {
    constexpr std::array periods = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 32};
    constexpr std::int64_t runs = 1000;
    const std::int64_t step = std::max<std::int64_t>(64, std::ssize(bytes) / runs) | 1;
    std::array<double, periods.size()> distance{};
    for (std::int64_t start = 0; start + 64 + periods.back() < std::ssize(bytes); start += step) {
        for (std::size_t index = 0; index < periods.size(); ++index) {
            for (std::int64_t at = start; at < start + 64; ++at) {
                distance[index] += std::abs(bytes[at] - bytes[at + periods[index]]);
            }
        }
    }
    return periods[std::ranges::min_element(distance) - distance.begin()];
}

/// Edges: differences over the period, limited so that neither one strong edge nor a noisy low byte outweighs the rest.
void fillEdges(ByteSpan bytes, int period, std::span<float> edges) {
    constexpr int limit = 6;
    const std::size_t count = bytes.size() - period;
    for (std::size_t at = 0; at < count; ++at) {
        edges[at] = static_cast<float>(
            std::clamp<int>(static_cast<std::int8_t>(bytes[at + period] - bytes[at]), -limit, limit));
    }
    // Whatever a byte's place in its group contributes would recur at every multiple of the group.
    for (const std::size_t lanes : {96, 10, 14}) {
        std::vector<float> sums(lanes);
        const std::size_t whole = count / lanes * lanes;
        for (std::size_t at = 0; at < whole; at += lanes) {
            std::ranges::transform(sums, edges.subspan(at), sums.begin(), std::plus<>());
        }
        for (std::size_t at = 0; at < whole && whole > 32 * lanes; at += lanes) {
            std::ranges::transform(sums, edges.subspan(at), edges.begin() + at, [&](float sum, float edge) {
                return edge - (sum * static_cast<float>(lanes) / static_cast<float>(whole));
            });
        }
    }
    std::ranges::fill(edges.subspan(count), 0);
}

std::vector<float> autocorrelation(ByteSpan bytes, int period, std::int64_t lags) {
    constexpr std::int64_t largestTransform = 1 << 18;
    constexpr std::int64_t mostWindows = 6;
    const std::int64_t length = std::min<std::int64_t>(largestTransform, std::bit_ceil(bytes.size() + lags));
    const std::int64_t window = std::min(std::ssize(bytes), length - lags);
    const std::int64_t windows = std::clamp<std::int64_t>(std::ssize(bytes) / window, 1, mostWindows);
    using Transform = std::unique_ptr<kiss_fftr_state, decltype(&std::free)>;
    const Transform forward(kiss_fftr_alloc(static_cast<int>(length), 0, nullptr, nullptr), &std::free);
    const Transform inverse(kiss_fftr_alloc(static_cast<int>(length), 1, nullptr, nullptr), &std::free);
    std::vector<float> signal(length);
    std::vector<kiss_fft_cpx> spectrum((length / 2) + 1);
    std::vector<kiss_fft_cpx> power(spectrum.size());
    for (std::int64_t index = 0; index < windows; ++index) {
        fillEdges(bytes.subspan(index * (std::ssize(bytes) / windows), window), period, signal);
        kiss_fftr(forward.get(), signal.data(), spectrum.data());
        for (std::size_t bin = 0; bin < power.size(); ++bin) {
            power[bin].r += (spectrum[bin].r * spectrum[bin].r) + (spectrum[bin].i * spectrum[bin].i);
        }
    }
    kiss_fftri(inverse.get(), power.data(), signal.data());
    signal.resize(lags);
    return signal;
}

/// Each lag's correlation in units of the noise floor.
std::vector<float> standardised(std::vector<float> correlation) {
    std::vector<float> sizes(correlation.size());
    std::ranges::transform(correlation, sizes.begin(), [](float value) { return std::abs(value); });
    std::nth_element(sizes.begin(), sizes.begin() + (std::ssize(sizes) / 2), sizes.end());
    constexpr float medianToDeviation = 1.48F;
    const float floor = std::max(medianToDeviation * sizes[sizes.size() / 2], (1e-4F * correlation[0]) + 1e-6F);
    std::ranges::transform(correlation, correlation.begin(), [&](float value) { return value / floor; });
    return correlation;
}

/// A score, negated so that the strongest sorts first, and its lag.
using Peak = std::pair<float, std::int64_t>;

std::vector<Peak> peaksOf(ByteSpan bytes, int edgeSpan, std::int64_t lags) {
    // Short lags correlate because rows are smooth, and that falls off steadily. A stride rises out of a valley.
    const std::int64_t reach = std::max(8, 3 * edgeSpan);
    std::vector<Peak> peaks;
    if (lags <= 3 * reach) {
        return peaks;
    }
    const std::vector<float> score = standardised(autocorrelation(bytes, edgeSpan, lags));
    for (std::int64_t lag = std::max(shortestStride, 2 * reach); lag < lags - reach; ++lag) {
        if (score[lag] > significance &&
            score[lag] >= *std::max_element(&score[lag - reach], &score[lag + reach] + 1)) {
            peaks.emplace_back(-score[lag], lag);
        }
    }
    std::ranges::sort(peaks);
    return peaks;
}

} // namespace

Repetition repetitionOf(ByteSpan head) {
    // The Z algorithm.
    const auto length = static_cast<int>(std::min(std::ssize(head), 8 * longestGuessedStride));
    std::vector<int> matched((length / 4) + 1);
    int best = 0;
    for (int lag = 1, reach = 0; lag < std::ssize(matched); ++lag) {
        int& count = matched[lag];
        count = lag < reach ? std::min(reach - lag, matched[lag - best]) : 0;
        while (lag + count < length && head[count] == head[lag + count]) {
            ++count;
        }
        if (lag + count > reach) {
            best = lag;
            reach = lag + count;
        }
    }
    return {best, std::ranges::mismatch(head.subspan(best), head).in1 - head.begin()};
}

Periodicity findPeriodicity(ByteSpan bytes) {
    constexpr std::int64_t fewestRows = 4;
    constexpr std::size_t mostPeaks = 4;
    const std::int64_t lags = std::min(longestGuessedStride + 64, std::ssize(bytes) / fewestRows);
    if (lags < 4 * shortestStride) {
        return {};
    }
    Periodicity result{pixelPeriodOf(bytes)};
    std::vector<Peak> peaks = peaksOf(bytes, result.pixelPeriod, lags);
    // In a soft, noisy picture, edges show only over several pixels.
    for (const int pixels : {4, 16}) {
        peaks = peaks.empty() ? peaksOf(bytes, pixels * result.pixelPeriod, lags) : peaks;
    }
    const auto offer = [&](std::int64_t stride) {
        if (stride >= shortestStride && std::ranges::count(result.strides, stride) == 0) {
            result.strides.push_back(stride);
        }
    };
    for (const auto& [negated, lag] : std::span(peaks).first(std::min(peaks.size(), mostPeaks))) {
        if (lag == peaks.front().second || (negated < peaks.front().first / 4 && lag % peaks.front().second != 0)) {
            offer(lag);
        }
    }
    // Bayer rows are alike in twos, and M420's in threes.
    for (const std::int64_t parts : {2, 3}) {
        if (const std::int64_t top = peaks.empty() ? 1 : peaks.front().second; top % parts == 0) {
            offer(top / parts);
        }
    }
    return result;
}

} // namespace framescope
