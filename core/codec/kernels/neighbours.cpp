// The kernels that mix neighbouring pixels: bilinear demosaicing, and the 2x2 mean that halves a picture.
//
// Example: demosaicing the middle of these Bayer samples.
//
//     B 10   G 50   B 20        red   = 200, the sample itself
//     G 60   R 200  G 70        green = (50 + 60 + 70 + 80) / 4 = 65
//     B 30   G 80   B 40        blue  = (10 + 20 + 30 + 40) / 4 = 25
//
// At a green sample, the other two colours are the means across and down. MosaicReader works out all these means for
// every lane, and then chooses by the lane's colour.

#include "core/codec/kernels/neighbours.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/codec/kernels/neighbours.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include "core/codec/kernels/fetch_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {

void demosaicRow(const MosaicRows& rows, int width, const DemosaicedRows& out) {
    MosaicReader<MeanRounding::Once> reader(rows, 0);
    for (int x = 0; x < width; x += lanes) {
        const Values colours = reader.next();
        hn::StoreU(colours[0], du, out.rowColour + x);
        hn::StoreU(colours[1], du, out.green + x);
        hn::StoreU(colours[2], du, out.otherColour + x);
    }
}

using PixelTag = hn::CappedTag<std::uint32_t, 16>;

HWY_INLINE hn::Vec<PixelTag> meanPixels(hn::Vec<PixelTag> a, hn::Vec<PixelTag> b) {
    const hn::Repartition<std::uint8_t, PixelTag> bytes;
    return hn::BitCast(PixelTag(), hn::AverageRound(hn::BitCast(bytes, a), hn::BitCast(bytes, b)));
}

HWY_INLINE void halveVectors(const std::uint32_t* upper, const std::uint32_t* lower, std::uint32_t* out) {
    const PixelTag d;
    const auto first = meanPixels(hn::LoadU(d, upper), hn::LoadU(d, lower));
    const auto second = meanPixels(hn::LoadU(d, upper + hn::Lanes(d)), hn::LoadU(d, lower + hn::Lanes(d)));
    hn::StoreU(meanPixels(hn::ConcatEven(d, second, first), hn::ConcatOdd(d, second, first)), d, out);
}

void halveRows(const std::uint32_t* upper, const std::uint32_t* lower, int width, std::uint32_t* out) {
    constexpr int step = 2 * hn::MaxLanes(PixelTag());
    int x = 0;
    for (; x + step <= width; x += step) {
        halveVectors(upper + x, lower + x, out + (x / 2));
    }
    if (x < width) {
        // The rest goes through copies that are filled up with the last pixel, since these rows have no slack.
        std::array<std::uint32_t, step> upperRest{};
        std::array<std::uint32_t, step> lowerRest{};
        std::array<std::uint32_t, step / 2> halved{};
        for (int lane = 0; lane < step; ++lane) {
            upperRest[lane] = upper[std::min(x + lane, width - 1)];
            lowerRest[lane] = lower[std::min(x + lane, width - 1)];
        }
        halveVectors(upperRest.data(), lowerRest.data(), halved.data());
        std::copy_n(halved.begin(), (width - x + 1) / 2, out + (x / 2));
    }
}

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace framescope::kernels {

HWY_EXPORT(demosaicRow);
HWY_EXPORT(halveRows);

void demosaic(const MosaicRows& rows, int width, const DemosaicedRows& out) {
    HWY_DYNAMIC_DISPATCH(demosaicRow)(rows, width, out);
}

void halve(const std::uint32_t* upper, const std::uint32_t* lower, int width, std::uint32_t* out) {
    HWY_DYNAMIC_DISPATCH(halveRows)(upper, lower, width, out);
}

} // namespace framescope::kernels
#endif
