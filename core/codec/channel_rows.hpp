#pragma once

#include "core/codec/kernels/shade.hpp"
#include "core/codec/mosaic_taps.hpp"
#include "core/codec/shading.hpp"
#include "core/codec/unpacker.hpp"

namespace framescope {

/// Gives, a row at a time, the top-aligned channels that a shading asks for. One thread uses it.
class ChannelRows {
public:
    /// Both must outlive this.
    ChannelRows(const FrameView& view, const Shading& shading);

    /// Valid until the next call.
    kernels::ChannelPointers read(int y);
    /// The three Bayer rows from which a kernel demosaics row y itself. Valid until the next call.
    kernels::ShadeSource readForDemosaic(int y);

private:
    /// One stored component, with its last rows kept: neighbouring picture rows often need the same ones.
    class StoredRows {
    public:
        /// `rowsKept` is a power of two.
        StoredRows(const FrameView& view, Component component, int rowsKept);
        const std::uint16_t* row(int y);

    private:
        const FrameView* m_view;
        Unpacker m_unpacker;
        Component m_component;
        bool m_isBayer;
        int m_rowShift;
        std::vector<SampleRow> m_rows;
        std::vector<int> m_storedRowIn;
    };

    void smoothChroma(int channel, int y);
    kernels::ChannelPointers readMosaic(int y);
    kernels::ChannelPointers demosaicBayer(int y);
    void tint(int channel, int y);
    void takeNearest(int channel, int y);

    const FrameView* m_view;
    const Shading* m_shading;
    std::vector<StoredRows> m_stored;
    std::vector<SampleRow> m_computed;
    std::array<std::vector<MosaicTaps>, 3> m_taps; ///< For each channel and site of a mosaic that is not Bayer's.
};

} // namespace framescope
