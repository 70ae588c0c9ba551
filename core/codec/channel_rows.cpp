#include "core/codec/channel_rows.hpp"

#include "core/codec/interpolation.hpp"
#include "core/codec/kernels/neighbours.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace framescope {

ChannelRows::StoredRows::StoredRows(const FrameView& view, Component component, int rowsKept)
    : m_view(&view), m_unpacker(view.format(), component, Alignment::Top), m_component(component),
      m_isBayer(view.format().filter.isBayer()),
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
    const FilterPattern& filter = m_view->format().filter;
    if (m_component == Component::Site && m_isBayer) {
        values[-1] = values[mirrored(-1, width)];
        values[width] = values[mirrored(width, width)];
    } else if (m_component == Component::Site) {
        for (int beyond = 1; beyond <= filter.width / 2; ++beyond) {
            values[-beyond] = values[movedInside(-beyond, width, filter.width)];
            values[width - 1 + beyond] = values[movedInside(width - 1 + beyond, width, filter.width)];
        }
    }
    return values;
}

ChannelRows::ChannelRows(const FrameView& view, const Shading& shading) : m_view(&view), m_shading(&shading) {
    // A mosaic needs three rows at once. Smooth chroma needs two, between which lies a row of the other field.
    constexpr int rowsKeptToInterpolate = 4;
    if (shading.sites != Shading::Sites::AsStored || shading.smoothChroma) {
        m_computed.resize(3, SampleRow(view.size().width));
    }
    if (shading.sites == Shading::Sites::Nearest) {
        const FilterPattern& filter = view.format().filter;
        for (int channel = 0; channel < shading.channelCount(); ++channel) {
            for (int site = 0; site < filter.width * filter.height; ++site) {
                m_taps[channel].push_back(
                    tapsFor(filter, shading.inputs[channel], site % filter.width, site / filter.width));
            }
        }
        m_stored.emplace_back(view, Component::Site, 2 * maxMosaicSide);
        return;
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
    const std::array colours = {m_view->format().filter.at(0, y), m_view->format().filter.at(1, y)};
    StoredRows& mosaic = m_stored.front();
    const kernels::MosaicRows rows{.above = mosaic.row(mirrored(y - 1, height)),
                                   .middle = mosaic.row(y),
                                   .below = mosaic.row(mirrored(y + 1, height)),
                                   .greenFirst = colours[0] == Component::G,
                                   .ahead = m_view->bytesFromRow(0, mirrored(y + 2, height)).data()};
    return {.path = kernels::ShadeSource::Path::Mosaic,
            .mosaic = rows,
            .isRedRow = colours[0] == Component::R || colours[1] == Component::R};
}

kernels::ChannelPointers ChannelRows::demosaicBayer(int y) {
    const auto rowOf = [&](Component colour) {
        switch (colour) {
        case Component::R: return m_computed[0].data();
        case Component::G: return m_computed[1].data();
        default: return m_computed[2].data();
        }
    };
    const kernels::ShadeSource source = readForDemosaic(y);
    kernels::DemosaicedRows out{rowOf(Component::R), rowOf(Component::G), rowOf(Component::B)};
    if (!source.isRedRow) {
        std::swap(out.rowColour, out.otherColour);
    }
    kernels::demosaic(source.mosaic, m_view->size().width, out);
    kernels::ChannelPointers channels{};
    for (int channel = 0; channel < m_shading->channelCount(); ++channel) {
        channels[channel] = rowOf(m_shading->inputs[channel]);
    }
    return channels;
}

void ChannelRows::tint(int channel, int y) {
    const FilterPattern& filter = m_view->format().filter;
    const int width = m_view->size().width;
    const std::uint16_t* sites = m_stored.front().row(y);
    std::uint16_t* out = m_computed[channel].data();
    std::fill_n(out, width, 0);
    for (int phase = 0; phase < filter.width; ++phase) {
        const bool isLit = tints(filter.at(phase, y), m_shading->inputs[channel], m_shading->channelCount() == 1);
        for (int x = phase; isLit && x < width; x += filter.width) {
            out[x] = sites[x];
        }
    }
}

void ChannelRows::takeNearest(int channel, int y) {
    const FilterPattern& filter = m_view->format().filter;
    const int width = m_view->size().width;
    const int period = filter.width;
    std::uint16_t* out = m_computed[channel].data();
    for (int phase = 0; phase < period; ++phase) {
        std::array<const std::uint16_t*, 4> taps{};
        std::ranges::transform(
            m_taps[channel][(y % filter.height * period) + phase], taps.begin(), [&](SiteOffset tap) {
                return m_stored.front().row(movedInside(y + tap.down, m_view->size().height, filter.height)) +
                       tap.across;
            });
        const auto [first, second, third, fourth] = taps;
        const bool isOneSite = first == second;
        for (int x = phase; isOneSite && x < width; x += period) {
            out[x] = first[x];
        }
        for (int x = phase; !isOneSite && x < width; x += period) {
            out[x] = static_cast<std::uint16_t>((first[x] + second[x] + third[x] + fourth[x] + 2) / 4);
        }
    }
}

kernels::ChannelPointers ChannelRows::readMosaic(int y) {
    if (m_shading->sites == Shading::Sites::Demosaiced) {
        return demosaicBayer(y);
    }
    kernels::ChannelPointers channels{};
    for (int channel = 0; channel < m_shading->channelCount(); ++channel) {
        if (m_shading->sites == Shading::Sites::Tinted) {
            tint(channel, y);
        } else {
            takeNearest(channel, y);
        }
        channels[channel] = m_computed[channel].data();
    }
    return channels;
}

} // namespace framescope
