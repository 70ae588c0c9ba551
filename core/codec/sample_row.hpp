#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace framescope {

/// A row of values with slack at both ends, so that kernels can work in whole vectors and look at neighbours.
class SampleRow {
public:
    explicit SampleRow(int width) : m_lines((width / valuesPerLine) + spareLines) {}

    [[nodiscard]] std::uint16_t* data() { return reinterpret_cast<std::uint16_t*>(&m_lines[1]); }

private:
    static constexpr int valuesPerLine = 32;
    /// One before the row, one for its last values, and two that vectors may run over into.
    static constexpr int spareLines = 4;
    struct alignas(64) CacheLine {
        std::array<std::uint16_t, valuesPerLine> values{};
    };

    std::vector<CacheLine> m_lines;
};

} // namespace framescope
