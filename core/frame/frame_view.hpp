#pragma once

#include "core/frame/frame.hpp"
#include "core/frame/reading.hpp"

namespace framescope {

/// How much of a frame is absent.
struct Shortfall {
    std::int64_t presentBytes = 0;
    std::int64_t lackingBytes = 0;
    int lackingRows = 0; ///< Rows with any byte absent, in any plane.

    [[nodiscard]] std::string message() const;
};

/// A frame under a reading. The frame may be too short: no accessor reads past its end.
class FrameView {
public:
    /// A compressed frame is decoded first, and the view is of the decoded pixels. A frame's own layout outweighs the
    /// reading's. Fails for a frame that could not be read.
    static Result<FrameView> open(Frame frame, const Reading& reading);

    [[nodiscard]] const Frame& frame() const { return m_frame; }
    [[nodiscard]] const Reading& reading() const { return m_reading; }
    [[nodiscard]] const Colorimetry& colorimetry() const { return m_reading.colorimetry; }
    [[nodiscard]] const Geometry& geometry() const { return m_geometry; }
    [[nodiscard]] const Format& format() const { return *m_geometry.format; }
    [[nodiscard]] Size size() const { return m_geometry.size; }

    /// What the container or the decompressor complained of, if anything.
    [[nodiscard]] const std::string& damage() const { return m_frame.damage; }

    /// From the start of the row that serves picture row y to the end of the plane's bytes. In tiles, that is no row.
    [[nodiscard]] ByteSpan bytesFromRow(int plane, int y) const;
    /// Up to `count` bytes of that row, from its byte `first` on. They end early where the frame lacks one. If they do
    /// not lie side by side, they are copied into `spare`.
    [[nodiscard]] ByteSpan bytesOfRow(int plane, int y, std::int64_t first, std::int64_t count, Bytes& spare) const;
    /// Where the frame holds the byte that the geometry has at this offset, and where the file does.
    [[nodiscard]] std::int64_t storedOffset(std::int64_t offset) const;
    [[nodiscard]] std::int64_t positionOf(std::int64_t offset) const;
    /// How many pixels from the left have all of their bits in this plane.
    [[nodiscard]] int presentPixels(int plane, int y) const;
    /// The same over all planes.
    [[nodiscard]] int completePixels(int y) const;
    [[nodiscard]] bool isComplete() const { return m_lackingBytes == 0; }
    [[nodiscard]] std::optional<Shortfall> shortfall() const;

private:
    FrameView(Frame frame, Reading reading, Geometry geometry);
    static Result<FrameView> openJpeg(const Frame& frame);
    void placePlanesInBuffers();
    /// How many bytes from the start of the row are there, which may be more than it has.
    [[nodiscard]] std::int64_t presentBytes(int plane, int y) const;

    Frame m_frame;
    Reading m_reading;
    Geometry m_geometry;
    Frame
        m_ordered; ///< The frame, or a copy with the parts of its words put in order where the geometry asks for that.
    PlaneValues m_planeEnds{};
    std::int64_t m_lackingBytes = 0;
};

/// A sentence for each way in which the frame is short, damaged or flagged by its driver.
std::vector<std::string> flawsOf(const FrameView& view);

} // namespace framescope
