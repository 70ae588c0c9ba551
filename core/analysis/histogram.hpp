#pragma once

#include "core/codec/decoder.hpp"

namespace framescope {

/// How often each stored value of one component occurs. Each sample counts once, however many pixels it serves.
struct Histogram {
    Component component = Component::Y;
    int depth = 0;
    std::vector<std::int64_t> counts;

    [[nodiscard]] std::int64_t total() const;
    /// The smallest value that more than `share` of the samples do not exceed.
    [[nodiscard]] int quantile(double share) const;
    [[nodiscard]] int minimum() const { return quantile(0); }
    [[nodiscard]] int maximum() const { return quantile(1); }
    [[nodiscard]] double mean() const;
    /// The standard deviation of all the samples, not an estimate for a wider population.
    [[nodiscard]] double deviation() const;
    /// How many samples have this bit set.
    [[nodiscard]] std::int64_t countWithBit(int bit) const;
};

/// One for each named component, over the pixels of the region that the frame has.
std::vector<Histogram> histogramsOf(const FrameView& view, Region region);

} // namespace framescope
