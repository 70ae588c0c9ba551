#include "tests/bench/decoding/floor.hpp"

#include <hwy/cache_control.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/decoding/floor.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace framescope::bench::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void readAndWriteChunks(ByteSpan input, std::span<std::uint32_t> pixels, bool streams) {
    constexpr std::size_t chunk = 256;
    const hn::ScalableTag<std::uint32_t> d;
    const std::size_t wordsForChunk = input.size() / sizeof(std::uint32_t) / (pixels.size() / chunk);
    const auto* words = reinterpret_cast<const std::uint32_t*>(input.data());
    std::size_t read = 0;
    for (std::size_t start = 0, due = wordsForChunk; start < pixels.size(); start += chunk, due += wordsForChunk) {
        auto mixed = hn::Zero(d);
        for (; read + hn::Lanes(d) <= due; read += hn::Lanes(d)) {
            mixed = hn::Xor(mixed, hn::LoadU(d, words + read));
        }
        for (std::size_t at = start; at < start + chunk; at += hn::Lanes(d)) {
            if (streams) {
                hn::Stream(mixed, d, &pixels[at]);
            } else {
                hn::Store(mixed, d, &pixels[at]);
            }
        }
    }
    hwy::FlushStream();
}

} // namespace framescope::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::bench {

HWY_EXPORT(readAndWriteChunks);

void readAndWrite(ByteSpan input, std::span<std::uint32_t> pixels, bool streams) {
    HWY_DYNAMIC_DISPATCH(readAndWriteChunks)(input, pixels, streams);
}

} // namespace framescope::bench
#endif
