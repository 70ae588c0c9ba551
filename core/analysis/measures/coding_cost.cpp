#include "core/analysis/measures/coding_cost.hpp"

#include "core/analysis/measures/residuals.hpp"
#include "core/base/numbers.hpp"
#include "core/format/bit_map.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace framescope {
namespace {

constexpr int patchRows = 6;             // Tuned for speed.
constexpr std::int64_t patchBytes = 480; // In a row. Derived: a multiple of nearly every format's group.
/// The rows and columns of a patch that only serve to predict the others. Derived: Bayer colours recur every 2 sites.
constexpr int patchMargin = 2;

/// The first byte of each of a patch's rows.
using PatchRows = std::array<const std::uint8_t*, patchRows>;

/// What the patches show of one component.
struct PatchChannel {
    Component component = Component::Y;
    int depth = 0;
    int flipMask = 0;
    std::vector<std::vector<BitRun>> samples; ///< Where those of one group lie, left to right.
    Residuals residuals;
    /// Changes in level over distances too long for noise to matter, as shares of the range.
    std::vector<float> slopes;
    /// The distance from the middle of the range, as a share of it, summed over the starts of the slopes.
    double offCentre = 0;
};

std::vector<PatchChannel> patchChannelsOf(const Format& format, const Plane& plane) {
    std::vector<PatchChannel> channels;
    for (std::size_t index = 0; index < componentNames.size(); ++index) {
        const auto component = static_cast<Component>(index);
        PatchChannel channel{.component = component};
        for (int pixel = 0; pixel < plane.groupPixels; ++pixel) {
            const Sample* sample = plane.find(component, pixel);
            if (sample != nullptr && sample->firstPixel == pixel) {
                channel.depth = sample->depth;
                channel.flipMask = format.flipMask(component);
                channel.samples.push_back(runsOf(*sample));
            }
        }
        if (!channel.samples.empty() && component != Component::A) {
            channels.push_back(std::move(channel));
        }
    }
    return channels;
}

/// Fills `values` with the channel's samples, row by row.
void readPatch(const PatchChannel& channel, const PatchRows& rows, int groups, int groupBytes, int* values) {
    for (const std::uint8_t* group : rows) {
        for (int index = 0; index < groups; ++index) {
            for (const std::vector<BitRun>& runs : channel.samples) {
                int value = 0;
                for (const BitRun& run : runs) {
                    value |= ((group[run.byte] >> run.lowBitInByte) & largestValue(run.length)) << run.lowBitInValue;
                }
                *values = value ^ channel.flipMask;
                ++values;
            }
            group += groupBytes;
        }
    }
}

/// Ordered dither makes a sample more like the next but one than like the next, across or down.
bool isDithered(const std::vector<int>& values, int width) {
    int next = 0;
    int nextButOne = 0;
    for (int at = 2 * width; at + 2 < 3 * width; ++at) {
        next += std::abs(values[at] - values[at + 1]) + std::abs(values[at] - values[at + width]);
        nextButOne += std::abs(values[at] - values[at + 2]) + std::abs(values[at] - values[at + (2 * width)]);
    }
    // Dither moves a sample by one step at most, in each of the two directions.
    const bool stepsAreSmall = next < 2 * width;
    return nextButOne < next && stepsAreSmall;
}

void addResiduals(PatchChannel& channel, const std::vector<int>& values, int width) {
    const bool alternates = channel.component == Component::Site || (channel.depth < 8 && isDithered(values, width));
    const int across = alternates ? 2 : 1;
    const int down = across * width;
    for (int y = patchMargin; y < patchRows; ++y) {
        for (int x = patchMargin; x < width; ++x) {
            const int* value = &values[(y * width) + x];
            channel.residuals.add(*value, value[-across], value[-down], value[-down - across]);
        }
    }
}

void addSlopes(PatchChannel& channel, const std::vector<int>& values, int width) {
    constexpr int slopesInPatch = 8; // Tuned.
    const float range = std::ldexp(1.0F, channel.depth);
    // A level is the mean of rows 0, 2 and 4, which have the same Bayer colours.
    const auto levelAt = [&](int step) {
        const int x = step * (width - 1) / slopesInPatch;
        return static_cast<float>(values[x] + values[(2 * width) + x] + values[(4 * width) + x]) / (3 * range);
    };
    for (int step = 0; step < slopesInPatch; ++step) {
        channel.slopes.push_back(levelAt(step + 1) - levelAt(step));
        channel.offCentre += std::abs(levelAt(step) - 0.5);
    }
}

void addPatch(PatchChannel& channel, const PatchRows& rows, int groups, int groupBytes) {
    const int width = groups * static_cast<int>(channel.samples.size());
    thread_local std::vector<int> values;
    values.resize(static_cast<std::size_t>(width) * patchRows);
    readPatch(channel, rows, groups, groupBytes, values.data());
    addResiduals(channel, values, width);
    addSlopes(channel, values, width);
}

/// The cost of the bits outside any colour sample. Alpha and padding are nearly always constant, and zero where they
/// must be, so only the exceptions cost anything.
class SpareBitsCost {
public:
    explicit SpareBitsCost(const Plane& plane) : m_plane(&plane), m_spare(spareBitsOf(plane)) {}

