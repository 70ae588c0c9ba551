#pragma once

#include "core/frame/frame_view.hpp"

namespace framescope {

/// The corrections that a party switches off, whatever a weaker one says.
struct CorrectionsOff {
    bool swapBytes = false;
    bool bits = false;
    bool shift = false;
    bool swapBits = false;
    bool isSigned = false;
    bool mosaic = false;
    bool reordering = false;

    bool operator==(const CorrectionsOff&) const = default;
};

/// What one party (the user, a sidecar, a driver, a file name) says about how to read a source.
struct ReadOptions {
    const Format* format = nullptr;
    std::optional<Size> size;
    std::optional<PlaneValues> strides;
    std::optional<PlaneValues> planeOffsets;
    std::optional<std::int64_t> offset;
    std::optional<std::int64_t> frameSize;
    std::optional<RowOrder> rowOrder;
    Corrections corrections;
    Colorimetry colorimetry;
    CorrectionsOff correctionsOff;
    /// The plane offsets and the frame size are only the sizes of a driver's buffers. They say where planes and frames
    /// lie in a plain dump, and yield to a file that marks its own.
    bool followsBufferSizes = false;

    static ReadOptions stating(const Reading& reading);

    /// These options, with the gaps filled by whatever of `weaker` still holds under them.
    [[nodiscard]] ReadOptions over(const ReadOptions& weaker) const;
    /// The same options, less the strides and the frame size that follow from the rest.
    [[nodiscard]] ReadOptions withoutImpliedValues() const;
    /// Fails if the format or the size is missing. The layout is not checked.
    [[nodiscard]] Result<Reading> reading() const;
    /// Of that reading, which is then checked.
    [[nodiscard]] Result<Geometry> geometry() const;

    bool operator==(const ReadOptions&) const = default;
};

} // namespace framescope
