#include "ui/model/layout_study.hpp"

#include "core/codec/converter.hpp"
#include "core/format/relation.hpp"
#include "core/format/table.hpp"

namespace framescope::ui {
namespace {

/// The most rows that share one row of chroma, in any format.
constexpr int mostRowsPerChroma = 4;

/// The format that is most easily mistaken for the first, of those not yet chosen.
const Format* nearestRelative(const std::vector<const Format*>& chosen) {
    // The least tuple wins: a format not yet chosen, that is not the same as the first, and differs in the fewest ways.
    const auto distance = [&](const Format& format) {
        const bool isCandidate = format.family == chosen.front()->family && std::ranges::count(chosen, &format) == 0;
        const Relation relation =
            isCandidate ? relationOf(*chosen.front(), format) : Relation{{Relation::Kind::Identical}};
        return std::tuple(std::ranges::count(chosen, &format), relation.kinds.front() == Relation::Kind::Identical,
                          relation.kinds.back(), relation.kinds.size());
    };
    return &*std::ranges::min_element(isUsual(*chosen.front()) ? usualFormats() : allFormats(), {}, distance);
}

Result<FrameView> flatColour(const QColor& colour, int width) {
    const Reading rgb{.layout = tightLayout(formatNamed("RGBA32"), {width, mostRowsPerChroma})};
    const Colour unit{colour.redF(), colour.greenF(), colour.blueF(), colour.alphaF()};
    FS_TRY(frame, encode(rgb, [&] { return [&](int /*y*/, std::span<Colour> row) { std::ranges::fill(row, unit); }; }));
    return FrameView::open(std::move(frame), rgb);
}

/// The run starts at `first` of the view, which is in the column's format.
void fillValues(LayoutStudy::Column& column, const FrameView& view, QPoint first) {
    for (std::size_t index = 0; index < column.bytes.size(); ++index) {
        const DiagramByte& byte = column.bytes[index];
        const Plane& plane = view.format().planeSlots[byte.plane];
        const std::int64_t offset = (std::int64_t{first.x() / plane.groupPixels} * plane.groupBytes) + byte.offset;
        Bytes spare;
        for (const std::uint8_t value : view.bytesOfRow(byte.plane, first.y(), offset, 1, spare)) {
            column.values[index] = value;
        }
    }
}

} // namespace

void LayoutStudy::startFrom(const Format* format) {
    if (format == nullptr || format->isCompressed()) {
        format = m_formats.empty() ? &formatNamed("YUYV") : m_formats.front();
    }
    if (!m_isUsersChoice) {
        m_formats.resize(1);
    }
    m_formats.front() = format;
    if (m_formats.size() < fewestFormats) {
        m_formats.push_back(nearestRelative(m_formats));
    }
    emit changed();
}

void LayoutStudy::setFormat(std::size_t index, const Format& format) {
    m_formats.at(index) = &format;
    m_isUsersChoice = true;
    emit changed();
}

void LayoutStudy::addFormat() {
    if (!m_formats.empty() && m_formats.size() < mostFormats) {
        m_formats.push_back(nearestRelative(m_formats));
        m_isUsersChoice = true;
        emit changed();
    }
}

void LayoutStudy::removeFormat() {
    if (m_formats.size() > fewestFormats) {
        m_formats.pop_back();
        emit changed();
    }
}

void LayoutStudy::setColour(std::optional<QColor> colour) {
    m_colour = colour;
    emit changed();
}

LayoutStudy::Sheet LayoutStudy::sheetOfOne(const Format& format) {
    LayoutStudy study;
    study.m_formats = {&format};
    return study.sheet(nullptr, {}, ByteOrder::Memory);
}

LayoutStudy::Sheet LayoutStudy::sheet(const PicturePtr& picture, QPoint pixel, ByteOrder order) const {
    Sheet sheet{.frameSize = picture ? picture->shown.size() : Size{1920, 1080}, .pixels = commonPixels(m_formats)};
    const bool usesPicture = !m_colour && picture && picture->shown.size().contains(pixel.x(), pixel.y());
    const Result<FrameView> source =
        usesPicture ? picture->shown : flatColour(m_colour.value_or(usualColour), sheet.pixels);
    if (!source) {
        return sheet;
    }
    const QPoint first = usesPicture ? QPoint(pixel.x() / sheet.pixels * sheet.pixels, pixel.y()) : QPoint();
    if (usesPicture) {
        sheet.firstPixel = first;
        sheet.ownPixel = pixel.x() - first.x();
    }
    // Twice the run is converted, since a format whose group does not divide it is drawn to the end of that group.
    const int top = first.y() / mostRowsPerChroma * mostRowsPerChroma;
    const std::optional<Region> region =
        Region{.x = first.x(), .y = top, .width = 2 * sheet.pixels, .height = mostRowsPerChroma}.within(source->size());
    for (const Format* format : m_formats) {
        Column& column = sheet.columns.emplace_back(
            Column{.format = format, .bytes = diagramOf(*format, sheet.pixels, order, first.y())});
        column.values.resize(column.bytes.size());
        const Layout& stored = source->reading().layout;
        const bool startsOnGroup = std::ranges::all_of(
            format->planes(), [&](const Plane& plane) { return first.x() % plane.groupPixels == 0; });
        if (stored.format == format && stored.corrections == Corrections{} && startsOnGroup) {
            fillValues(column, *source, first);
        } else if (const auto converted =
                       convert(*source, *format, source->colorimetry().carried(source->format(), *format), region)) {
            fillValues(column, *converted, {0, first.y() - top});
        }
    }
    return sheet;
}

} // namespace framescope::ui
