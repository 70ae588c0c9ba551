#include "core/frame/read_options.hpp"

#include "core/format/reinterpret.hpp"

namespace framescope {
namespace {

template <class T>
std::optional<T> either(const std::optional<T>& first, const std::optional<T>& second) {
    return first ? first : second;
}

template <class T>
std::optional<T> unlessDefault(const T& value) {
    return value == T{} ? std::nullopt : std::optional(value);
}

Corrections without(Corrections corrections, const CorrectionsOff& off) {
    corrections.swapBytes = corrections.swapBytes && !off.swapBytes;
    corrections.isSigned = corrections.isSigned && !off.isSigned;
    if (off.bits) {
        corrections.bits.reset();
    }
    if (off.shift) {
        corrections.shift.reset();
    }
    if (off.swapBits) {
        corrections.swapBits.clear();
    }
    if (off.mosaic) {
        corrections.mosaic.reset();
    }
    if (off.reordering) {
        corrections.reordering = Reordering::None;
    }
    return corrections;
}

Corrections correctionsOver(const Corrections& stronger, const Corrections& weaker) {
    return {.swapBytes = stronger.swapBytes || weaker.swapBytes,
            .bits = either(stronger.bits, weaker.bits),
            .shift = either(stronger.shift, weaker.shift),
            .swapBits = stronger.swapBits.empty() ? weaker.swapBits : stronger.swapBits,
            .isSigned = stronger.isSigned || weaker.isSigned,
            .mosaic = either(stronger.mosaic, weaker.mosaic),
            .reordering = stronger.reordering != Reordering::None ? stronger.reordering : weaker.reordering};
}

CorrectionsOff eitherOff(const CorrectionsOff& a, const CorrectionsOff& b) {
    return {.swapBytes = a.swapBytes || b.swapBytes,
            .bits = a.bits || b.bits,
            .shift = a.shift || b.shift,
            .swapBits = a.swapBits || b.swapBits,
            .isSigned = a.isSigned || b.isSigned,
            .mosaic = a.mosaic || b.mosaic,
            .reordering = a.reordering || b.reordering};
}

/// What remains true of `stated` when its format or size is replaced. Row padding does, if the new rows fit in it.
ReadOptions adapted(ReadOptions stated, const Format& format, Size size) {
    const bool keepsPlanes = stated.size == size && stated.format != nullptr && samePlaneSizes(*stated.format, format);
    if (stated.format != nullptr && stated.format != &format) {
        stated.colorimetry = stated.colorimetry.carried(*stated.format, format);
        stated.corrections = {};
    }
    if (!keepsPlanes) {
        const std::int64_t stride = stated.strides.value_or(PlaneValues{})[0];
        const bool hasPlainRows =
            !format.isCompressed() && !format.isTiled() && (stated.format == nullptr || !stated.format->isTiled());
        const bool fits = hasPlainRows && stride >= rowBytesFor(format.planeSlots[0], size.width);
        stated.strides = fits ? std::optional(PlaneValues{stride}) : std::nullopt;
        stated.planeOffsets.reset();
        stated.frameSize.reset();
    }
    return stated;
}

} // namespace

ReadOptions ReadOptions::stating(const Reading& reading) {
    const Layout& layout = reading.layout;
    return {.format = layout.format,
            .size = layout.size,
            .strides = unlessDefault(layout.strides),
            .planeOffsets = unlessDefault(layout.planeOffsets),
            .offset = unlessDefault(layout.offset),
            .frameSize = unlessDefault(layout.frameSize),
            .rowOrder = unlessDefault(layout.rowOrder),
            .corrections = layout.corrections,
            .colorimetry = reading.colorimetry};
}

ReadOptions ReadOptions::over(const ReadOptions& weaker) const {
    ReadOptions merged{.format = format != nullptr ? format : weaker.format, .size = either(size, weaker.size)};
    const bool isComplete = merged.format != nullptr && merged.size;
    const bool differs = merged.format != weaker.format || merged.size != weaker.size;
    const ReadOptions rest =
        isComplete && differs ? adapted(weaker.withoutImpliedValues(), *merged.format, *merged.size) : weaker;
    merged.strides = either(strides, rest.strides);
    merged.planeOffsets = planeOffsets;
    merged.frameSize = frameSize;
    // The weaker offsets and frame size were worked out from the weaker strides, and fall with them.
    if (!strides) {
        merged.planeOffsets = either(planeOffsets, rest.planeOffsets);
        merged.frameSize = either(frameSize, rest.frameSize);
    }
    merged.offset = either(offset, rest.offset);
    merged.rowOrder = either(rowOrder, rest.rowOrder);
    merged.corrections = correctionsOver(corrections, without(rest.corrections, correctionsOff));
    merged.correctionsOff = eitherOff(correctionsOff, weaker.correctionsOff);
    merged.followsBufferSizes = planeOffsets || frameSize ? followsBufferSizes : weaker.followsBufferSizes;
    merged.colorimetry = colorimetry.over(rest.colorimetry);
    return merged;
}

ReadOptions ReadOptions::withoutImpliedValues() const {
    const Result<Reading> whole = reading();
    if (!whole || !size) {
        return *this;
    }
    ReadOptions reduced = stating({framescope::withoutImpliedValues(whole->layout), colorimetry});
    reduced.correctionsOff = correctionsOff;
    reduced.followsBufferSizes = followsBufferSizes;
    return reduced;
}

Result<Reading> ReadOptions::reading() const {
    // A compressed frame states its own size.
    const bool lacksSize = !size && (format == nullptr || !format->isCompressed());
    if (format == nullptr && lacksSize) {
        return fail(ErrorCode::BadArgument,
                    "The format and the size are not known. Give them, as in --format YUYV --size 1280x720.");
    }
    if (format == nullptr) {
        return fail(ErrorCode::BadArgument, "The format is not known. Give it, as in --format YUYV.");
    }
    if (lacksSize) {
        return fail(ErrorCode::BadArgument, "The size is not known. Give it, as in --size 1280x720.");
    }
    return Reading{.layout = {.format = format,
                              .size = size.value_or(Size{1, 1}),
                              .strides = strides.value_or(PlaneValues{}),
                              .planeOffsets = planeOffsets.value_or(PlaneValues{}),
                              .offset = offset.value_or(0),
                              .frameSize = frameSize.value_or(0),
                              .rowOrder = rowOrder.value_or(RowOrder::TopDown),
                              .corrections = corrections},
                   .colorimetry = colorimetry};
}

Result<Geometry> ReadOptions::geometry() const {
    return reading().and_then([](const Reading& whole) { return measure(whole.layout); });
}

} // namespace framescope
