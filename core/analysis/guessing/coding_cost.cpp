#include "core/analysis/guessing/coding_cost.hpp"

#include "core/base/numbers.hpp"
#include "core/format/bit_map.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace framescope {
namespace {

constexpr int patchRows = 6;
constexpr std::int64_t patchBytes = 480;
/// The rows and columns of a patch that only serve to predict the others.
constexpr int margin = 2;

double entropyOf(std::span<const int> counts) {
    double total = 0;
    double sum = 0;
    for (const int count : counts) {
        total += count;
        // The second term makes up for what a small sample understates.
        sum += count > 0 ? (count * std::log2(count)) - (0.5 / std::numbers::ln2) : 0;
    }
    return total > 0 ? std::max(0.0, (total * std::log2(total)) - sum - (0.5 / std::numbers::ln2)) : 0;
}

/// What prediction left of one component's samples.
struct Residuals {
    std::vector<int> errors;
    std::vector<std::uint8_t> activity; ///< The size of the neighbours' own differences, as a number of bits.

    /// The cheaper of two codes: by size, given the activity; or by exact value, which suits scaled-up samples.
    [[nodiscard]] double bitsEach(int depth) const {
        constexpr int contexts = 10;
        constexpr int sizes = 2 * (maxDepth + 3);
        std::array<std::array<int, sizes>, contexts> bySize{};
        thread_local std::vector<int> byValue(std::size_t{1} << (maxDepth + 2));
        const auto slotOf = [](int error) -> int& { return byValue[error + (byValue.size() / 2)]; };
        double plainBits = 0;
        for (std::size_t index = 0; index < errors.size(); ++index) {
            const auto size = static_cast<unsigned>(std::abs(errors[index]));
            const auto width = static_cast<int>(std::bit_width(size));
            ++bySize[(activity[index] + 1) / 2][(2 * width) + (width > 1 ? (size >> (width - 2)) & 1 : 0)];
            plainBits += width > 1 ? width - 1 : width;
            ++slotOf(errors[index]);
        }
        double sized = plainBits;
        for (const auto& counts : bySize) {
            sized += entropyOf(counts);
        }
        std::vector<int> counts;
        double dictionary = 0;
        for (const int error : errors) {
            if (const int count = std::exchange(slotOf(error), 0); count != 0) {
                counts.push_back(count);
                dictionary += 4 + static_cast<double>(std::bit_width(static_cast<unsigned>(std::abs(error))));
            }
        }
        return std::min<double>(depth,
                                std::min(sized, entropyOf(counts) + dictionary) / static_cast<double>(errors.size()));
    }

