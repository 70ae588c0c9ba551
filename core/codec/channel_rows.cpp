#include "core/codec/channel_rows.hpp"

#include "core/codec/interpolation.hpp"
#include "core/codec/kernels/neighbours.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace framescope {

ChannelRows::StoredRows::StoredRows(const FrameView& view, Component component, int rowsKept)
    : m_view(&view), m_unpacker(view.format(), component, Alignment::Top), m_component(component),
      m_rowShift(std::countr_zero(static_cast<unsigned>(view.format().shapeOf(component).rowsServed))),
      m_rows(rowsKept, SampleRow(view.size().width)), m_storedRowIn(rowsKept, -1) {}

const std::uint16_t* ChannelRows::StoredRows::row(int y) {
    const std::size_t slot = (y >> m_rowShift) & (m_rows.size() - 1);
    std::uint16_t* values = m_rows[slot].data();
    const int storedRow = m_view->geometry().storedRow(m_unpacker.plane(), y);
    if (m_storedRowIn[slot] == storedRow) {
        return values;
    }
    m_storedRowIn[slot] = storedRow;
    m_unpacker.unpack(*m_view, y, m_rows[slot]);
    const int width = m_view->size().width;
    if (!m_view->isComplete()) {
        const auto absent = static_cast<std::uint16_t>(absentValueOf(m_component));
        std::fill(values + m_view->presentPixels(m_unpacker.plane(), y), values + width, absent);
    }
    if (m_component == Component::Site) {
        values[-1] = values[mirrored(-1, width)];
        values[width] = values[mirrored(width, width)];
    }
    return values;
}

ChannelRows::ChannelRows(const FrameView& view, const Shading& shading) : m_view(&view), m_shading(&shading) {
    // A mosaic needs three rows at once. Smooth chroma needs two, between which lies a row of the other field.
    constexpr int rowsKeptToInterpolate = 4;
    if (shading.sites != Shading::Sites::AsStored || shading.smoothChroma) {
        m_computed.resize(3, SampleRow(view.size().width));
    }
    if (shading.sites != Shading::Sites::AsStored) {
        m_stored.emplace_back(view, Component::Site, rowsKeptToInterpolate);
        return;
    }
    for (int channel = 0; channel < shading.channelCount(); ++channel) {
        m_stored.emplace_back(view, shading.inputs[channel], shading.smoothChroma ? rowsKeptToInterpolate : 1);
    }
    if (shading.usesAlpha) {
        m_stored.emplace_back(view, Component::A, 1);
    }
}

kernels::ChannelPointers ChannelRows::read(int y) {
    if (m_shading->sites != Shading::Sites::AsStored) {
        return readMosaic(y);
    }
    kernels::ChannelPointers channels{};
    for (int channel = 0; channel < m_shading->channelCount(); ++channel) {
        if (m_shading->smoothChroma && isChroma(m_shading->inputs[channel])) {
            smoothChroma(channel, y);
            channels[channel] = m_computed[channel].data();
        } else {
            channels[channel] = m_stored[channel].row(y);
        }
    }
    if (m_shading->usesAlpha) {
        channels[alphaChannel] = m_stored.back().row(y);
    }
    return channels;
}

void ChannelRows::smoothChroma(int channel, int y) {
    const ComponentShape shape = m_view->format().shapeOf(m_shading->inputs[channel]);
    const int width = m_view->size().width;
    const ChromaTaps down = chromaRowTaps(m_view->geometry(), y, shape.rowsServed);
    const std::uint16_t* upper = m_stored[channel].row(down.first);
    const std::uint16_t* lower = m_stored[channel].row(down.second);
    const auto mix = [](float a, float b, float share) { return a + ((b - a) * share); };
    std::uint16_t* out = m_computed[channel].data();
    for (int x = 0; x < width; ++x) {
        const ChromaTaps across = chromaTaps(x, shape.pixelsServed, width);
        const float above = mix(upper[across.first], upper[across.second], across.secondShare);
        const float below = mix(lower[across.first], lower[across.second], across.secondShare);
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is a call for each sample.
        out[x] = static_cast<std::uint16_t>(mix(above, below, down.secondShare) + 0.5F);
    }
}

kernels::ShadeSource ChannelRows::readForDemosaic(int y) {
    const int height = m_view->size().height;
    const auto colourAt = [&](int x) { return m_view->format().componentAt(Component::Site, x, y); };
    StoredRows& mosaic = m_stored.front();
    const kernels::MosaicRows rows{.above = mosaic.row(mirrored(y - 1, height)),
                                   .middle = mosaic.row(y),
                                   .below = mosaic.row(mirrored(y + 1, height)),
                                   .greenFirst = colourAt(0) == Component::G,
                                   .ahead = m_view->bytesFromRow(0, mirrored(y + 2, height)).data()};
    return {.path = kernels::ShadeSource::Path::Mosaic,
            .mosaic = rows,
            .isRedRow = colourAt(0) == Component::R || colourAt(1) == Component::R};
}

kernels::ChannelPointers ChannelRows::readMosaic(int y) {
    const int width = m_view->size().width;
    const auto colourAt = [&](int x) { return m_view->format().componentAt(Component::Site, x, y); };
    const auto rowOf = [&](Component colour) {
        switch (colour) {
        case Component::R: return m_computed[0].data();
        case Component::G: return m_computed[1].data();
        default: return m_computed[2].data();
        }
    };
    if (m_shading->sites == Shading::Sites::Demosaiced) {
        const kernels::ShadeSource source = readForDemosaic(y);
        kernels::DemosaicedRows out{rowOf(Component::R), rowOf(Component::G), rowOf(Component::B)};
        if (!source.isRedRow) {
            std::swap(out.rowColour, out.otherColour);
        }
        kernels::demosaic(source.mosaic, width, out);
    } else {
        const std::uint16_t* sites = m_stored.front().row(y);
        for (SampleRow& row : m_computed) {
            std::fill_n(row.data(), width, 0);
        }
        const std::array<std::uint16_t*, 2> byParity = {rowOf(colourAt(0)), rowOf(colourAt(1))};
        for (int x = 0; x < width; ++x) {
            byParity[x % 2][x] = sites[x];
        }
    }
    kernels::ChannelPointers channels{};
    for (int channel = 0; channel < m_shading->channelCount(); ++channel) {
        channels[channel] = rowOf(m_shading->inputs[channel]);
    }
    return channels;
}

} // namespace framescope