    void addRow(const std::uint8_t* row, int groups) {
        for (int byte = 0; byte < m_plane->groupBytes; ++byte) {
            if (m_groups == 0) {
                m_usual[byte] = row[byte] & ~m_plane->mustBeZero[byte];
            }
            if (m_spare[byte] != 0) {
                addColumn(row, groups, byte);
            }
        }
        m_groups += groups;
    }

    [[nodiscard]] double bitsPerGroup() const { return m_bits / m_groups; }

private:
    /// Judges one byte of each group.
    void addColumn(const std::uint8_t* row, int groups, int byte) {
        constexpr int exceptionCost = 4; // Bits for a byte that is not the usual one; tuned.
        constexpr int wrongBitCost = 3;  // Bits for each of its bits that differs; tuned.
        constexpr int allBits = 0xff;
        const bool mayBeAlpha = m_spare[byte] == allBits && m_plane->mustBeZero[byte] == 0;
        int previous = -1;
        for (int group = 0; group < groups; ++group) {
            const int value = row[(group * m_plane->groupBytes) + byte];
            // An overlay's alpha is clear or opaque in long runs.
            const bool continuesRun = mayBeAlpha && value == previous && (value == 0 || value == allBits);
            const auto wrongBits = static_cast<unsigned>((value ^ m_usual[byte]) & m_spare[byte]);
            if (wrongBits != 0 && !continuesRun) {
                m_bits += exceptionCost + (wrongBitCost * std::popcount(wrongBits));
            }
            previous = value;
        }
    }

    const Plane* m_plane;
    std::array<std::uint8_t, maxGroupBytes> m_spare;
    std::array<int, maxGroupBytes> m_usual{};
    double m_bits = 0;
    int m_groups = 0;
};

/// The covariance of two channels' slopes, whose means are taken to be zero.
double slopeCovariance(const PatchChannel& a, const PatchChannel& b) {
    constexpr double flatCovariance = 1e-6; // Squared shares of the range; tuned. It makes flat channels correlate.
    const double products = std::inner_product(a.slopes.begin(), a.slopes.end(), b.slopes.begin(), 0.0);
    return flatCovariance + (products / static_cast<double>(a.slopes.size()));
}

double slopeDeviation(const PatchChannel& channel) {
    return std::sqrt(slopeCovariance(channel, channel));
}

/// In a picture, red and blue rise and fall with green.
double rgbPenalty(const PatchChannel& red, const PatchChannel& green, const PatchChannel& blue) {
    constexpr double usualCorrelation = 0.7; // Tuned.
    constexpr double penaltyWeight = 0.3;    // Bits a byte for each unit that the correlation falls short; tuned.
    const auto correlationWithGreen = [&](const PatchChannel& channel) {
        return slopeCovariance(channel, green) / (slopeDeviation(channel) * slopeDeviation(green));
    };
    const double correlation = (correlationWithGreen(red) + correlationWithGreen(blue)) / 2;
    return penaltyWeight * std::max(0.0, usualCorrelation - correlation);
}

/// In a picture, chroma varies less than luma, and stays near neutral.
double yuvPenalty(const PatchChannel& luma, const PatchChannel& cb, const PatchChannel& cr) {
    constexpr double usualCalm = 0.7;       // How much less chroma varies than luma, in octaves; tuned.
    constexpr double maxExcess = 3;         // Octaves; tuned.
    constexpr double excessWeight = 0.15;   // Bits a byte for each octave; tuned.
    constexpr double usualOffCentre = 0.16; // Share of the range; tuned.
    constexpr double offCentreWeight = 2;   // Bits a byte for a whole range; tuned.
    const double chromaDeviation = std::max(slopeDeviation(cb), slopeDeviation(cr));
    const double excess = std::clamp(std::log2(chromaDeviation / slopeDeviation(luma)) + usualCalm, 0.0, maxExcess);
    const double offCentre = (cb.offCentre + cr.offCentre) / static_cast<double>(2 * cb.slopes.size());
    return (excessWeight * excess) + (offCentreWeight * std::max(0.0, offCentre - usualOffCentre));
}

/// In bits a byte. Only a plane that holds all three components can be judged.
double colourPenalty(ColourModel model, const std::vector<PatchChannel>& channels) {
    if (channels.size() != 3 || model == ColourModel::Hsv) {
        return 0;
    }
    if (model == ColourModel::Rgb) {
        return rgbPenalty(channels[0], channels[1], channels[2]);
    }
    return yuvPenalty(channels[0], channels[1], channels[2]);
}

double bitsPerSampleOf(const PatchChannel& channel, const std::vector<PatchChannel>& channels) {
    if (channel.component == Component::R || channel.component == Component::B) {
        const PatchChannel& green = channels[1];
        return channel.residuals.bitsPerSampleGiven(green.residuals, channel.depth, channel.depth - green.depth);
    }
    if (channel.component == Component::Site) {
        // The guide of a Bayer site is the site before it, which is of another colour.
        return channel.residuals.bitsPerSampleGiven(channel.residuals, channel.depth, 0, 1);
    }
    return channel.residuals.bitsPerSample(channel.depth);
}

} // namespace

