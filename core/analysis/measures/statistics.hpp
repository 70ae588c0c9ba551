#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace framescope {

/// From 0 to 1, and 0 for a part of nothing.
constexpr double shareOf(std::int64_t part, std::int64_t whole) {
    return whole != 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

/// How many bits it takes to write a value that is not negative: 0 for 0, and 3 for 4 to 7.
constexpr int bitsToHold(int value) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(value)));
}

/// The Shannon entropy of a histogram times its total: the bits that an ideal code needs for all of its samples.
/// It has the Miller-Madow correction, without which a small sample understates it.
double entropyBits(std::span<const int> counts);

/// The median of the absolute values. For values around zero this is the median absolute deviation (MAD), which
/// measures their noise however large a few of them are. There must be at least one value.
template <class T>
T medianMagnitude(std::vector<T> values) {
    for (T& value : values) {
        value = std::abs(value);
    }
    const auto middle = values.begin() + (std::ssize(values) / 2);
    std::ranges::nth_element(values, middle);
    return *middle;
}

/// Pearson's correlation coefficient, gathered one pair at a time.
class Correlation {
public:
    void add(double x, double y);

    [[nodiscard]] double count() const { return m_count; }
    /// From -1 to 1, and 0 if either side never varies.
    [[nodiscard]] double coefficient() const;

private:
    double m_count = 0;
    double m_sumX = 0;
    double m_sumY = 0;
    double m_sumXX = 0;
    double m_sumYY = 0;
    double m_sumXY = 0;
};

} // namespace framescope
