#pragma once

#include <concepts>

namespace framescope {

template <std::integral T>
constexpr T divideUp(T value, T divisor) {
    return (value + divisor - 1) / divisor;
}

template <std::integral T>
constexpr T roundUp(T value, T multiple) {
    return divideUp(value, multiple) * multiple;
}

constexpr int largestValue(int depth) {
    return (1 << depth) - 1;
}

} // namespace framescope
