#include "core/analysis/measures/periodicity.hpp"

#include "core/analysis/measures/statistics.hpp"

#include <kiss_fftr.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <memory>
#include <span>

namespace framescope {
namespace {

constexpr std::int64_t minGuessedStride = 16; // Bytes; tuned.

/// The lag with the least average magnitude difference (AMDF).
int pixelPeriodOf(ByteSpan bytes) {
    // In bytes. Derived: the table's groups, and pairs of them for Bayer formats.
    constexpr std::array periods = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 32};
    constexpr std::int64_t runs = 1000;   // Tuned for speed.
    constexpr std::int64_t runBytes = 64; // Tuned for speed.
    const std::int64_t step = std::max(runBytes, std::ssize(bytes) / runs) | 1;
    std::array<double, periods.size()> differences{};
    for (std::int64_t start = 0; start + runBytes + periods.back() < std::ssize(bytes); start += step) {
        for (std::size_t index = 0; index < periods.size(); ++index) {
            for (std::int64_t at = start; at < start + runBytes; ++at) {
                differences[index] += std::abs(bytes[at] - bytes[at + periods[index]]);
            }
        }
    }
    return periods[std::ranges::min_element(differences) - differences.begin()];
}

/// Subtracts from each value the mean of all those at the same place in the cycle.
void removeCyclicMean(std::span<float> values, std::size_t cycle) {
    constexpr std::size_t minCycles = 32; // Tuned. With fewer, the means would be noise.
    const std::size_t length = values.size() / cycle * cycle;
    if (length <= minCycles * cycle) {
        return;
    }
    std::vector<float> means(cycle);
    for (std::size_t start = 0; start < length; start += cycle) {
        for (std::size_t place = 0; place < cycle; ++place) {
            means[place] += values[start + place];
        }
    }
    for (float& mean : means) {
        mean = mean * static_cast<float>(cycle) / static_cast<float>(length);
    }
    for (std::size_t start = 0; start < length; start += cycle) {
        for (std::size_t place = 0; place < cycle; ++place) {
            values[start + place] -= means[place];
        }
    }
}

/// An edge is the difference between bytes `span` apart. What is left of `edges` is filled with zeros.
void fillEdges(ByteSpan bytes, int span, std::span<float> edges) {
    // In byte values; tuned. Neither one strong edge nor a noisy low byte may outweigh the rest.
    constexpr int maxEdge = 6;
    // In bytes. Derived: every pixel period divides one of these.
    constexpr std::array<std::size_t, 3> groupCycles = {96, 10, 14};
    const std::size_t count = bytes.size() - span;
    for (std::size_t at = 0; at < count; ++at) {
        // A low byte that wraps around has only taken a small step.
        const auto step = static_cast<std::int8_t>(bytes[at + span] - bytes[at]);
        edges[at] = static_cast<float>(std::clamp<int>(step, -maxEdge, maxEdge));
    }
    // Whatever a byte's place in its group contributes would give a peak at every multiple of the group.
    for (const std::size_t cycle : groupCycles) {
        removeCyclicMean(edges.first(count), cycle);
    }
    std::ranges::fill(edges.subspan(count), 0);
}

/// By the Wiener-Khinchin theorem: the inverse transform of the power spectrum. The spectrum is summed over several
/// windows (Bartlett's method), each padded with zeros so that no lag wraps around.
std::vector<float> edgeAutocorrelation(ByteSpan bytes, int edgeSpan, std::int64_t lags) {
    constexpr std::int64_t maxTransform = 4 * maxGuessedStride; // Points; tuned for speed.
    constexpr std::int64_t maxWindows = 6;                      // Tuned for speed.
    const std::int64_t length = std::min<std::int64_t>(maxTransform, std::bit_ceil(bytes.size() + lags));
    const std::int64_t window = std::min(std::ssize(bytes), length - lags);
    const std::int64_t windows = std::clamp<std::int64_t>(std::ssize(bytes) / window, 1, maxWindows);
    using Transform = std::unique_ptr<kiss_fftr_state, decltype(&std::free)>;
    const Transform forward(kiss_fftr_alloc(static_cast<int>(length), 0, nullptr, nullptr), &std::free);
    const Transform inverse(kiss_fftr_alloc(static_cast<int>(length), 1, nullptr, nullptr), &std::free);
    std::vector<float> signal(length);
    std::vector<kiss_fft_cpx> spectrum((length / 2) + 1);
    std::vector<kiss_fft_cpx> power(spectrum.size());
    for (std::int64_t index = 0; index < windows; ++index) {
        fillEdges(bytes.subspan(index * (std::ssize(bytes) / windows), window), edgeSpan, signal);
        kiss_fftr(forward.get(), signal.data(), spectrum.data());
        for (std::size_t bin = 0; bin < power.size(); ++bin) {
            power[bin].r += (spectrum[bin].r * spectrum[bin].r) + (spectrum[bin].i * spectrum[bin].i);
        }
    }
    kiss_fftri(inverse.get(), power.data(), signal.data());
    signal.resize(lags);
    return signal;
}

/// Each lag's correlation as a robust z-score: in standard deviations of the noise, estimated from the median.
std::vector<float> zScoresOf(std::vector<float> correlation) {
    constexpr float deviationsPerMad = 1.48F; // Derived for normal noise.
    constexpr float minShareOfPower = 1e-4F;  // Of the correlation at lag 0; tuned. Drawn pictures have no noise.
    constexpr float notZero = 1e-6F;          // Derived: flat data has no power either.
    const float deviation =
        std::max(deviationsPerMad * medianMagnitude(correlation), (minShareOfPower * correlation[0]) + notZero);
    for (float& value : correlation) {
        value /= deviation;
    }
    return correlation;
}

struct CorrelationPeak {
    std::int64_t lag = 0;
    float score = 0; ///< In standard deviations.
};

/// The strongest first.
std::vector<CorrelationPeak> correlationPeaksOf(ByteSpan bytes, int edgeSpan, std::int64_t lags) {
    constexpr double minScore = 8; // Standard deviations; tuned.
    // Short lags correlate because rows are smooth, and that falls off steadily. A stride rises out of a valley, and so
    // is the highest score within some reach.
    constexpr int minReach = 8;     // Bytes; tuned.
    constexpr int reachInSpans = 3; // Tuned.
    const std::int64_t reach = std::max(minReach, reachInSpans * edgeSpan);
    std::vector<CorrelationPeak> peaks;
    if (lags <= 3 * reach) {
        return peaks;
    }
    const std::vector<float> scores = zScoresOf(edgeAutocorrelation(bytes, edgeSpan, lags));
    for (std::int64_t lag = std::max(minGuessedStride, 2 * reach); lag < lags - reach; ++lag) {
        const auto around = std::span(scores).subspan(lag - reach, (2 * reach) + 1);
        if (scores[lag] > minScore && scores[lag] >= std::ranges::max(around)) {
            peaks.push_back({lag, scores[lag]});
        }
    }
    std::ranges::stable_sort(peaks, std::greater<>(), &CorrelationPeak::score);
    return peaks;
}

std::vector<std::int64_t> stridesAmong(std::span<const CorrelationPeak> peaks) {
    constexpr std::size_t maxPeaks = 4;     // Tuned for speed.
    constexpr float minShareOfBest = 0.25F; // Of its score; tuned.
    const CorrelationPeak best = peaks.front();
    std::vector<std::int64_t> strides = {best.lag};
    for (const CorrelationPeak peak : peaks.first(std::min(peaks.size(), maxPeaks))) {
        const bool isHarmonic = peak.lag % best.lag == 0;
        if (!isHarmonic && peak.score > minShareOfBest * best.score) {
            strides.push_back(peak.lag);
        }
    }
    // Bayer rows are alike in twos, and M420's in threes.
    for (const std::int64_t rows : {2, 3}) {
        const std::int64_t stride = best.lag / rows;
        if (best.lag % rows == 0 && stride >= minGuessedStride && std::ranges::count(strides, stride) == 0) {
            strides.push_back(stride);
        }
    }
    return strides;
}

} // namespace

Periodicity findPeriodicity(ByteSpan bytes) {
    constexpr std::int64_t minRows = 4;                  // Tuned.
    constexpr std::int64_t slackBytes = 64;              // Derived: a peak at the longest stride needs lags beyond it.
    constexpr std::array edgeSpansInPixels = {1, 4, 16}; // Tuned. In a soft, noisy picture only wide edges show.
    const std::int64_t lags = std::min(maxGuessedStride + slackBytes, std::ssize(bytes) / minRows);
    if (lags < 4 * minGuessedStride) {
        return {};
    }
    const int pixelPeriod = pixelPeriodOf(bytes);
    for (const int pixels : edgeSpansInPixels) {
        const std::vector<CorrelationPeak> peaks = correlationPeaksOf(bytes, pixels * pixelPeriod, lags);
        if (!peaks.empty()) {
            return {pixelPeriod, stridesAmong(peaks)};
        }
    }
    return {pixelPeriod, {}};
}

} // namespace framescope
