#pragma once

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"

#include <numeric>

namespace framescope::loaders {

struct NpyArray {
    std::int64_t offset = 0;
    std::int64_t elementBytes = 1;
    bool isBigEndian = false;
    bool isSigned = false;
    bool isColumnMajor = false;
    std::vector<std::int64_t> shape;

    [[nodiscard]] std::int64_t elements() const {
        return std::reduce(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies<>());
    }
    [[nodiscard]] std::int64_t end() const { return offset + (elements() * elementBytes); }
};

/// An error's message starts in lower case.
Result<NpyArray> parseNpyHeader(ByteSpan start);

} // namespace framescope::loaders