    /// The same, where another's residuals may predict these. `shift` takes theirs to this depth.
    [[nodiscard]] double bitsEachGiven(const Residuals& other, int depth, int shift, std::size_t lag = 0) const {
        Residuals joint = *this;
        for (std::size_t index = lag; index < errors.size(); ++index) {
            const int guide = other.errors[index - lag];
            joint.errors[index] -= shift >= 0 ? guide * (1 << shift) : guide / (1 << -shift);
        }
        return std::min(bitsEach(depth), joint.bitsEach(depth));
    }
};

struct Channel {
    Component component = Component::Y;
    int depth = 0;
    int flip = 0;
    std::vector<std::vector<BitRun>> samples; ///< Those of one group, left to right.
    Residuals residuals;
    std::vector<float> slopes; ///< Over a longer distance than noise has much say in, as shares of the range.
    double offCentre = 0;      ///< The summed distance from the middle of the range, likewise.
};

std::vector<Channel> channelsOf(const Format& format, const Plane& plane) {
    std::vector<Channel> channels;
    for (std::size_t index = 0; index < componentNames.size(); ++index) {
        Channel channel{static_cast<Component>(index)};
        for (int pixel = 0; pixel < plane.groupPixels && channel.component != Component::A; ++pixel) {
            if (const Sample* sample = plane.find(channel.component, pixel);
                sample != nullptr && sample->firstPixel == pixel) {
                channel.depth = sample->depth;
                channel.flip = format.flipMask(channel.component);
                channel.samples.push_back(runsOf(*sample));
            }
        }
        if (!channel.samples.empty()) {
            channels.push_back(std::move(channel));
        }
    }
    return channels;
}

using PatchRows = std::array<const std::uint8_t*, patchRows>;

/// Ordered dither makes a sample more like the next but one than like the next, across or down.
bool isDithered(const std::vector<int>& values, int width) {
    int next = 0;
    int nextButOne = 0;
    for (int at = 2 * width; at + 2 < 3 * width; ++at) {
        next += std::abs(values[at] - values[at + 1]) + std::abs(values[at] - values[at + width]);
        nextButOne += std::abs(values[at] - values[at + 2]) + std::abs(values[at] - values[at + (2 * width)]);
    }
    // It moves a sample by one step at most.
    return nextButOne < next && next < 2 * width;
}

void addPatch(Channel& channel, const PatchRows& rows, int groups, int groupBytes) {
    const int width = groups * static_cast<int>(channel.samples.size());
    thread_local std::vector<int> values;
    values.assign(static_cast<std::size_t>(width) * patchRows, 0);
    int* out = values.data();
    for (const std::uint8_t* group : rows) {
        for (int left = groups; left > 0; --left, group += groupBytes) {
            for (const std::vector<BitRun>& runs : channel.samples) {
                for (const BitRun& run : runs) {
                    *out |= ((group[run.byte] >> run.lowBitInByte) & largestValue(run.length)) << run.lowBitInValue;
                }
                *out++ ^= channel.flip;
            }
        }
    }
    const int reach = channel.component == Component::Site || (channel.depth < 8 && isDithered(values, width)) ? 2 : 1;
    for (int at = margin * width; at < patchRows * width; at += width) {
        for (const int* value = &values[at + margin]; value != values.data() + at + width; ++value) {
            const int left = value[-reach];
            const int above = value[-reach * width];
            const int corner = value[-reach * (width + 1)];
            channel.residuals.errors.push_back(
                *value - std::clamp(left + above - corner, std::min(left, above), std::max(left, above)));
            channel.residuals.activity.push_back(static_cast<std::uint8_t>(
                std::bit_width(static_cast<unsigned>(std::abs(left - corner) + std::abs(above - corner)))));
        }
    }
    constexpr int steps = 8;
    const float range = std::ldexp(1.0F, channel.depth);
    const auto level = [&](int step) {
        const int x = step * (width - 1) / steps;
        return static_cast<float>(values[x] + values[(2 * width) + x] + values[(4 * width) + x]) / (3 * range);
    };
    for (int step = 0; step < steps; ++step) {
        channel.slopes.push_back(level(step + 1) - level(step));
        channel.offCentre += std::abs(level(step) - 0.5);
    }
}

/// The bits outside any colour sample: alpha and padding are nearly always constant, and zero where they must be. An
/// overlay's alpha is clear or opaque in long runs.
class SpareBits {
public:
    explicit SpareBits(const Plane& plane) : m_plane(&plane), m_spare(spareBitsOf(plane)) {}

    void addPatch(const PatchRows& rows, int groups) {
        constexpr int chargeForEachBit = 3;
        const std::uint8_t* first = rows.back();
        for (int byte = 0; byte < m_plane->groupBytes; ++byte) {
            m_usual[byte] = m_groups == 0 ? first[byte] & ~m_plane->mustBeZero[byte] : m_usual[byte];
            for (int group = 0; group < groups && m_spare[byte] != 0; ++group) {
                const std::uint8_t* at = &first[(group * m_plane->groupBytes) + byte];
                const bool goesOnClearOrOpaque = m_spare[byte] == 0xff && m_plane->mustBeZero[byte] == 0 && group > 0 &&
                                                 (*at == 0 || *at == 0xff) && *at == at[-m_plane->groupBytes];
                const auto odd = static_cast<unsigned>((*at ^ m_usual[byte]) & m_spare[byte]);
                m_bits += odd != 0 && !goesOnClearOrOpaque ? (chargeForEachBit * std::popcount(odd)) + 4 : 0;
            }
        }
        m_groups += groups;
    }