PlaneGeometry rowsWithin(ByteSpan bytes, std::int64_t offset, std::int64_t stride, std::int64_t rowBytes) {
    const std::int64_t rows = std::max<std::int64_t>(0, std::ssize(bytes) - offset + stride - rowBytes) / stride;
    return {.offset = offset,
            .stride = stride,
            .rowBytes = rowBytes,
            .rows = static_cast<int>(std::min(rows, maxSide)),
            .runStride = stride};
}

CostMeter::CostMeter(ByteSpan bytes, std::int64_t first, std::int64_t end, int patches) : m_bytes(bytes) {
    // Stratified sampling: one patch in each equal share of the bytes. Its place within the share follows the
    // golden-ratio sequence, which never falls into step with the rows.
    for (int index = 0; index < patches; ++index) {
        const double withinShare = std::fmod((index + 1) * std::numbers::phi, 1);
        const double distance = (index + withinShare) / patches * static_cast<double>(end - first);
        m_starts.push_back(first + static_cast<std::int64_t>(distance));
    }
}

std::optional<double> CostMeter::costOf(const Format& format, int plane, const PlaneGeometry& rows) const {
    const Plane& group = format.planeSlots[plane];
    const int groupsInRow = static_cast<int>(rows.rowBytes / group.groupBytes);
    const int groups = std::min(groupsInRow, static_cast<int>(patchBytes / group.groupBytes));
    int wholeRows = rows.rows;
    while (wholeRows > 0 && rows.rowOffset(wholeRows - 1) + rows.rowBytes > std::ssize(m_bytes)) {
        --wholeRows;
    }
    if (wholeRows < patchRows || groups <= patchMargin) {
        return std::nullopt;
    }

    std::vector<PatchChannel> channels = patchChannelsOf(format, group);
    SpareBitsCost spare(group);
    for (const std::int64_t start : m_starts) {
        // A patch starts at the group that holds its byte, or as near to that as lets it fit in the plane.
        const std::int64_t inPlane = std::max<std::int64_t>(0, start - rows.offset);
        const std::int64_t wantedRow = inPlane / rows.runStride * rows.rowsPerRun;
        const std::int64_t wantedGroup = inPlane % rows.stride / group.groupBytes;
        const auto top = static_cast<int>(std::min<std::int64_t>(wantedRow, wholeRows - patchRows));
        const std::int64_t left = std::min<std::int64_t>(wantedGroup, groupsInRow - groups) * group.groupBytes;
        PatchRows patch{};
        for (int row = 0; row < patchRows; ++row) {
            patch[row] = &m_bytes[rows.rowOffset(top + row) + left];
        }
        for (PatchChannel& channel : channels) {
            addPatch(channel, patch, groups, group.groupBytes);
        }
        spare.addRow(patch.back(), groups);
    }

    double bitsPerGroup = spare.bitsPerGroup();
    for (const PatchChannel& channel : channels) {
        bitsPerGroup += bitsPerSampleOf(channel, channels) * static_cast<double>(channel.samples.size());
    }
    return (bitsPerGroup / group.groupBytes) + colourPenalty(format.model(), channels);
}

} // namespace framescope
