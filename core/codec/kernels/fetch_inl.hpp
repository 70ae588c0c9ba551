// The readers that bring values into vectors. GatherReader runs a gather (see gather.hpp) along a row of stored bytes,
// and MosaicReader demosaics unpacked Bayer rows. Each call of next() gives one vector of pixels for each channel, with
// the values at the top of their 16-bit lanes.
//
// Example: YUYV with 8 lanes. One load brings 16 bytes, and each of three steps shuffles them its own way:
//
//     stored   Y0 Cb0 Y1 Cr0 Y2 Cb1 Y3 Cr1 ...
//     step 0   Y0  Y1  Y2  Y3  ...
//     step 1   Cb0 Cb0 Cb1 Cb1 ...       The shuffle repeats chroma at no cost.
//     step 2   Cr0 Cr0 Cr1 Cr1 ...
//
// Highway includes this file once for each target, so its include guard is a toggle.
#if defined(FRAMESCOPE_FETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FRAMESCOPE_FETCH_INL
#undef FRAMESCOPE_FETCH_INL
#else
#define FRAMESCOPE_FETCH_INL
#endif

#include "core/codec/kernels/gather.hpp"
#include "core/codec/kernels/neighbours.hpp"

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace framescope::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using UnsignedTag = hn::CappedTag<std::uint16_t, maxLanes>;
using SignedTag = hn::RebindToSigned<UnsignedTag>;
using ByteTag = hn::Repartition<std::uint8_t, UnsignedTag>;
using WordTag = hn::Repartition<std::uint32_t, UnsignedTag>;
using Unsigned = hn::Vec<UnsignedTag>;
using Signed = hn::Vec<SignedTag>;
using ByteVector = hn::Vec<ByteTag>;
constexpr UnsignedTag du;
constexpr SignedTag di;
constexpr ByteTag db;
constexpr WordTag dw;
constexpr int lanes = hn::MaxLanes(du);
constexpr int vectorBytes = 2 * lanes;
constexpr int blocks = vectorBytes / blockBytes;

/// Three top-aligned channels.
using Values = std::array<Unsigned, 3>;

/// Moves 32-bit words between blocks. A vector of one block has nothing to move.
class WordMove {
public:
    WordMove() = default;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // SetTableIndices() would refuse indices that point into a second vector.
    HWY_INLINE explicit WordMove(const std::int32_t* from) : m_from{_mm512_loadu_si512(from)} {}
#else
    HWY_INLINE explicit WordMove(const std::int32_t* from) : m_from(hn::SetTableIndices(dw, from)) {}
#endif

    template <class V>
    HWY_INLINE V operator()(V vector) const {
        if constexpr (blocks == 1) {
            return vector;
        } else {
            return hn::BitCast(hn::DFromV<V>(), hn::TableLookupLanes(hn::BitCast(dw, vector), m_from));
        }
    }

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    /// Takes words from two vectors, which Highway 1.0 has no operation for.
    HWY_INLINE ByteVector operator()(ByteVector first, ByteVector second) const {
        return {_mm512_permutex2var_epi32(first.raw, m_from.raw, second.raw)};
    }
#endif

private:
    decltype(hn::SetTableIndices(dw, static_cast<const std::int32_t*>(nullptr))) m_from;
};

/// The indices for a WordMove, from a function that gives the source of each word.
template <class From>
constexpr std::array<std::int32_t, lanes / 2> wordsFrom(From from) {
    std::array<std::int32_t, lanes / 2> words{};
    for (int word = 0; word < lanes / 2; ++word) {
        words[word] = from(word);
    }
    return words;
}

/// A vector whose blocks each come from their own place.
template <class D>
HWY_INLINE hn::Vec<D> loadBlocks(D d, const std::uint8_t* source, const int* starts) {
    if constexpr (hn::MaxLanes(D()) <= blockBytes) {
        return hn::LoadU(d, source + starts[0]);
    } else {
        const hn::Half<D> half;
        constexpr int blocksInHalf = hn::MaxLanes(hn::Half<D>()) / blockBytes;
        return hn::Combine(d, loadBlocks(half, source, starts + blocksInHalf), loadBlocks(half, source, starts));
    }
}

/// What a kernel must know of a gather at compile time, so that its loops unroll and its shuffles stay in registers.
template <int WindowCount, int StepCount, Extraction How = Extraction::ShiftAndMask>
struct GatherShape {
    static constexpr int windows = WindowCount;
    static constexpr int steps = StepCount;
    static constexpr Extraction extraction = How;
};

/// Runs a gather along a row. It copies the shuffles, since the compiler would otherwise reload them after every store.
template <class Shape>
class GatherReader {
public:
    using Steps = std::array<Unsigned, Shape::steps>;

    /// Pixel x starts a group.
    HWY_INLINE GatherReader(const Gather& gather, const std::uint8_t* row, int x)
        : m_shuffles(&gather.shuffles), m_advance(gather.advanceBytes), m_bytes(row + (x * m_advance / lanes)) {
        HWY_UNROLL(4)
        for (int window = 0; window < Shape::windows; ++window) {
            m_moves[window] = WordMove(m_shuffles->words[window].data());
            m_starts[window] = m_shuffles->starts[window][0];
            HWY_UNROLL(3)
            for (int step = 0; step < Shape::steps; ++step) {
                m_byteIndices[step][window] = hn::Load(db, m_shuffles->byteIndices[step][window].data());
                m_multipliers[step] = hn::Load(du, m_shuffles->multipliers[step].data());
                m_masks[step] = hn::Set(du, gather.masks[step]);
            }
        }
    }

