#include "core/analysis/guess.hpp"

#include "core/analysis/bayer_greens.hpp"
#include "core/analysis/guessing/bars_search.hpp"
#include "core/analysis/guessing/frame_shapes.hpp"
#include "core/analysis/guessing/known_values.hpp"
#include "core/analysis/guessing/periodicity.hpp"
#include "core/analysis/guessing/row_search.hpp"
#include "core/analysis/guessing/signatures.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/samples.hpp"
#include "core/format/relation.hpp"
#include "core/format/table.hpp"
#include "core/frame/jpeg.hpp"

#include <cmath>
#include <ranges>

namespace framescope {
namespace {

/// What one unit of log-odds is worth in bits for each byte. Costs are estimates, and this is about their error.
constexpr double bitsForEachOdd = 0.025;

struct Scored {
    Layout layout;
    double cost = 0;
};

bool isAllowed(const RowClass& rows, const Format* known) {
    return known == nullptr || std::ranges::count(rows.members, &twinsOf(*known)) != 0;
}

/// The peaks, and near the strongest the strides that the length or an alignment suggests: slanted detail can pull a
/// peak aside.
std::vector<std::int64_t> stridesToTry(const Periodicity& periodicity, std::int64_t length) {
    std::vector<std::int64_t> strides = periodicity.strides;
    const std::int64_t top = strides.front();
    const std::int64_t reach = std::int64_t{3} * periodicity.pixelPeriod;
    for (const std::int64_t parts : {1, 2}) {
        std::optional<std::int64_t> nearest;
        for (std::int64_t stride = std::max<std::int64_t>(8, (top - reach) / parts); stride <= (top + reach) / parts;
             ++stride) {
            const auto merit = [&](std::int64_t value) {
                return std::tuple(length % value == 0, value % 16 == 0, -std::abs((parts * value) - top));
            };
            nearest = !nearest || merit(stride) > merit(*nearest) ? stride : nearest;
        }
        if (nearest && std::ranges::count(strides, *nearest) == 0) {
            strides.push_back(*nearest);
        }
    }
    return strides;
}

std::vector<RowReading> readingsToTry(const GuessInput& input, ByteSpan sampled, const Periodicity& periodicity) {
    const ReadOptions& known = input.known();
    std::vector<RowReading> readings;
    const std::vector<std::int64_t> strides =
        input.knownStride() ? std::vector{*input.knownStride()} : stridesToTry(periodicity, input.wholeLength());
    for (const RowGrid& grid : findRowGrids(sampled, input.headerHint(), strides, periodicity.pixelPeriod)) {
        // Pairs were exchanged from the first byte on, which is wrong for rows that start at an odd one.
        if (known.corrections.swapBytes && grid.offset % 2 != 0) {
            continue;
        }
        for (const RowClass& rows : rowClasses()) {
            RowGrid own = grid;
            own.pictureBytes =
                known.size ? rowBytesFor(rows.sample->planeSlots[0], known.size->width) : grid.pictureBytes;
            // A known width must account for the picture, or any smaller pixel would fit with the rest as padding.
            const bool fillsRow =
                known.format != nullptr || own.pictureBytes + maxGroupBytes >= grid.pictureBytes * 7 / 8;
            const Format* format = input.asCorrected(*rows.sample);
            const bool hasPlanes =
                !input.knowsLaterPlanes() ||
                std::ranges::any_of(rows.members, [](const Twins* twins) { return twins->front()->planeCount > 1; });
            if (format != nullptr && hasPlanes && isAllowed(rows, known.format) && own.pictureBytes <= grid.stride &&
                fillsRow) {
                readings.push_back({own, &rows, format});
            }
        }
    }
    return readings;
}

/// Whole groups, less the pixels of the last that are only there to fill it: all zero, or copies of the one before.
int widthOf(ByteSpan head, const RowReading& reading) {
    constexpr int rowsChecked = 64;
    const Format& format = *reading.format;
    const Plane& plane = format.planeSlots[0];
    const RowGrid& grid = reading.grid;
    const std::int64_t groups =
        std::min(divideUp<std::int64_t>(grid.pictureBytes, plane.groupBytes), grid.stride / plane.groupBytes);
    const int rows = rowsWithin(head, grid.offset, grid.stride, grid.stride).rows;
    const auto valueAt = [&](int index, int pixel) {
        const std::int64_t row = std::int64_t{index} * std::min<std::int64_t>(rows, grid.stride / 4) / rowsChecked;
        const Sample* sample = plane.find(format.storedComponents().front(), pixel);
        return valueInGroup(*sample,
                            head.subspan(grid.offset + (row * grid.stride) + ((groups - 1) * plane.groupBytes)));
    };
    const auto holdsOnEveryRow = [&](const auto& holds) {
        return std::ranges::all_of(std::views::iota(0, rowsChecked), holds);
    };
    int used = plane.groupPixels;
    while (used > 1 && plane.groupPixels > 2 && rows > 0 && holdsOnEveryRow([&](int index) {
               return valueAt(index, used - 1) == 0 || valueAt(index, used - 1) == valueAt(index, used - 2);
           })) {
        --used;
    }
    // A flat margin looks the same, but goes on past the group.
    return static_cast<int>(
        std::min(((groups - 1) * plane.groupPixels) + (used > 1 ? used : plane.groupPixels), maxSide));
}

/// Bayer rows cost the same whichever diagonal is green, and even if neighbouring rows have nothing in common.
double chargeForGreens(ByteSpan head, const Layout& layout) {
    if (layout.format->family != Family::Bayer) {
        return 0;
    }
    const Result<FrameView> view = FrameView::open(Frame{.bytes = head}.skipping(layout.offset), {layout});
    const DiagonalDifferences differences = view ? diagonalDifferencesOf(*view) : DiagonalDifferences{};
    const auto excessOver = [&](double other) {
        return std::clamp(std::log2((differences.readAsGreen + 1e-3) / (other + 1e-3)), 0.0, 2.0);
    };
    return (0.2 * excessOver(differences.readAsRedAndBlue)) + (0.15 * excessOver(2 * differences.twoRowsApart));
}

void addLayouts(std::vector<Scored>& scored, const GuessInput& input, const RowReading& reading) {
    const ReadOptions& known = input.known();
    const int width = known.size ? known.size->width : widthOf(input.head(), reading);
    const Plane& plane = reading.rows->sample->planeSlots[0];
    const auto fullWidth =
        static_cast<int>(std::min(reading.grid.stride / plane.groupBytes * plane.groupPixels, maxSide));
    for (FrameShape& shape : findFrameShapes(input, reading.grid, *reading.rows, width)) {
        if (known.format != nullptr && &twinsOf(*shape.layout.format) != &twinsOf(*known.format)) {
            continue;
        }
        const double cost =
            reading.cost - (bitsForEachOdd * shape.evidence) + chargeForGreens(input.storedHead().bytes, shape.layout);
        scored.push_back({shape.layout, cost});
        if (!known.size && fullWidth > width) {
            shape.layout.size.width = fullWidth;
            scored.push_back({shape.layout, cost + (bitsForEachOdd * (reading.grid.isPaddingDoubtful ? -1 : 3))});
        }
    }
}

/// With known bits or a known shift, formats of different depths read the very same samples. The cheapest stands for
/// all.
void dropRepeatedReadings(std::vector<Scored>& sorted) {
    std::vector<Scored> distinct;
    for (const Scored& each : sorted) {
        const Geometry geometry = measure(each.layout).value();
        const auto readsAlike = [&](const Scored& other) {
            const Geometry its = measure(other.layout).value();
            return its.size == geometry.size && its.planes == geometry.planes &&
                   other.layout.offset == each.layout.offset && looksTheSame(*its.format, *geometry.format);
        };
        if (std::ranges::none_of(distinct, readsAlike)) {
            distinct.push_back(each);
        }
    }
    sorted = std::move(distinct);
}

Guess rank(std::vector<Scored> scored, const GuessInput& input) {
    const Format* known = input.known().format;
    constexpr std::size_t mostCandidates = 6;
    std::erase_if(scored, [&](const Scored& each) {
        return !measure(each.layout) || !measure(input.inWholeSource(each.layout));
    });
    std::ranges::stable_sort(scored, {}, &Scored::cost);
    if (input.known().corrections.bits || input.known().corrections.shift) {
        dropRepeatedReadings(scored);
    }
    const auto beliefIn = [&](const Scored& each) {
        return std::exp((scored.front().cost - each.cost) / bitsForEachOdd);
    };
    // Some belief is kept back for layouts that were never tried.
    double total = 0.02;
    for (const Scored& each : scored) {
        total += beliefIn(each);
    }
    Guess guess;
    for (const Scored& each : scored) {
        // Many heights of one reading would crowd out the other formats.
        const auto differsOnlyInHeight = [&](const Candidate& other) {
            return &twinsOf(*other.layout.format) == &twinsOf(*each.layout.format) &&
                   other.layout.size.width == each.layout.size.width;
        };
        if (guess.candidates.size() == mostCandidates ||
            std::ranges::count_if(guess.candidates, differsOnlyInHeight) >= 2) {
            continue;
        }
        Candidate candidate{.layout = input.inWholeSource(each.layout),
                            .confidence = beliefIn(each) / total,
                            .sameAs = twinsOf(*each.layout.format)};
        candidate.layout.format = known != nullptr ? known : each.layout.format;
        std::erase(candidate.sameAs, candidate.layout.format);
        candidate.frames = input.frameCount(candidate.layout);
        guess.candidates.push_back(std::move(candidate));
    }
    return guess;
}

Guess guessJpeg(const ReadOptions& known, Size size) {
    const bool describesRawRows = known.strides || known.planeOffsets || known.corrections != Corrections{} ||
                                  known.rowOrder.value_or(RowOrder::TopDown) != RowOrder::TopDown;
    if (describesRawRows || known.size.value_or(size) != size) {
        return {.verdict = fmt::format("This is a JPEG picture of {}, which cannot have {} given.", toText(size),
                                       namesOfKnownValues(known))};
    }
    const bool isCalledJpeg = known.format == &formatNamed("JPEG");
    const Layout layout{.format = &formatNamed(isCalledJpeg ? "JPEG" : "MJPEG"),
                        .size = size,
                        .offset = known.offset.value_or(0),
                        .frameSize = known.frameSize.value_or(0)};
    return {.candidates = {{.layout = layout,
                            .frames = 0,
                            .confidence = 1,
                            .sameAs = {&formatNamed(isCalledJpeg ? "MJPEG" : "JPEG")}}}};
}

std::optional<Guess> guessEncoded(const GuessInput& input) {
    const ByteSpan head = input.storedHead().bytes;
    if (const auto length = startsLikeJpeg(head) ? jpegLength(head) : std::nullopt) {
        if (const Result<DecodedJpeg> jpeg = decodeJpeg(head.first(*length))) {
            return guessJpeg(input.known(), jpeg->size);
        }
    }
    if (const std::optional<std::string_view> kind = encodedKindOf(head)) {
        return Guess{.verdict = fmt::format(
                         "This is {}, not raw frames. Decode or unpack it first, for example with ffmpeg.", *kind)};
    }
    return std::nullopt;
}

bool agreesWith(const GuessInput& input, const Layout& layout) {
    const ReadOptions& known = input.known();
    return (known.format == nullptr || known.format == layout.format) &&
           known.size.value_or(layout.size) == layout.size &&
           input.knownStride().value_or(layout.strides[0]) == layout.strides[0];
}

/// Known colours also tell red from blue, so only the twins that show them stay.
Guess guessColourBars(const GuessInput& input) {
    constexpr double bitsForEachLevel = 0.02;
    std::vector<BarsMatch> matches = findColourBars(input);
    std::erase_if(matches, [&](const BarsMatch& match) { return !agreesWith(input, match.layout); });
    const auto showsNoBars = [&](const Format* format) {
        return std::ranges::none_of(matches, [&](const BarsMatch& match) { return match.layout.format == format; });
    };
    std::vector<Scored> scored;
    for (const auto& [layout, error, forHeight] : matches) {
        if (*std::ranges::find_if_not(twinsOf(*layout.format), showsNoBars) == layout.format) {
            const bool isPadded = layout.strides[0] > rowBytesFor(layout.format->planeSlots[0], layout.size.width);
            const double evidence = forHeight - (isPadded ? 1 : 0);
            scored.push_back(
                {layout, (bitsForEachLevel * error) + rarityOf(*layout.format) - (bitsForEachOdd * evidence)});
        }
    }
    Guess guess = rank(std::move(scored), input);
    for (Candidate& candidate : guess.candidates) {
        std::erase_if(candidate.sameAs, showsNoBars);
    }
    return guess;
}

/// Judges rows by the head's first `sampledBytes`.
Guess guessFromSample(const GuessInput& input, std::int64_t sampledBytes, const Periodicity& periodicity) {
    const ByteSpan head = input.head();
    constexpr std::size_t rowReadingsKept = 6;
    constexpr double hopeless = 0.5;
    const ByteSpan sampled = head.first(std::min(std::ssize(head), sampledBytes));
    const std::vector<RowReading> readings =
        cheapestReadings(head, 0, std::ssize(sampled), readingsToTry(input, sampled, periodicity), rowReadingsKept);
    std::vector<Scored> scored;
    for (const RowReading& reading : readings) {
        if (scored.size() < 3 || reading.cost < readings.front().cost + hopeless) {
            addLayouts(scored, input, reading);
        }
    }
    return rank(std::move(scored), input);
}

/// Where the first plane ends under the best candidate, or further under a close rival in another stride.
std::int64_t longestFirstPlaneOf(const Guess& guess) {
    std::int64_t end = 0;
    for (const Candidate& each : guess.candidates) {
        const Candidate& best = guess.candidates.front();
        const std::int64_t stride = measure(each.layout)->planes[0].stride;
        if (&each == &best ||
            (4 * each.confidence > best.confidence && stride != measure(best.layout)->planes[0].stride)) {
            end = std::max(end, each.layout.offset + (stride * each.layout.size.height));
        }
    }
    return end;
}

Guess guessAsStored(const ByteSource& source, const ReadOptions& known) {
    const GuessInput input(source, known);
    if (std::optional<Guess> encoded =
            known.format == nullptr || known.format->isCompressed() ? guessEncoded(input) : std::nullopt) {
        return *encoded;
    }
    if (known.format != nullptr && known.format->isCompressed()) {
        return {.verdict =
                    fmt::format("Cannot tell: the format given is {}, but the bytes do not start with a JPEG picture.",
                                known.format->name)};
    }
    if (Guess bars = guessColourBars(input); !bars.candidates.empty()) {
        return bars;
    }
    const Periodicity periodicity = findPeriodicity(input.head());
    if (periodicity.strides.empty()) {
        return {.verdict = "Cannot tell: the bytes have no rows that resemble each other. They may be noise, one flat "
                           "colour, or compressed."};
    }
    // At first only the top of the first frame: further on there may be planes of another kind.
    const std::int64_t stride = periodicity.strides.front();
    const std::int64_t top = std::max(stride * stride / 6, 40 * stride);
    Guess guess = guessFromSample(input, top, periodicity);
    // A top of sky or letterbox says little of format and padding. Now it is known how far the first plane goes.
    const std::int64_t plane = longestFirstPlaneOf(guess) - known.offset.value_or(0);
    if (Guess second = 2 * plane > 3 * top ? guessFromSample(input, plane, periodicity) : Guess();
        !second.candidates.empty()) {
        return second;
    }
    if (guess.candidates.empty()) {
        const std::string given = namesOfKnownValues(known);
        guess.verdict =
            given.empty()
                ? "Cannot tell: no format fits the rows that the bytes have."
                : fmt::format("Cannot tell: no layout with {} given fits the rows that the bytes have.", given);
    }
    return guess;
}

/// The first byte of nearly every pair is small, yet varies, and the second takes all values.
bool holdsShallowBigEndianWords(ByteSpan bytes) {
    constexpr int highByteLimit = 64;
    std::array<std::int64_t, 2> large{};
    std::int64_t changes = 0;
    std::int64_t words = 0;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2 * (1 + (bytes.size() >> 18)), ++words) {
        large[0] += bytes[at] >= highByteLimit ? 1 : 0;
        large[1] += bytes[at + 1] >= highByteLimit ? 1 : 0;
        changes += bytes[at] != bytes[bytes.size() / 4 * 2] ? 1 : 0;
    }
    return 500 * large[0] < words && 4 * large[1] > words && 50 * changes > words;
}

/// V4L2 has no big-endian formats of under 16 bits, so such a reading needs a correction.
Guess guessSwapped(const ByteSource& source, ReadOptions known) {
    known.corrections.swapBytes = true;
    Guess guess = guessAsStored(source, known);
    std::erase_if(guess.candidates, [](const Candidate& candidate) {
        const Plane& plane = candidate.layout.format->planeSlots[0];
        return plane.wordBytes != 2 || plane.bigEndian;
    });
    return guess;
}

} // namespace

Guess guessLayout(const ByteSource& source, const ReadOptions& known) {
    constexpr double likely = 0.2;
    if (const Status possible = checkKnownValues(source, known); !possible) {
        return {.verdict = possible.error().message};
    }
    if (!known.corrections.swapBytes &&
        holdsShallowBigEndianWords(source.read(known.offset.value_or(0), GuessInput::headBytes / 4))) {
        if (Guess guess = guessSwapped(source, known);
            !guess.candidates.empty() && guess.candidates[0].confidence > likely) {
            return guess;
        }
    }
    return guessAsStored(source, known);
}

} // namespace framescope
