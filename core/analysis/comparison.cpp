#include "core/analysis/comparison.hpp"

#include "core/base/numbers.hpp"
#include "core/base/parallel.hpp"
#include "core/codec/converter.hpp"
#include "core/codec/probe_text.hpp"
#include "core/codec/unpacker.hpp"
#include "core/format/table.hpp"

#include <cmath>
#include <cstring>
#include <mutex>

namespace framescope {
namespace {

/// The stored components to compare, or none if the two do not hold the same values. Alpha counts if both have it.
std::vector<Component> sharedComponents(const Format& a, const Format& b) {
    const auto coloursOf = [](const Format& format) {
        std::vector<Component> components = format.storedComponents();
        std::erase(components, Component::A);
        return components;
    };
    const auto sameDepth = [&](Component component) { return a.depthOf(component) == b.depthOf(component); };
    std::vector<Component> shared = coloursOf(a);
    if (shared != coloursOf(b) || a.filter != b.filter || !std::ranges::all_of(shared, sameDepth)) {
        return {};
    }
    if (a.has(Component::A) && sameDepth(Component::A)) {
        shared.push_back(Component::A);
    }
    return shared;
}

void addRun(ComponentError& error, const std::uint16_t* differences, int first, int end, int step) {
    std::uint64_t sum = 0;
    std::uint16_t largest = 0;
    for (int x = first; x < end; x += step) {
        sum += std::uint64_t{differences[x]} * differences[x];
        largest = std::max(largest, differences[x]);
    }
    error.sumOfSquares += static_cast<double>(sum);
    error.largest = std::max<int>(error.largest, largest);
    error.samples += divideUp(std::max(0, end - first), step);
}

/// Whether no row above this one shares its samples of a component. Rows share them only within a field.
bool startsStoredRow(const FrameView& view, const ComponentShape& shape, int y) {
    const int rowInField = hasFields(view.geometry().rowOrder) ? y / 2 : y;
    return rowInField % shape.rowsServed == 0;
}

/// Compares the rows of one band. `a` and `b` hold the values; `sourceA` and `sourceB` say which pixels exist.
class BandComparer {
public:
    struct Sides {
        const FrameView* a;
        const FrameView* b;
        const FrameView* sourceA;
        const FrameView* sourceB;
    };

    BandComparer(Sides sides, const std::vector<Component>& components, Comparison empty)
        : totals(std::move(empty)), m_sides(sides), m_width(sides.a->size().width), m_rowA(m_width), m_rowB(m_width),
          m_worst(m_width) {
        for (const Component component : components) {
            m_channels.push_back({component, Unpacker(sides.a->format(), component, Alignment::Value),
                                  Unpacker(sides.b->format(), component, Alignment::Value)});
        }
    }

    std::span<const std::uint16_t> compareRow(int y, int mapDepth) {
        const auto [shared, longer] =
            std::minmax({m_sides.sourceA->completePixels(y), m_sides.sourceB->completePixels(y)});
        std::ranges::fill(m_worst, 0);
        std::fill(m_worst.begin() + shared, m_worst.begin() + longer, largestValue(mapDepth));
        for (const Channel& channel : m_channels) {
            compareChannel(channel, y, shared);
        }
        totals.pixels += longer;
        totals.differingPixels += m_width - std::ranges::count(m_worst, 0);
        return m_worst;
    }

    Comparison totals;

private:
    struct Channel {
        Component stored;
        Unpacker a;
        Unpacker b;
    };

    void compareChannel(const Channel& channel, int y, int end) {
        channel.a.unpack(*m_sides.a, y, m_rowA);
        channel.b.unpack(*m_sides.b, y, m_rowB);
        std::uint16_t* differences = m_rowA.data();
        const std::uint16_t* other = m_rowB.data();
        for (int x = 0; x < end; ++x) {
            differences[x] =
                static_cast<std::uint16_t>(std::max(differences[x], other[x]) - std::min(differences[x], other[x]));
            m_worst[x] = std::max(m_worst[x], differences[x]);
        }
        // Each sample counts once, on the finer of the two grids.
        const Format& format = m_sides.a->format();
        const ComponentShape a = format.shapeOf(channel.stored);
        const ComponentShape b = m_sides.b->format().shapeOf(channel.stored);
        const bool isMosaic = channel.stored == Component::Site;
        if (!startsStoredRow(*m_sides.a, a, y) && !startsStoredRow(*m_sides.b, b, y)) {
            return;
        }
        const int coloursInRow = isMosaic ? format.filter.width : 1;
        for (int first = 0; first < coloursInRow; ++first) {
            const auto error = std::ranges::find(totals.components, format.componentAt(channel.stored, first, y),
                                                 &ComponentError::component);
            addRun(*error, differences, first, end, isMosaic ? coloursInRow : std::min(a.pixelsServed, b.pixelsServed));
        }
    }

