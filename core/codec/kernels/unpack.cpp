#include "core/codec/kernels/gather.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/unpack.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include "core/codec/kernels/fetch_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

template <class Shape>
void unpackWith(const UnpackPass& pass, const std::uint8_t* source, int width, std::uint16_t* values) {
    static constexpr auto fromSplit = wordsFrom([](int word) {
        const int four = word / 2;
        return (4 * (four % blocks)) + (2 * (four / blocks)) + (word % 2);
    });
    const WordMove toPictureOrder(fromSplit.data());
    const Unsigned flip = hn::Set(du, pass.flip);
    const std::array shiftsDown = pass.gather.shiftsDown;
    const bool adds = pass.addsToOutput;
    GatherReader<Shape> reader(pass.gather, source, 0);
    const std::ptrdiff_t advance = pass.gather.advancePixels;
    const std::uint16_t* end = values + width;
    for (values += pass.firstPixel; values < end; values += advance) {
        const auto steps = reader.next();
        const Unsigned high = hn::ShiftRightSame(steps[0], shiftsDown[0]);
        const Unsigned placed =
            Shape::steps == 1 ? high : hn::Or(high, hn::ShiftRightSame(steps.back(), shiftsDown[1]));
        hn::StoreU(hn::Xor(toPictureOrder(placed), adds ? hn::LoadU(du, values) : flip), du, values);
    }
}

template <int Steps>
auto unpackKernelFor(const Gather& gather) {
    if (gather.windows == maxWindows) {
        return &unpackWith<GatherShape<maxWindows, Steps>>;
    }
    return gather.windows == 2 ? &unpackWith<GatherShape<2, Steps>> : &unpackWith<GatherShape<1, Steps>>;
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