    [[nodiscard]] double bitsForEachGroup() const { return m_bits / m_groups; }

private:
    const Plane* m_plane;
    std::array<std::uint8_t, maxGroupBytes> m_spare;
    std::array<int, maxGroupBytes> m_usual{};
    double m_bits = 0;
    int m_groups = 0;
};

double productOf(const Channel& a, const Channel& b) {
    // Not zero, so that flat channels count as alike.
    constexpr double floor = 1e-6;
    return floor + (std::inner_product(a.slopes.begin(), a.slopes.end(), b.slopes.begin(), 0.0) /
                    static_cast<double>(a.slopes.size()));
}

/// Red, green and blue rise and fall together. Chroma is calmer than luma, and stays near neutral.
double strangenessOf(ColourModel model, const std::vector<Channel>& channels) {
    if (channels.size() != 3 || model == ColourModel::Hsv) {
        return 0;
    }
    const auto spread = [&](int index) { return std::sqrt(productOf(channels[index], channels[index])); };
    if (model == ColourModel::Rgb) {
        const auto likeness = [&](int index) {
            return productOf(channels[index], channels[1]) / (spread(index) * spread(1));
        };
        return 0.3 * std::max(0.0, 0.7 - ((likeness(0) + likeness(2)) / 2));
    }
    const double offCentre =
        (channels[1].offCentre + channels[2].offCentre) / static_cast<double>(2 * channels[1].slopes.size());
    return (0.15 * std::clamp(std::log2(std::max(spread(1), spread(2)) / spread(0)) + 0.7, 0.0, 3.0)) +
           (2 * std::max(0.0, offCentre - 0.16));
}

double sampleBitsOf(const Channel& channel, const std::vector<Channel>& channels) {
    if (channel.component == Component::R || channel.component == Component::B) {
        return channel.residuals.bitsEachGiven(channels[1].residuals, channel.depth, channel.depth - channels[1].depth);
    }
    return channel.component == Component::Site
               ? channel.residuals.bitsEachGiven(channel.residuals, channel.depth, 0, 1)
               : channel.residuals.bitsEach(channel.depth);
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
    for (int index = 0; index < patches; ++index) {
        // One in each equal share of the bytes, at a place that does not recur from row to row.
        const double within = std::fmod((index + 1) * std::numbers::phi, 1);
        m_starts.push_back(first +
                           static_cast<std::int64_t>((index + within) / patches * static_cast<double>(end - first)));
    }
}

std::optional<double> CostMeter::costOf(const Format& format, int plane, const PlaneGeometry& rows) const {
    const Plane& group = format.planeSlots[plane];
    const int groupsInRow = static_cast<int>(rows.rowBytes / group.groupBytes);
    const int groups = std::min(groupsInRow, static_cast<int>(patchBytes / group.groupBytes));
    int rowCount = rows.rows;
    while (rowCount > 0 && rows.rowOffset(rowCount - 1) + rows.rowBytes > std::ssize(m_bytes)) {
        --rowCount;
    }
    if (rowCount < patchRows || groups <= margin) {
        return std::nullopt;
    }
    std::vector<Channel> channels = channelsOf(format, group);
    SpareBits spare(group);
    for (const std::int64_t start : m_starts) {
        const std::int64_t inPlane = std::max<std::int64_t>(0, start - rows.offset);
        const auto top =
            static_cast<int>(std::min<std::int64_t>(inPlane / rows.runStride * rows.rowsPerRun, rowCount - patchRows));
        const std::int64_t left =
            std::min<std::int64_t>(inPlane % rows.stride / group.groupBytes, groupsInRow - groups) * group.groupBytes;
        PatchRows patch{};
        for (int row = 0; row < patchRows; ++row) {
            patch[row] = &m_bytes[rows.rowOffset(top + row) + left];
        }
        for (Channel& channel : channels) {
            addPatch(channel, patch, groups, group.groupBytes);
        }
        spare.addPatch(patch, groups);
    }
    double bits = spare.bitsForEachGroup();
    for (const Channel& channel : channels) {
        bits += sampleBitsOf(channel, channels) * static_cast<double>(channel.samples.size());
    }
    return (bits / group.groupBytes) + strangenessOf(format.model(), channels);
}

} // namespace framescope