    /// Each step's bits at the top of their lanes.
    HWY_INLINE Steps next() {
        std::array<ByteVector, Shape::windows> loaded;
        HWY_UNROLL(4)
        for (int window = 0; window < Shape::windows; ++window) {
            loaded[window] = load(window);
        }
        Steps result;
        HWY_UNROLL(3)
        for (int step = 0; step < Shape::steps; ++step) {
            // Steps that share a word use the very same shuffle, which the compiler then does only once.
            const int shuffleStep = Shape::extraction == Extraction::OneWord ? 0 : step;
            ByteVector shuffled = hn::TableLookupBytesOr0(loaded[0], m_byteIndices[shuffleStep][0]);
            HWY_UNROLL(3)
            for (int window = 1; window < Shape::windows; ++window) {
                shuffled = hn::Or(shuffled, hn::TableLookupBytesOr0(loaded[window], m_byteIndices[step][window]));
            }
            result[step] = hn::BitCast(du, shuffled);
            if constexpr (Shape::extraction != Extraction::WholeBytes) {
                result[step] = hn::And(hn::Mul(result[step], m_multipliers[step]), m_masks[step]);
            }
        }
        m_bytes += m_advance;
        return result;
    }

private:
    [[nodiscard]] HWY_INLINE ByteVector load(int window) const {
        if constexpr (Shape::windows < maxWindows) {
            return m_moves[window](hn::LoadU(db, m_bytes + m_starts[window]));
        }
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
        const std::uint8_t* pair = m_bytes + m_starts[window & ~1];
        return m_moves[window](hn::LoadU(db, pair), hn::LoadU(db, pair + maxVectorBytes));
#else
        return loadBlocks(db, m_bytes, m_shuffles->starts[window].data());
#endif
    }

    std::array<std::array<ByteVector, Shape::windows>, Shape::steps> m_byteIndices;
    std::array<WordMove, Shape::windows> m_moves;
    Steps m_multipliers;
    Steps m_masks;
    std::array<std::ptrdiff_t, Shape::windows> m_starts{};
    const Shuffles* m_shuffles;
    std::ptrdiff_t m_advance;
    const std::uint8_t* m_bytes;
};

/// How a mean of four values is rounded.
enum class MeanRounding : std::uint8_t {
    Twice, ///< As a mean of two means. This is faster, and exact unless the values use all 16 bits.
    Once,
};

/// Bilinear interpolation along a row of a mosaic, in picture order.
template <MeanRounding Rounding>
class MosaicReader {
public:
    HWY_INLINE MosaicReader(const MosaicRows& rows, int x)
        : m_isGreen(greenLanes(rows, x)), m_above(rows.above + x), m_middle(rows.middle + x), m_below(rows.below + x),
          m_ahead(rows.ahead) {}

    /// The colour that shares the row with green, then green, then the other.
    HWY_INLINE Values next() {
        const Unsigned centre = hn::LoadU(du, m_middle);
        const PairMean across = meanOf(m_middle - 1, m_middle + 1);
        const PairMean down = downAt(0);
        const Unsigned diagonal = meanOfFour(downAt(-1), downAt(1));
        hwy::Prefetch(m_ahead);
        m_ahead += vectorBytes;
        m_above += lanes;
        m_middle += lanes;
        m_below += lanes;
        return {hn::IfThenElse(m_isGreen, across.mean, centre),
                hn::IfThenElse(m_isGreen, centre, meanOfFour(across, down)),
                hn::IfThenElse(m_isGreen, down.mean, diagonal)};
    }

private:
    struct PairMean {
        Unsigned mean;
        Unsigned roundedUp; ///< Its lowest bit is set where the sum was odd.
    };

    static HWY_INLINE hn::Mask<UnsignedTag> greenLanes(const MosaicRows& rows, int x) {
        const Unsigned columnParity = hn::And(hn::Iota(du, static_cast<std::uint16_t>(x & 1)), hn::Set(du, 1));
        return hn::Eq(columnParity, hn::Set(du, rows.greenFirst ? 0 : 1));
    }

    static HWY_INLINE PairMean meanOf(const std::uint16_t* first, const std::uint16_t* second) {
        const Unsigned a = hn::LoadU(du, first);
        const Unsigned b = hn::LoadU(du, second);
        return {hn::AverageRound(a, b), hn::Xor(a, b)};
    }

    static HWY_INLINE Unsigned meanOfFour(const PairMean& first, const PairMean& second) {
        const Unsigned mean = hn::AverageRound(first.mean, second.mean);
        if constexpr (Rounding == MeanRounding::Twice) {
            return mean;
        } else {
            // The result is 1 too high just where both this mean and one of the pairs were rounded up.
            const Unsigned isHigh =
                hn::And(hn::Or(first.roundedUp, second.roundedUp), hn::Xor(first.mean, second.mean));
            return hn::Sub(mean, hn::And(isHigh, hn::Set(du, 1)));
        }
    }

    [[nodiscard]] HWY_INLINE PairMean downAt(int x) const { return meanOf(m_above + x, m_below + x); }

    hn::Mask<UnsignedTag> m_isGreen;
    const std::uint16_t* m_above;
    const std::uint16_t* m_middle;
    const std::uint16_t* m_below;
    const std::uint8_t* m_ahead;
};

} // namespace framescope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
