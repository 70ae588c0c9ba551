#include "core/codec/decoder.hpp"

#include "core/base/numbers.hpp"
#include "core/base/parallel.hpp"
#include "core/codec/channel_rows.hpp"
#include "core/codec/kernels/neighbours.hpp"

namespace framescope {
namespace {

/// Whether the kernel that demosaics and shades in one pass is exact enough. Its means of 16-bit samples can be 1 too
/// high, which narrow levels or a high gain would magnify.
bool canDemosaicWhileShading(const Format& format, const Shading& shading) {
    if (shading.sites != Shading::Sites::Demosaiced || shading.kind != Shading::Kind::Rgb) {
        return false;
    }
    constexpr int narrowestSpan = 1024; // In stored values from black to white. One of them is then a quarter level.
    const auto isWide = [](const Scale& scale) { return scale.span >= narrowestSpan; };
    return format.toneDepth() < maxDepth || std::ranges::all_of(std::span(shading.scales).first(3), isWide);
}

} // namespace

Size reducedSize(Region region, int mipLevel) {
    const int step = mipLevel > 0 ? 1 << mipLevel : 1;
    return {divideUp(region.width, step), divideUp(region.height, step)};
}

std::uint32_t markedAsMissing(std::uint32_t pixel, int x, int y) {
    constexpr int period = 16;
    constexpr int stripeWidth = 4;
    constexpr std::uint32_t stripe = 0xffb0309c;
    return (x + y) % period < stripeWidth ? stripe : pixel | 0xff000000U;
}

/// The rows of a region that one thread decodes.
class Decoder::Band {
public:
    Band(const Decoder& decoder, Region region, int mipLevel, bool streams)
        : m_decoder(&decoder), m_region(region), m_streams(streams), m_stored(decoder.m_onePass.source()),
          m_demosaicsWhileShading(canDemosaicWhileShading(decoder.m_view.format(), decoder.m_shading)) {
        if (m_stored) {
            m_storedKernel = decoder.m_shader.kernelFor(*m_stored);
        }
        for (int level = 0; level < mipLevel; ++level) {
            m_rowPairs.emplace_back(std::size_t{2} * reducedSize(region, level).width);
        }
    }

    /// Rows with no gaps between them, in the frame or on the screen, are decoded as one long row. That saves the work
    /// at the ends of each. Returns the first row that is still to be decoded.
    int decodeAsOneRow(int first, int end, ScreenRows out) {
        const FrameView& view = m_decoder->m_view;
        const PlaneGeometry& plane = view.geometry().planes[0];
        const int width = view.size().width;
        const bool isOnePass = m_storedKernel != nullptr && m_rowPairs.empty() && view.isComplete();
        const bool isFrameGapless = view.format().planeCount == 1 && view.geometry().rowOrder == RowOrder::TopDown &&
                                    !plane.isTiled() && plane.stride == plane.rowBytes &&
                                    width % view.format().planeSlots[0].groupPixels == 0;
        const bool isScreenGapless = m_region.width == width && out.stride == width;
        // The last rows of a frame are left out, since a kernel would read past them.
        const auto overReadRows = static_cast<int>(divideUp<std::int64_t>(kernels::maxOverRead, plane.stride));
        end = std::min(end, m_region.height - overReadRows);
        if (!isOnePass || !isFrameGapless || !isScreenGapless || end <= first) {
            return first;
        }
        shadeStored(m_region.y + first, {0, (end - first) * width, out.pixels + (first * out.stride), m_streams});
        return end;
    }

    void decodeRow(int mipLevel, int row, std::uint32_t* out) { // NOLINT(misc-no-recursion): at most 16 deep.
        if (mipLevel == 0) {
            decodeFullRow(m_region.y + row, out);
            return;
        }
        const Size finer = reducedSize(m_region, mipLevel - 1);
        std::uint32_t* upper = m_rowPairs[mipLevel - 1].data();
        std::uint32_t* lower = upper + finer.width;
        decodeRow(mipLevel - 1, 2 * row, upper);
        decodeRow(mipLevel - 1, std::min((2 * row) + 1, finer.height - 1), lower);
        kernels::halve(upper, lower, finer.width, out);
    }

private:
    void decodeFullRow(int y, std::uint32_t* out) {
        const FrameView& view = m_decoder->m_view;
        const PixelRun run{m_region.x, m_region.width, out, m_streams};
        const int present = view.completePixels(y);
        if (m_storedKernel != nullptr && present == view.size().width) {
            shadeStored(y, run);
            return;
        }
        shadeUnpacked(y, run);
        for (int x = std::max(m_region.x, present); x < m_region.x + m_region.width; ++x) {
            // The stripes are drawn larger at each mip level, so that they survive the averaging.
            const auto mipLevel = static_cast<int>(m_rowPairs.size());
            out[x - m_region.x] = markedAsMissing(out[x - m_region.x], x >> mipLevel, y >> mipLevel);
        }
    }

    void shadeStored(int y, const PixelRun& run) {
        m_decoder->m_onePass.moveTo(m_decoder->m_view, y, *m_stored, m_spareRows);
        m_decoder->m_shader.shade(m_storedKernel, *m_stored, m_decoder->m_onePass.startPixels(), run);
    }

    void shadeUnpacked(int y, const PixelRun& run) {
        const Shading& shading = m_decoder->m_shading;
        const RowShader& shader = m_decoder->m_shader;
        if (!m_channels) {
            m_channels.emplace(m_decoder->m_view, shading);
        }
        if (m_demosaicsWhileShading) {
            const kernels::ShadeSource mosaic = m_channels->readForDemosaic(y);
            if (const kernels::ShadeKernel kernel = shader.kernelFor(mosaic)) {
                shader.shade(kernel, mosaic, 1, run);
                return;
            }
        }
        shader.shade(m_channels->read(y), run);
    }

    const Decoder* m_decoder;
    Region m_region;
    bool m_streams;
    std::optional<kernels::ShadeSource> m_stored;
    kernels::ShadeKernel m_storedKernel = nullptr;
    bool m_demosaicsWhileShading;
    OnePassRows::SpareRows m_spareRows;
    std::optional<ChannelRows> m_channels;
    std::vector<UnsetVector<std::uint32_t>> m_rowPairs; ///< Two rows of each mip level that is still to be halved.
};

Decoder::Decoder(FrameView view, const Display& display)
    : m_view(std::move(view)), m_shading(m_view.format(), m_view.colorimetry(), display), m_shader(m_shading),
      m_onePass(m_view.format(), m_shading) {}

void Decoder::decode(Region region, int mipLevel, ScreenRows out) const {
    const std::int64_t pixelsPerRow = std::min<std::int64_t>(std::int64_t{m_view.size().width} << mipLevel, maxPixels);
    // Measured: 1080p is faster through the cache, and 4K past it. Rows that are then halved must stay in it.
    constexpr std::int64_t mostCachedPixels = 4 << 20;
    const bool streams =
        mipLevel == 0 && std::int64_t{region.width} * region.height > mostCachedPixels && m_view.isComplete();
    forEachBand(reducedSize(region, mipLevel).height, static_cast<int>(pixelsPerRow), [&](int first, int end) {
        Band band(*this, region, mipLevel, streams);
        const int firstLeft = band.decodeAsOneRow(first, end, out);
        for (int row = firstLeft; row < end; ++row) {
            band.decodeRow(mipLevel, row, out.pixels + (row * out.stride));
        }
        kernels::finishStreaming();
    });
}

} // namespace framescope
