#include "core/analysis/guessing/guess_input.hpp"

#include "core/analysis/measures/row_grid.hpp"
#include "core/format/reinterpret.hpp"
#include "core/format/table.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// The corrected format, for bytes whose pairs are exchanged already if the corrections ask for that.
Result<Format> correctedAfterPairSwap(const Format& format, Corrections corrections) {
    const bool reversesLongWords = corrections.swapBytes && format.planeSlots[0].wordBytes == 4;
    if (!reversesLongWords) {
        corrections.swapBytes = false;
        return corrected(format, corrections);
    }
    // Here the correction reverses four bytes. Follow each bit to where the exchange of pairs has then put it.
    FS_TRY(reversed, corrected(format, corrections));
    reversed.planeSlots[0].wordBytes = 1;
    return corrected(reversed, {.swapBytes = true, .isSigned = corrections.isSigned});
}

} // namespace

GuessInput::GuessInput(const ByteSource& whole, const ReadOptions& known)
    : m_whole(&whole), m_known(known), m_firstPlaneOffset(known.planeOffsets.value_or(PlaneValues{})[0]),
      m_start(known.offset.value_or(0) + m_firstPlaneOffset), m_storedHead(whole.read(m_start, headBytes)),
      m_source{std::max<std::int64_t>(0, whole.length - m_start),
               [this](std::int64_t position, std::int64_t count) { return read(position, count); }, whole.isWhole} {
    if (known.corrections.swapBytes) {
        m_swappedHead = m_storedHead;
        swapBytePairs(m_swappedHead);
    }
    if (known.corrections == Corrections{}) {
        return;
    }
    const bool isKnownAsRare = known.format != nullptr && !isUsual(*known.format);
    for (const Format& format : isKnownAsRare ? formatsToTry() : usualFormats()) {
        if (const Result<Format> result = correctedAfterPairSwap(format, known.corrections)) {
            m_corrected.emplace(&format, *result);
        }
    }
}

std::span<const Format> GuessInput::formatsToTry() const {
    if (m_known.format == nullptr) {
        return usualFormats();
    }
    return {m_known.format, m_known.format->isCompressed() ? 0U : 1U};
}

std::optional<std::int64_t> GuessInput::knownStride() const {
    if (!m_known.strides || m_known.strides->front() == 0) {
        return std::nullopt;
    }
    return m_known.strides->front();
}

bool GuessInput::knowsLaterPlanes() const {
    const auto statesLater = [](const std::optional<PlaneValues>& values) {
        return values && *values != PlaneValues{values->front()};
    };
    return statesLater(m_known.strides) || statesLater(m_known.planeOffsets);
}

ByteSpan GuessInput::head() const {
    return m_known.corrections.swapBytes ? m_swappedHead : m_storedHead;
}

std::int64_t GuessInput::headerHint() const {
    if (m_known.offset || m_firstPlaneOffset != 0) {
        return noHeader;
    }
    const std::int64_t frameSize = m_known.frameSize.value_or(0);
    if (frameSize == 0 || !m_source.isWhole) {
        return wholeLength();
    }
    const std::int64_t leftOver = m_source.length % frameSize;
    return leftOver == 0 ? noHeader : leftOver;
}

const Format* GuessInput::asCorrected(const Format& format) const {
    if (m_known.corrections == Corrections{}) {
        return &format;
    }
    const auto found = m_corrected.find(&format);
    return found != m_corrected.end() ? &found->second : nullptr;
}

Layout GuessInput::layoutOf(const Format& format, Size size, std::int64_t stride, std::int64_t offset) const {
    Layout layout{.format = &format,
                  .size = size,
                  .strides = m_known.strides.value_or(PlaneValues{}),
                  .planeOffsets = m_known.planeOffsets.value_or(PlaneValues{}),
                  .offset = offset,
                  .frameSize = m_known.frameSize.value_or(0),
                  .rowOrder = m_known.rowOrder.value_or(RowOrder::TopDown),
                  .corrections = m_known.corrections};
    layout.strides[0] = stride;
    for (std::int64_t& planeOffset : layout.planeOffsets) {
        if (planeOffset != 0) {
            planeOffset -= m_firstPlaneOffset;
        }
    }
    return layout;
}

Layout GuessInput::inWholeSource(Layout layout) const {
    layout = withoutImpliedValues(layout);
    layout.offset += m_known.offset.value_or(0);
    layout.planeOffsets = m_known.planeOffsets.value_or(layout.planeOffsets);
    layout.frameSize = m_known.frameSize.value_or(layout.frameSize);
    const PlaneValues strides = m_known.strides.value_or(PlaneValues{});
    for (int plane = 0; plane < maxPlanes; ++plane) {
        if (strides[plane] != 0) {
            layout.strides[plane] = strides[plane];
        }
    }
    return layout;
}

std::int64_t GuessInput::frameCount(const Layout& layout) const {
    const Geometry geometry = measure(layout).value();
    // The last frame need not have the padding after its last pixel.
    const std::int64_t padding = geometry.frameBytes - geometry.pixelBytes;
    return std::max<std::int64_t>(1, (m_whole->length - layout.offset + padding) / geometry.frameBytes);
}

Bytes GuessInput::read(std::int64_t position, std::int64_t count) const {
    // The search makes thousands of small reads, most of them in the head.
    if (position + count <= std::ssize(m_storedHead)) {
        const ByteSpan part = head().subspan(position, count);
        return {part.begin(), part.end()};
    }
    if (!m_known.corrections.swapBytes) {
        return m_whole->read(m_start + position, count);
    }
    // Read whole pairs, and then drop what was not asked for.
    const std::int64_t before = position % 2;
    Bytes bytes = m_whole->read(m_start + position - before, before + count + 1);
    swapBytePairs(bytes);
    bytes.resize(std::min(std::ssize(bytes), before + count));
    bytes.erase(bytes.begin(), bytes.begin() + std::min(before, std::ssize(bytes)));
    return bytes;
}

} // namespace framescope
