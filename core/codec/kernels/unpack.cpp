// Unpacks one component of a row into 16-bit values in picture order. Statistics, conversion and the two-pass decoder
// all start from such rows.
//
// Example: Y10P, unpacked to plain values. Its two steps give bits 9..2 and bits 1..0 at the top of each lane (see
// gather_plan.cpp). Each is shifted down to its place, and they are joined:
//
//     0x9900 >> 6 | 0x8000 >> 14 = 614
//
// One word move then takes the lanes from split order to picture order.

#include "core/codec/kernels/gather.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/unpack.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include "core/codec/kernels/fetch_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

/// The word in split order that holds this word of picture order. A word is two pixels, and a run is four.
constexpr int splitWordOf(int word) {
    const int run = word / 2;
    const int block = run % blocks;
    const int half = run / blocks;
    return (wordsInBlock * block) + (2 * half) + (word % 2);
}

template <class Shape>
void unpackWith(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values) {
    static constexpr auto fromSplit = wordsFrom(splitWordOf);
    const WordMove toPictureOrder(fromSplit.data());
    const Unsigned flip = hn::Set(du, pass.flip);
    const std::array shiftsDown = pass.gather.shiftsDown;
    const bool adds = pass.addsToOutput;
    GatherReader<Shape> reader(pass.gather, source, 0);
    const std::ptrdiff_t advance = pass.gather.advancePixels;
    const std::uint16_t* end = values + width;
    for (values += pass.firstPixel; values < end; values += advance) {
        const auto steps = reader.next();
        Unsigned bits = hn::ShiftRightSame(steps[0], shiftsDown[0]);
        for (int step = 1; step < Shape::steps; ++step) {
            bits = hn::Or(bits, hn::ShiftRightSame(steps[step], shiftsDown[step]));
        }
        // The passes bring different bits, so XOR joins them, and keeps what the first pass flipped.
        const Unsigned earlier = adds ? hn::LoadU(du, values) : flip;
        hn::StoreU(hn::Xor(toPictureOrder(bits), earlier), du, values);
    }
}

template <int Steps>
auto unpackKernelFor(const Gather& gather) {
    switch (gather.windows) {
    case 1: return &unpackWith<GatherShape<1, Steps>>;
    case 2: return &unpackWith<GatherShape<2, Steps>>;
    default: return &unpackWith<GatherShape<maxWindows, Steps>>;
    }
}

void unpackRow(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values) {
    const auto kernel = pass.gather.stepCount == 1 ? unpackKernelFor<1>(pass.gather) : unpackKernelFor<2>(pass.gather);
    kernel(pass, source, width, values);
}

int lanesOfTarget() {
    return lanes;
}

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::kernels {

HWY_EXPORT(unpackRow);
HWY_EXPORT(lanesOfTarget);

void unpack(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values) {
    HWY_DYNAMIC_DISPATCH(unpackRow)(pass, source, width, values);
}

int vectorLanes() {
    return HWY_DYNAMIC_DISPATCH(lanesOfTarget)();
}

} // namespace framescope::kernels
#endif
