#pragma once

#include "core/base/bytes.hpp"

namespace framescope::bench {

/// Reads every input byte and writes every pixel, with no other work. The pixels are aligned, and a multiple of 256.
void readAndWrite(ByteSpan input, std::span<std::uint32_t> pixels, bool streams);

} // namespace framescope::bench
