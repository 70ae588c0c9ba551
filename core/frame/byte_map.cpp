#include "core/frame/byte_map.hpp"

namespace framescope {

ByteMap::ByteMap(const FrameView& view) : m_geometry(view.geometry()), m_frameSize(view.frame().size()) {
    Format anonymous = view.format();
    anonymous.filter.sites.fill(Component::Site);
    for (int plane = 0; plane < anonymous.planeCount; ++plane) {
        m_roles[plane] = bitMap(anonymous, plane);
        m_pictureRows[plane].resize(m_geometry.planes[plane].rows);
        for (int y = view.size().height - 1; y >= 0; --y) {
            m_pictureRows[plane][m_geometry.storedRow(plane, y)] = y;
        }
    }
}

BytePurpose ByteMap::purposeOf(std::int64_t offset) const {
    const Format& format = *m_geometry.format;
    offset = m_geometry.storedOffset(offset, m_frameSize);
    BytePurpose purpose;
    for (int index = 0; index < format.planeCount; ++index) {
        const PlaneGeometry& plane = m_geometry.planes[index];
        const std::optional<RowPlace> place = plane.placeOf(offset);
        if (!place || place->row >= plane.rows) {
            continue;
        }
        const auto [row, inRow] = *place;
        purpose = {.kind = BytePurpose::Kind::RowPadding,
                   .plane = index,
                   .x = m_geometry.size.width - 1,
                   .y = m_pictureRows[index][row],
                   .startsRow = inRow == 0};
        // Planes may be made to overlap, and then pixels outrank padding.
        if (inRow >= plane.rowBytes) {
            continue;
        }
        const Plane& group = format.planeSlots[index];
        const int firstX = static_cast<int>(inRow / group.groupBytes) * group.groupPixels;
        int pixel = group.groupPixels - 1;
        for (int bit = 0; bit < 8; ++bit) {
            BitRole& role = purpose.roles[bit];
            role = m_roles[index][(8 * (inRow % group.groupBytes)) + bit];
            role.component = format.componentAt(role.component, firstX + role.pixel, purpose.y);
            if (!role.isPadding()) {
                pixel = std::min(pixel, role.pixel);
            }
        }
        purpose.kind = BytePurpose::Kind::Pixels;
        purpose.x = std::min(purpose.x, firstX + pixel);
        break;
    }
    return purpose;
}

} // namespace framescope
