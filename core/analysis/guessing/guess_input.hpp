#pragma once

#include "core/base/byte_source.hpp"
#include "core/frame/read_options.hpp"

#include <cstdint>
#include <map>
#include <optional>

namespace framescope {

/// A source as the search for its layout sees it, with everything that is known already applied.
///
/// The bytes start at the first row, if it is known where that is, and their pairs are exchanged if that correction
/// is known. The other corrections change the formats, not the bytes. Every layout of the search comes from
/// layoutOf(), so that none can contradict what is known.
class GuessInput {
public:
    /// The source must outlive this.
    GuessInput(const ByteSource& whole, const ReadOptions& known);
    GuessInput(const GuessInput&) = delete;
    GuessInput& operator=(const GuessInput&) = delete;
    ~GuessInput() = default;

    [[nodiscard]] const ReadOptions& known() const { return m_known; }
    /// Of the first plane.
    [[nodiscard]] std::optional<std::int64_t> knownStride() const;
    /// Whether the later planes' strides or offsets are given, and so do not follow from the first plane's.
    [[nodiscard]] bool knowsLaterPlanes() const;
    /// The known one, or else the usual ones.
    [[nodiscard]] std::span<const Format> formatsToTry() const;

    [[nodiscard]] const ByteSource& source() const { return m_source; }
    /// The start of source().
    [[nodiscard]] ByteSpan head() const;
    /// The same bytes as they are stored, for a FrameView, which applies a layout's corrections itself.
    [[nodiscard]] Frame storedHead() const { return {.bytes = m_storedHead}; }
    /// The length of source(), or 0 for the start of a stream.
    [[nodiscard]] std::int64_t wholeLength() const { return m_source.isWhole ? m_source.length : 0; }
    /// The length that findRowGrid() may take as a hint at a header, or `noHeader` if there can be none.
    [[nodiscard]] std::int64_t headerHint() const;

    /// Where a format of the table has its bits in source(). Null if the known corrections cannot apply to it.
    [[nodiscard]] const Format* asCorrected(const Format& format) const;
    /// A layout of storedHead(), with the known values filled in.
    [[nodiscard]] Layout layoutOf(const Format& format, Size size, std::int64_t stride, std::int64_t offset = 0) const;
    /// The same layout for the whole source. It states every known value, and no other that follows from the rest.
    [[nodiscard]] Layout inWholeSource(Layout layout) const;
    /// How many frames the whole source has under a layout from inWholeSource(). At least 1.
    [[nodiscard]] std::int64_t frameCount(const Layout& layout) const;

private:
    /// How much of the source is kept in memory. Derived: it holds a 4K frame of two bytes a pixel.
    static constexpr std::int64_t headBytes = 16 << 20;

    [[nodiscard]] Bytes read(std::int64_t position, std::int64_t count) const;

    const ByteSource* m_whole;
    ReadOptions m_known;
    std::int64_t m_firstPlaneOffset; ///< Within a frame.
    std::int64_t m_start;            ///< Where source() starts in the whole source.
    Bytes m_storedHead;
    Bytes m_swappedHead;
    ByteSource m_source;
    std::map<const Format*, Format> m_corrected;
};

} // namespace framescope
