#include "core/codec/kernels/unpack.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/unpack.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// A vector whose 16-byte blocks each come from their own place.
template <class D>
HWY_INLINE hn::Vec<D> loadBlocks(D d, const std::uint8_t* source, const int* starts) {
    if constexpr (hn::MaxLanes(D()) <= blockBytes) {
        return hn::LoadU(d, source + starts[0]);
    } else {
        const hn::Half<D> half;
        constexpr int blocksInHalf = hn::MaxLanes(hn::Half<D>()) / blockBytes;
        return hn::Combine(d, loadBlocks(half, source, starts + blocksInHalf), loadBlocks(half, source, starts));
    }
}

template <int Windows, bool Adjacent, bool Adds>
void unpackPart(const UnpackStep& step, int firstLane, const std::uint8_t* source, int cycles, std::uint16_t* values) {
    const hn::CappedTag<std::uint16_t, cycleLanes> d;
    const hn::Repartition<std::uint8_t, decltype(d)> bytes;
    // Copies, because the compiler must assume that each store may change the step.
    const auto starts = step.windowStarts;
    const int firstBlock = firstLane / blockLanes;
    const int cycleBytes = step.cycleBytes;
    const int cyclePixels = step.cyclePixels;
    const int shiftDown = step.shiftDown;
    const auto multipliers = hn::Load(d, &step.multipliers[firstLane]);
    const auto mask = hn::Set(d, step.mask);
    const auto flip = hn::Set(d, step.flip);
    std::array<hn::Vec<decltype(bytes)>, Windows> picks;
    for (int window = 0; window < Windows; ++window) {
        picks[window] = hn::Load(bytes, &step.picks[window][std::size_t{2} * firstLane]);
    }

    values += firstLane;
    for (; cycles > 0; --cycles, source += cycleBytes, values += cyclePixels) {
        auto picked = hn::Zero(bytes);
        HWY_UNROLL(4)
        for (int window = 0; window < Windows; ++window) {
            const int* blockStarts = &starts[window][firstBlock];
            const auto loaded =
                Adjacent ? hn::LoadU(bytes, source + *blockStarts) : loadBlocks(bytes, source, blockStarts);
            picked = hn::Or(picked, hn::TableLookupBytesOr0(loaded, picks[window]));
        }
        const auto atTop = hn::Xor(hn::And(hn::Mul(hn::BitCast(d, picked), multipliers), mask), flip);
        const auto placed = hn::ShiftRightSame(atTop, shiftDown);
        hn::StoreU(Adds ? hn::Or(placed, hn::LoadU(d, values)) : placed, d, values);
    }
}

template <bool Adds>
auto partKernelFor(const UnpackStep& step) {
    const auto& starts = step.windowStarts[0];
    bool adjacent = step.windows == 1;
    for (int block = 1; block < cycleBlocks; ++block) {
        adjacent = adjacent && starts[block] == starts[block - 1] + blockBytes;
    }
    constexpr std::array byWindows = {&unpackPart<1, false, Adds>, &unpackPart<2, false, Adds>,
                                      &unpackPart<3, false, Adds>, &unpackPart<4, false, Adds>};
    return adjacent ? &unpackPart<1, true, Adds> : byWindows[step.windows - 1];
}

void unpackCycles(const UnpackStep& step, const std::uint8_t* source, int cycles, std::uint16_t* values) {
    const auto lanes = static_cast<int>(hn::Lanes(hn::CappedTag<std::uint16_t, cycleLanes>()));
    const auto kernel = step.addsToOutput ? partKernelFor<true>(step) : partKernelFor<false>(step);
    // Last part first: a short cycle's spare lanes land on the next cycle's first pixels.
    for (int firstLane = cycleLanes - lanes; firstLane >= 0; firstLane -= lanes) {
        kernel(step, firstLane, source, cycles, values);
    }
}

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::kernels {

HWY_EXPORT(unpackCycles);

void unpack(const UnpackStep& step, const std::uint8_t* source, int cycles, std::uint16_t* values) {
    HWY_DYNAMIC_DISPATCH(unpackCycles)(step, source, cycles, values);
}

} // namespace framescope::kernels
#endif
