#include "core/frame/frame_view.hpp"

#include "core/format/table.hpp"
#include "core/frame/jpeg.hpp"

#include <algorithm>

namespace framescope {

namespace {

Frame withPairsSwapped(const Frame& frame, const Geometry& geometry) {
    // Where a frame is cut within a pair, the byte that is left belongs after the one that is lost.
    const bool isCutWithinPair = frame.size() < geometry.pixelBytes && frame.size() % 2 != 0;
    Bytes bytes(frame.bytes.begin(), frame.bytes.end() - (isCutWithinPair ? 1 : 0));
    swapBytePairs(bytes);
    return Frame::holding(std::move(bytes));
}

} // namespace

std::string Shortfall::message() const {
    return fmt::format("The frame is too short: it has {} of {} bytes, and lacks {} in {}.", presentBytes,
                       presentBytes + lackingBytes, counted(lackingBytes, "byte"), counted(lackingRows, "row"));
}

Result<FrameView> FrameView::open(Frame frame, const Reading& reading) {
    if (reading.layout.format == nullptr || !reading.layout.format->isCompressed()) {
        FS_TRY(geometry, measure(reading.layout));
        return FrameView(std::move(frame), reading, std::move(geometry));
    }
    FS_TRY(jpeg, decodeJpeg(frame.bytes));
    Frame pixels = Frame::holding(std::move(jpeg.rgb));
    pixels.capture = frame.capture;
    pixels.isDecoded = true;
    const Reading decoded{.layout = tightLayout(formatNamed("RGB24"), jpeg.size)};
    FS_TRY(geometry, measure(decoded.layout));
    FrameView view(std::move(pixels), decoded, std::move(geometry));
    view.m_damage = std::move(jpeg.warning);
    return view;
}

FrameView::FrameView(Frame frame, Reading reading, Geometry geometry)
    : m_frame(std::move(frame)), m_reading(std::move(reading)), m_geometry(std::move(geometry)),
      m_ordered(m_geometry.swapsBytePairs ? withPairsSwapped(m_frame, m_geometry) : m_frame) {
    m_planeEnds.fill(m_ordered.size());
    m_lackingBytes = std::max<std::int64_t>(0, m_geometry.pixelBytes - m_ordered.size());

    // A buffer holds one plane, and may be longer or shorter than the plane.
    const int planeCount = format().planeCount;
    if (planeCount < 2 || std::ssize(m_frame.bufferSizes) != planeCount ||
        format().storage == PlaneStorage::InterleavedRows || m_reading.layout.planeOffsets != PlaneValues{}) {
        return;
    }
    m_lackingBytes = 0;
    for (int index = 0; index < planeCount; ++index) {
        PlaneGeometry& plane = m_geometry.planes[index];
        plane.offset = index == 0 ? 0 : m_planeEnds[index - 1];
        m_planeEnds[index] = std::min(m_ordered.size(), plane.offset + m_frame.bufferSizes[index]);
        m_lackingBytes +=
            std::max<std::int64_t>(0, plane.rowOffset(plane.rows - 1) + plane.rowBytes - m_planeEnds[index]);
    }
}

ByteSpan FrameView::bytesFromRow(int plane, int y) const {
    const std::int64_t start = std::min(m_geometry.rowOffset(plane, y), m_planeEnds[plane]);
    return m_ordered.bytes.subspan(start, m_planeEnds[plane] - start);
}

std::int64_t FrameView::positionOf(std::int64_t offset) const {
    const std::int64_t partner = offset ^ 1;
    const bool isSwapped = m_geometry.swapsBytePairs && partner < m_frame.size();
    return m_frame.position + (isSwapped ? partner : offset);
}

int FrameView::presentPixels(int plane, int y) const {
    const std::int64_t available = std::ssize(bytesFromRow(plane, y));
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
            lacksBytes = lacksBytes || std::ssize(bytesFromRow(plane, y)) < m_geometry.planes[plane].rowBytes;
        }
        result.lackingRows += lacksBytes ? 1 : 0;
    }
    return result;
}

std::vector<std::string> flawsOf(const FrameView& view) {
    std::vector<std::string> flaws;
    if (const std::optional<Shortfall> shortfall = view.shortfall()) {
        flaws.push_back(shortfall->message() + " Check the format, the size and the stride.");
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
