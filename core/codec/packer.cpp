#include "core/codec/packer.hpp"

#include "core/base/numbers.hpp"
#include "core/base/parallel.hpp"

namespace framescope {
namespace {

/// A row with its free padding bits set, and all others clear.
Bytes emptyRow(const Format& format, int plane, std::int64_t rowBytes) {
    const std::vector<BitRole> roles = bitMap(format, plane);
    Bytes row(rowBytes, 0);
    const int groupBytes = format.planeSlots[plane].groupBytes;
    for (int place = 0; place < std::ssize(roles); ++place) {
        if (roles[place].kind == BitRole::Kind::FreePadding) {
            for (std::int64_t byte = place / 8; byte < rowBytes; byte += groupBytes) {
                row[byte] |= static_cast<std::uint8_t>(1 << (place % 8));
            }
        }
    }
    return row;
}

Geometry withoutTiles(Geometry geometry) {
    if (!geometry.format->isTiled()) {
        return geometry;
    }
    geometry.frameBytes = 0;
    for (PlaneGeometry& plane : std::span(geometry.planes).first(geometry.format->planeCount)) {
        plane = {.offset = geometry.frameBytes,
                 .stride = plane.rowBytes,
                 .rowBytes = plane.rowBytes,
                 .rows = plane.rows,
                 .runStride = plane.rowBytes};
        geometry.frameBytes = plane.paddedEnd();
    }
    return geometry;
}

} // namespace

Result<Geometry> measureForWriting(const Layout& layout) {
    FS_TRY(geometry, measure(layout));
    if (geometry.format->isCompressed()) {
        return fail(ErrorCode::Unsupported, "{} can be read but not written. Choose an uncompressed format.",
                    geometry.format->name);
    }
    if (layout.rowOrder != RowOrder::TopDown) {
        return fail(ErrorCode::Unsupported, "Frames are written with their rows top down. Leave the row order out.");
    }
    constexpr std::int64_t largestFrame = 8 * maxPixels;
    if (geometry.frameBytes > largestFrame) {
        return fail(ErrorCode::BadLayout,
                    "A frame of {} bytes is too large to build. Use a smaller stride or frame size.",
                    geometry.frameBytes);
    }
    return geometry;
}

void forEachPackingBand(Size size, const std::function<void(int, int)>& work) {
    constexpr int mostRowsServed = 4;
    // Packing a pixel costs several times what decoding one does, so smaller bands are worth a thread.
    constexpr int relativeCost = 8;
    forEachBand(divideUp(size.height, mostRowsServed), size.width * mostRowsServed * relativeCost,
                [&](int first, int end) { work(first * mostRowsServed, std::min(size.height, end * mostRowsServed)); });
}

Packer::Packer(Geometry geometry)
    : m_target(std::move(geometry)), m_geometry(withoutTiles(m_target)), m_bytes(m_geometry.frameBytes, 0) {
    const Format& format = *m_geometry.format;
    for (int index = 0; index < format.planeCount; ++index) {
        for (const Sample& sample : format.planeSlots[index].samples()) {
            m_samples.push_back({sample, runsOf(sample)});
        }
        const PlaneGeometry& plane = m_geometry.planes[index];
        const Bytes row = emptyRow(format, index, plane.rowBytes);
        if (std::ranges::any_of(row, [](std::uint8_t byte) { return byte != 0; })) {
            for (int y = 0; y < plane.rows; ++y) {
                std::ranges::copy(row, m_bytes.begin() + plane.rowOffset(y));
            }
        }
    }
}

void Packer::pack(Component stored, int y, const std::uint16_t* values) {
    const Format& format = *m_geometry.format;
    const int planeIndex = format.shapeOf(stored).plane;
    const int groupPixels = format.planeSlots[planeIndex].groupPixels;
    const int groupBytes = format.planeSlots[planeIndex].groupBytes;
    const int flip = format.flipMask(stored);
    const int lastX = m_geometry.size.width - 1;
    const int endX = roundUp(m_geometry.size.width, groupPixels);
    std::uint8_t* row = m_bytes.data() + m_geometry.rowOffset(planeIndex, y);
    for (const auto& [sample, runs] : m_samples) {
        if (sample.component != stored) {
            continue;
        }
        for (const BitRun run : runs) {
            const int mask = largestValue(run.length);
            std::int64_t byte = run.byte;
            for (int x = sample.firstPixel; x < endX; x += groupPixels, byte += groupBytes) {
                const int bits = ((values[std::min(x, lastX)] ^ flip) >> run.lowBitInValue) & mask;
                row[byte] |= static_cast<std::uint8_t>(bits << run.lowBitInByte);
            }
        }
    }
}

Bytes Packer::inTiles() const {
    Bytes tiled(m_target.frameBytes, 0);
    for (int index = 0; index < m_target.format->planeCount; ++index) {
        const PlaneGeometry& plane = m_target.planes[index];
        const std::int64_t tileBytes = plane.tiles.tiling.bytes;
        for (int row = 0; row < plane.rows; ++row) {
            const std::uint8_t* plainRow = &m_bytes[m_geometry.planes[index].rowOffset(row)];
            for (std::int64_t byte = 0; byte < plane.rowBytes; byte += tileBytes) {
                std::copy_n(plainRow + byte, std::min(tileBytes, plane.rowBytes - byte),
                            &tiled[plane.offsetOf({row, byte})]);
            }
        }
    }
    return tiled;
}

Frame Packer::finish() && {
    if (m_target.format->isTiled()) {
        m_bytes = inTiles();
    }
    for (std::int64_t offset = 0; m_target.byteMask != 0 && offset < std::ssize(m_bytes); ++offset) {
        if (const std::int64_t stored = m_target.storedOffset(offset, std::ssize(m_bytes)); stored > offset) {
            std::swap(m_bytes[offset], m_bytes[stored]);
        }
    }
    return Frame::holding(std::move(m_bytes));
}

} // namespace framescope
