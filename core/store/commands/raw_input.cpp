#include "core/store/commands/raw_input.hpp"

#include "core/format/table.hpp"
#include "core/frame/frame_view.hpp"
#include "core/input/remote_address.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// Up to the end of the padding of every plane's last row. The tools wait for all of that.
std::int64_t wholeRowsEnd(const Geometry& geometry) {
    std::int64_t end = 0;
    for (const PlaneGeometry& plane : std::span(geometry.planes).first(geometry.format->planeCount)) {
        end = std::max(end, plane.offset + (plane.rows * plane.stride));
    }
    return end;
}

/// Whether a 16-bit word has bits set above its sample. We ignore those, and the tools take them for part of the value.
bool hasBitsAboveSamples(const FrameView& view) {
    for (int index = 0; index < view.format().planeCount; ++index) {
        const Plane& plane = view.format().planeSlots[index];
        const std::uint8_t highPadding = plane.mustBeZero[1];
        if (plane.wordBytes != 2 || plane.bigEndian || highPadding == 0) {
            continue;
        }
        const std::int64_t rowBytes = view.geometry().planes[index].rowBytes;
        for (int y = 0; y < view.size().height; y += plane.rowsServed) {
            const ByteSpan row = view.bytesFromRow(index, y);
            for (std::int64_t highByte = 1; highByte < rowBytes; highByte += 2) {
                if ((row[highByte] & highPadding) != 0) {
                    return true;
                }
            }
        }
    }
    return false;
}

Result<std::string> toolsFormatName(Ecosystem tool, const Layout& layout) {
    const std::string_view label = choiceFor(ecosystemChoices, tool).label;
    FS_TRY(geometry, measure(layout));
    const std::string_view name = aliasOf(*geometry.format, tool);
    if (name.empty() || geometry.byteMask != 0) {
        return fail(ErrorCode::Unsupported, "{} has no format for {}{}. Convert it to one that it has.", label,
                    layout.format->name, layout.corrections == Corrections{} ? "" : " with these corrections");
    }
    // The commands crop, pad and scale in ways that are known to give our picture only for these.
    const auto isThisLayout = [&](const Format& usual) { return sameLayout(usual, *geometry.format); };
    if (std::ranges::none_of(usualFormats(), isThisLayout)) {
        return fail(ErrorCode::Unsupported,
                    "{} calls this layout {}, but framescope writes no command for it. Convert it to a usual one.",
                    label, name);
    }
    if (layout.rowOrder != RowOrder::TopDown) {
        return fail(ErrorCode::Unsupported, "{} cannot be told this row order. Convert the frame first.", label);
    }
    return std::string(name);
}

/// The tools cannot mark missing bytes as we do: they show nothing, or the next frame's bytes.
Status checkIsWhole(const FrameView& view, std::string_view label) {
    if (!view.isComplete()) {
        return fail(ErrorCode::Unsupported, "{} cannot show a frame that is too short. Convert it first.", label);
    }
    if (view.frame().size() < wholeRowsEnd(view.geometry())) {
        return fail(ErrorCode::Unsupported,
                    "{} needs the padding after the last row, and this frame ends without it. Convert it first.",
                    label);
    }
    return {};
}

/// Whether the frame lies where it would in a stream of bare frames. Y4M and --stream-to-hdr put marks between them.
bool isInBareStream(const CommandSubject& subject, const Geometry& geometry) {
    const std::int64_t sinceFirstFrame = subject.frame.position - subject.reading.layout.offset;
    return sinceFirstFrame % geometry.frameBytes == 0 && subject.frame.bufferSizes.empty();
}

} // namespace

Result<RawInput> rawInputFor(Ecosystem tool, const CommandSubject& subject) {
    const std::string_view label = choiceFor(ecosystemChoices, tool).label;
    if (subject.kind == SourceKind::Pattern || subject.frame.isDecoded || !subject.isPlainFile) {
        return fail(ErrorCode::Unsupported,
                    "These bytes are not in a raw file for {} to read. Save the raw frame, and open that.", label);
    }
    if (isRemote(subject.request.source)) {
        return fail(ErrorCode::Unsupported,
                    "These bytes are on another machine, where {} cannot read them. Save the raw frame, and open that.",
                    label);
    }
    const Layout& layout = subject.reading.layout;
    FS_TRY(name, toolsFormatName(tool, layout));
    FS_TRY(view, FrameView::open(subject.frame, subject.reading));
    FS_CHECK(checkIsWhole(view, label));
    if (hasBitsAboveSamples(view)) {
        return fail(ErrorCode::Unsupported,
                    "This frame has bits set above its {}-bit samples, which framescope ignores and {} would not. "
                    "Check the format, or convert the frame first.",
                    view.format().toneDepth(), label);
    }
    const Geometry& geometry = view.geometry();
    if (subject.kind == SourceKind::Device) {
        // A device's offset counts within each buffer.
        return RawInput{name, geometry, layout.offset, layout.offset + subject.frame.size()};
    }
    if (subject.kind == SourceKind::File) {
        return RawInput{name, geometry, subject.frame.position, wholeRowsEnd(geometry)};
    }
    if (!isInBareStream(subject, geometry)) {
        return fail(ErrorCode::Unsupported,
                    "This stream has marks between its frames, which {} would take for pixels. Save the raw frame, "
                    "and open that.",
                    label);
    }
    return RawInput{name, geometry, layout.offset, geometry.frameBytes};
}

} // namespace framescope