    Sides m_sides;
    int m_width;
    std::vector<Channel> m_channels;
    SampleRow m_rowA;
    SampleRow m_rowB;
    std::vector<std::uint16_t> m_worst;
};

Result<FrameView> asDisplayed(const FrameView& view, const Display& display) {
    const Reading rgb{tightLayout(formatNamed("RGB24"), view.size())};
    FS_TRY(frame, encode(rgb, [&] { return painterOf(view, display); }));
    return FrameView::open(std::move(frame), rgb);
}

std::vector<std::string> notesOnStored(const FrameView& a, const FrameView& b,
                                       const std::vector<Component>& components) {
    std::vector<std::string> notes;
    if ((a.format().has(Component::A) || b.format().has(Component::A)) && components.back() != Component::A) {
        notes.emplace_back("Alpha is not compared, since the two do not both have it at one depth.");
    }
    const auto meaningOf = [](const FrameView& view) {
        const Colorimetry& stated = view.colorimetry();
        return describe({stated.matrixInUse(), stated.rangeInUse(view.format()), stated.hueRangeInUse()},
                        view.format());
    };
    if (meaningOf(a) != meaningOf(b)) {
        notes.push_back(
            fmt::format("Equal values show as different colours: A is {} and B is {}.", meaningOf(a), meaningOf(b)));
    }
    return notes;
}

Result<FrameComparison> compareValues(BandComparer::Sides sides, const std::vector<Component>& components,
                                      bool wantsMap) {
    const Format& format = sides.a->format();
    const Size size = sides.a->size();
    Comparison empty;
    int mapDepth = 1;
    for (const Component component : format.family == Family::Bayer ? format.namedComponents() : components) {
        empty.components.push_back({component, format.depthOf(component)});
        mapDepth = std::max(mapDepth, format.depthOf(component));
    }
    FrameComparison result{empty};
    Bytes map(wantsMap ? 2 * size.pixels() : 0);
    std::mutex totalsMutex;
    forEachBand(size.height, size.width, [&](int first, int end) {
        BandComparer band(sides, components, empty);
        for (int y = first; y < end; ++y) {
            const std::span<const std::uint16_t> worst = band.compareRow(y, mapDepth);
            if (wantsMap) {
                std::memcpy(&map[y * worst.size_bytes()], worst.data(), worst.size_bytes());
            }
        }
        const std::scoped_lock lock(totalsMutex);
        result.totals.add(band.totals);
    });
    if (wantsMap) {
        const Layout layout{.format = &formatNamed("Y16"), .size = size, .corrections = {.bits = mapDepth}};
        FS_TRY(view, FrameView::open(Frame::holding(std::move(map)), {layout}));
        result.map = std::move(view);
    }
    return result;
}

} // namespace

std::optional<double> ComponentError::psnr() const {
    if (sumOfSquares == 0) {
        return std::nullopt;
    }
    constexpr double decibelsInBel = 10;
    return decibelsInBel * std::log10(std::pow(largestValue(depth), 2) * static_cast<double>(samples) / sumOfSquares);
}

void Comparison::add(const Comparison& other) {
    if (components.empty()) {
        *this = other;
        return;
    }
    pixels += other.pixels;
    differingPixels += other.differingPixels;
    // The pages of a file need not be alike.
    comparesStoredValues = comparesStoredValues && other.comparesStoredValues;
    for (const ComponentError& added : other.components) {
        const auto error = std::ranges::find(components, added.component, &ComponentError::component);
        if (error == components.end()) {
            components.push_back(added);
            continue;
        }
        error->depth = std::max(error->depth, added.depth);
        error->largest = std::max(error->largest, added.largest);
        error->sumOfSquares += added.sumOfSquares;
        error->samples += added.samples;
    }
    for (const std::string& note : other.notes) {
        if (std::ranges::count(notes, note) == 0) {
            notes.push_back(note);
        }
    }
}

Result<FrameComparison> compareFrames(const FrameView& a, const FrameView& b, const ComparisonSettings& settings) {
    if (a.size() != b.size()) {
        return fail(ErrorCode::BadArgument,
                    "A is {} and B is {}, so their pixels cannot be compared. Read both at one size.", toText(a.size()),
                    toText(b.size()));
    }
    const std::vector<Component> shared = sharedComponents(a.format(), b.format());
    if (!shared.empty() && !settings.displayedColours) {
        FS_TRY(stored, compareValues({&a, &b, &a, &b}, shared, settings.wantsMap));
        stored.totals.notes = notesOnStored(a, b, shared);
        return stored;
    }
    FS_TRY(shownA, asDisplayed(a, settings.displayA));
    FS_TRY(shownB, asDisplayed(b, settings.displayB));
    FS_TRY(displayed, compareValues({&shownA, &shownB, &a, &b}, shownA.format().storedComponents(), settings.wantsMap));
    displayed.totals.comparesStoredValues = false;
    if (shared.empty()) {
        displayed.totals.notes.push_back(fmt::format(
            "Displayed colours are compared, since {} and {} do not hold the same components at the same depths.",
            a.format().name, b.format().name));
    }
    if ((a.format().has(Component::A) && !settings.displayA.alpha) ||
        (b.format().has(Component::A) && !settings.displayB.alpha)) {
        displayed.totals.notes.emplace_back("Alpha is not compared, since it is not displayed.");
    }
    return displayed;
}

std::optional<std::pair<int, int>> nextDifference(const FrameView& map, int x, int y, int direction) {
    const ByteSpan bytes = map.frame().bytes;
    const std::int64_t count = map.size().pixels();
    std::int64_t index = std::clamp<std::int64_t>((std::int64_t{y} * map.size().width) + x, -1, count);
    for (std::int64_t left = count; left > 0; --left) {
        index += direction < 0 ? -1 : 1;
        if (index < 0 || index >= count) {
            index = direction < 0 ? count - 1 : 0;
        }
        if ((bytes[2 * index] | bytes[(2 * index) + 1]) != 0) {
            return std::pair(static_cast<int>(index % map.size().width), static_cast<int>(index / map.size().width));
        }
    }
    return std::nullopt;
}

} // namespace framescope
