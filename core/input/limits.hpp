#pragma once

// docs/input.md states these.

#include <cstdint>

namespace framescope {

inline constexpr std::int64_t longestText = std::int64_t{512} << 20;
/// What gzip data, a dump's `*` lines, or a container in a pipe may come to.
inline constexpr std::int64_t mostUnpackedBytes = std::int64_t{2} << 30;
inline constexpr std::int64_t longestSidecar = std::int64_t{256} << 20;
inline constexpr int deepestJson = 32;
inline constexpr std::int64_t mostMarkedFrames = 2'000'000;

} // namespace framescope
