#include "core/frame/frame_view.hpp"

#include "core/format/table.hpp"
#include "core/frame/jpeg.hpp"

#include <algorithm>
#include <cstring>

namespace framescope {

namespace {

/// The frame's own format, size and depth, with the faults of the bus and the colours that the user has stated.
Reading underOwnLayout(const Reading& reading, const Layout& own) {
    Reading result{.layout = own, .colorimetry = reading.colorimetry.carried(*reading.layout.format, *own.format)};
    Corrections& corrections = result.layout.corrections;
    corrections = reading.layout.corrections;
    // These three say how a sample lies in its word, so they carry over only to the same format at the same depth.
    const bool hasSameWords = own.format == reading.layout.format && own.corrections.bits == corrections.bits;
    if (!hasSameWords) {
        corrections.swapBytes = own.corrections.swapBytes;
        corrections.bits = own.corrections.bits;
        corrections.shift = own.corrections.shift;
    }
    return result;
}

/// Empty unless a plane is read from somewhere other than the buffer that the driver gave it.
std::optional<std::string> misplacedPlaneOf(const FrameView& view) {
    const std::vector<std::int64_t>& buffers = view.frame().bufferSizes;
    const int planeCount = view.format().planeCount;
    if (view.frame().bufferTrailer != 0 && std::ssize(buffers) > 1 && std::ssize(buffers) != planeCount) {
        return fmt::format("The frame has {}, and {} has {}. Check the format.", counted(std::ssize(buffers), "buffer"),
                           view.format().name, counted(planeCount, "plane"));
    }
    std::int64_t start = 0;
    for (int index = 1; index < planeCount && std::ssize(buffers) == planeCount; ++index) {
        start += buffers[index - 1];
        if (const std::int64_t offset = view.geometry().planes[index].offset; offset != start) {
            return fmt::format("Plane {} is read from byte {} of the frame, but its buffer starts at byte {}. Check "
                               "the plane offsets.",
                               index + 1, offset, start);
        }
    }
    return std::nullopt;
}

Frame withWordsInOrder(const Frame& frame, const Geometry& geometry) {
    // Where a frame is cut within a word, the bytes that are left may belong after those that are lost.
    const std::int64_t inWholeWords = frame.size() / geometry.reorderedWordBytes() * geometry.reorderedWordBytes();
    Bytes bytes(frame.size() < geometry.pixelBytes ? inWholeWords : frame.size());
    for (std::int64_t offset = 0; offset < inWholeWords; ++offset) {
        bytes[offset] = frame.bytes[offset ^ geometry.byteMask];
    }
    std::copy(frame.bytes.begin() + inWholeWords, frame.bytes.begin() + std::ssize(bytes),
              bytes.begin() + inWholeWords);
    return Frame::holding(std::move(bytes));
}

/// With the length known, each copy is one or two instructions.
template <int Length>
void copyRuns(const std::uint8_t* from, std::int64_t stride, std::int64_t count, std::uint8_t* to) {
    for (std::int64_t run = 0; run < count; ++run) {
        std::memcpy(to + (run * Length), from + (run * stride), Length);
    }
}

/// Copies a row's part of each whole tile from its start on, if these are narrow and evenly spaced. Returns the bytes.
std::int64_t copyNarrowTiles(const PlaneGeometry& plane, int row, ByteSpan frame, std::span<std::uint8_t> out) {
    const Tiling& tile = plane.tiles.tiling;
    const std::int64_t count = tile.order == Tiling::Order::Zigzag ? 0 : std::ssize(out) / tile.bytes;
    const std::uint8_t* from = &frame[plane.rowOffset(row)];
    switch (tile.bytes) {
    case 4: copyRuns<4>(from, plane.tiles.tileStride, count, out.data()); break;
    case 5: copyRuns<5>(from, plane.tiles.tileStride, count, out.data()); break;
    case 8: copyRuns<8>(from, plane.tiles.tileStride, count, out.data()); break;
    case 16: copyRuns<16>(from, plane.tiles.tileStride, count, out.data()); break;
    case 32: copyRuns<32>(from, plane.tiles.tileStride, count, out.data()); break;
    default: return 0;
    }
    return count * tile.bytes;
}

} // namespace

std::string Shortfall::message() const {
    return fmt::format("The frame is too short: it has {} of {} bytes, and lacks {} in {}.", presentBytes,
                       presentBytes + lackingBytes, counted(lackingBytes, "byte"), counted(lackingRows, "row"));
}

Result<FrameView> FrameView::open(Frame frame, const Reading& reading) {
    if (frame.isUnreadable()) {
        return fail(ErrorCode::Corrupt, "{}", frame.damage);
    }
    if (reading.layout.format == nullptr) {
        return fail(measure(reading.layout).error());
    }
    if (reading.layout.format->isCompressed()) {
        return openJpeg(frame);
    }
    Reading inUse = frame.ownLayout ? underOwnLayout(reading, *frame.ownLayout) : reading;
    FS_TRY(geometry, measure(inUse.layout));
    return FrameView(std::move(frame), std::move(inUse), std::move(geometry));
}

Result<FrameView> FrameView::openJpeg(const Frame& frame) {
    FS_TRY(jpeg, decodeJpeg(frame.bytes));
    Frame pixels = Frame::holding(std::move(jpeg.rgb));
    pixels.capture = frame.capture;
    pixels.isDecoded = true;
    pixels.damage = frame.damage.empty() ? jpeg.warning : frame.damage;
    const Reading decoded{.layout = tightLayout(formatNamed("RGB24"), jpeg.size)};
    FS_TRY(geometry, measure(decoded.layout));
    return FrameView(std::move(pixels), decoded, std::move(geometry));
}

FrameView::FrameView(Frame frame, Reading reading, Geometry geometry)
    : m_frame(std::move(frame)), m_reading(std::move(reading)), m_geometry(std::move(geometry)),
      m_ordered(m_geometry.byteMask != 0 ? withWordsInOrder(m_frame, m_geometry) : m_frame) {
    m_planeEnds.fill(m_ordered.size());
    m_lackingBytes = std::max<std::int64_t>(0, m_geometry.pixelBytes - m_ordered.size());

    const int planeCount = format().planeCount;
    if (planeCount > 1 && std::ssize(m_frame.bufferSizes) == planeCount &&
        format().storage != PlaneStorage::InterleavedRows) {
        placePlanesInBuffers();
    }
}

/// A buffer holds one plane, and may be longer or shorter than the plane.
void FrameView::placePlanesInBuffers() {
    const int planeCount = format().planeCount;
    PlaneValues starts{};
    for (int index = 1; index < planeCount; ++index) {
        starts[index] = starts[index - 1] + m_frame.bufferSizes[index - 1];
    }
    for (int index = 0; index < planeCount; ++index) {
        // Offsets from a driver's format do not count a container's marks. Any other offset is the user's own.
        const std::int64_t stated = m_reading.layout.planeOffsets[index];
        const std::int64_t withoutMarks = starts[index] - (index * m_frame.bufferTrailer);
        if (stated != 0 && stated != starts[index] && stated != withoutMarks) {
            return;
        }
    }
    m_lackingBytes = 0;
    for (int index = 0; index < planeCount; ++index) {
        PlaneGeometry& plane = m_geometry.planes[index];
        const std::int64_t trailer = index + 1 < planeCount ? m_frame.bufferTrailer : 0;
        const std::int64_t payload = std::max<std::int64_t>(0, m_frame.bufferSizes[index] - trailer);
        plane.offset = starts[index];
        m_planeEnds[index] = std::min(m_ordered.size(), plane.offset + payload);
        m_lackingBytes += std::max<std::int64_t>(0, plane.pixelsEnd() - std::max(m_planeEnds[index], plane.offset));
    }
}

ByteSpan FrameView::bytesFromRow(int plane, int y) const {
    const std::int64_t start = std::min(m_geometry.rowOffset(plane, y), m_planeEnds[plane]);
    return m_ordered.bytes.subspan(start, m_planeEnds[plane] - start);
}

std::int64_t FrameView::presentBytes(int plane, int y) const {
    const PlaneGeometry& rows = m_geometry.planes[plane];
    if (!rows.isTiled()) {
        return std::ssize(bytesFromRow(plane, y));
    }
    const int row = m_geometry.storedRow(plane, y);
    const int tileBytes = rows.tiles.tiling.bytes;
    for (std::int64_t byte = 0; byte < rows.rowBytes && m_planeEnds[plane] < rows.pixelsEnd(); byte += tileBytes) {
        if (const std::int64_t left = m_planeEnds[plane] - rows.offsetOf({row, byte}); left < tileBytes) {
            return byte + std::max<std::int64_t>(left, 0);
        }
    }
    return rows.rowBytes;
}

ByteSpan FrameView::bytesOfRow(int plane, int y, std::int64_t first, std::int64_t count, Bytes& spare) const {
    const PlaneGeometry& rows = m_geometry.planes[plane];
    count = std::min(count, std::min(presentBytes(plane, y), rows.rowBytes) - first);
    if (count <= 0) {
        return {};
    }
    if (!rows.isTiled()) {
        return bytesFromRow(plane, y).subspan(first, count);
    }
    spare.resize(std::max(std::ssize(spare), count));
    const std::span out = std::span(spare).first(count);
    const int row = m_geometry.storedRow(plane, y);
    const int tileBytes = rows.tiles.tiling.bytes;
    for (std::int64_t done = first == 0 ? copyNarrowTiles(rows, row, m_ordered.bytes, out) : 0; done < count;) {
        const std::int64_t length = std::min(count - done, tileBytes - ((first + done) % tileBytes));
        std::memcpy(&out[done], &m_ordered.bytes[rows.offsetOf({row, first + done})], length);
        done += length;
    }
    return out;
}

std::int64_t FrameView::storedOffset(std::int64_t offset) const {
    return m_geometry.storedOffset(offset, m_frame.size());
}

std::int64_t FrameView::positionOf(std::int64_t offset) const {
    const std::int64_t position = m_frame.position + storedOffset(offset);
    return m_frame.filePositions ? (*m_frame.filePositions)(position) : position;
}

int FrameView::presentPixels(int plane, int y) const {
    const std::int64_t available = presentBytes(plane, y);
    if (available >= m_geometry.planes[plane].rowBytes) {
        return size().width;
    }
    const Plane& group = format().planeSlots[plane];
    int inLastGroup = group.groupPixels;
    for (const Sample& sample : group.samples()) {
        if (*std::ranges::max_element(sample.place) / 8 >= available % group.groupBytes) {
            inLastGroup = std::min<int>(inLastGroup, sample.firstPixel);
        }
    }
    return std::min(size().width, (static_cast<int>(available / group.groupBytes) * group.groupPixels) + inLastGroup);
}

int FrameView::completePixels(int y) const {
    int pixels = size().width;
    for (int plane = 0; plane < format().planeCount && !isComplete(); ++plane) {
        pixels = std::min(pixels, presentPixels(plane, y));
    }
    return pixels;
}

std::optional<Shortfall> FrameView::shortfall() const {
    if (isComplete()) {
        return std::nullopt;
    }
    Shortfall result{.presentBytes = m_frame.size(), .lackingBytes = m_lackingBytes};
    for (int y = 0; y < size().height; ++y) {
        bool lacksBytes = false;
        for (int plane = 0; plane < format().planeCount; ++plane) {
            lacksBytes = lacksBytes || presentBytes(plane, y) < m_geometry.planes[plane].rowBytes;
        }
        if (lacksBytes) {
            ++result.lackingRows;
        }
    }
    return result;
}

std::vector<std::string> flawsOf(const FrameView& view) {
    std::vector<std::string> flaws;
    if (const std::optional<Shortfall> shortfall = view.shortfall()) {
        flaws.push_back(shortfall->message() + " Check the format, the size and the stride.");
    }
    if (std::optional<std::string> misplaced = misplacedPlaneOf(view)) {
        flaws.push_back(std::move(*misplaced));
    }
    if (!view.damage().empty()) {
        flaws.push_back(view.damage());
    }
    if (const auto& capture = view.frame().capture; capture && capture->hasError()) {
        flaws.push_back(
            fmt::format("The driver set the error flag on frame {}: its data may be corrupt.", capture->sequence));
    }
    return flaws;
}

} // namespace framescope
