#include "core/open/source_comparison.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr std::array<std::string_view, 2> sideNames = {"A", "B"};

Layout withoutPlaceInFile(Layout layout) {
    layout.offset = 0;
    layout.frameSize = 0;
    return layout;
}

bool areReadAlike(const FrameView& a, const FrameView& b) {
    return withoutPlaceInFile(a.reading().layout) == withoutPlaceInFile(b.reading().layout);
}

class SourceComparer {
public:
    SourceComparer(bool displayedColours, const Remarks& remarks)
        : m_displayedColours(displayedColours), m_remarks(&remarks) {}

    Status addPair(const std::array<FrameFeed::Item, 2>& items) {
        const auto& [a, b] = items;
        if (!a.view || !b.view) {
            addUnreadable(0, a);
            addUnreadable(1, b);
            return {};
        }
        const Result<FrameComparison> frame = compareFrames(
            *a.view, *b.view, {.displayedColours = m_displayedColours, .wantsMap = !m_report.firstDifference});
        if (!frame && m_report.comparedFrames == 0) {
            return fail(frame.error());
        }
        if (!frame) {
            m_report.uncompared.push_back({1, b.index, fmt::format("Frame {}: {}", b.index, frame.error().message)});
            return {};
        }
        addDifferences(*frame, a.index);
        const bool sameBytes = areReadAlike(*a.view, *b.view) && std::ranges::equal(a.stored.bytes, b.stored.bytes);
        const bool holdsPixelsAsStored = !a.view->frame().isDecoded && areReadAlike(*a.view, *b.view);
        if (holdsPixelsAsStored && !sameBytes && frame->totals.differingPixels == 0) {
            ++m_framesDifferingElsewhere;
        }
        addFlaws(0, a, sameBytes);
        addFlaws(1, b, sameBytes);
        addSpareBytes(a, b);
        return {};
    }

    void addUnreadable(int side, const FrameFeed::Item& item) {
        if (!item.view) {
            m_report.uncompared.push_back({side, item.index, item.view.error().message});
            m_firstError = m_firstError.value_or(item.view.error());
        }
    }

    /// Bytes after the last row are no padding once they could hold another row: the layout is then too small.
    void addSpareBytes(const FrameFeed::Item& a, const FrameFeed::Item& b) {
        const auto spareOf = [](const FrameView& view) {
            const bool isOneBuffer = view.frame().bufferSizes.empty();
            const bool isSkippedOnPurpose = view.reading().layout.frameSize != 0;
            const ByteSpan spare =
                view.frame().bytes.subspan(std::min(view.frame().size(), view.geometry().paddedBytes()));
            return isOneBuffer && !isSkippedOnPurpose && std::ssize(spare) >= view.geometry().planes[0].stride
                       ? spare
                       : ByteSpan();
        };
        const ByteSpan spareA = spareOf(*a.view);
        const ByteSpan spareB = spareOf(*b.view);
        if (!spareA.empty() && !spareB.empty() && !std::ranges::equal(spareA, spareB)) {
            m_report.uncompared.push_back(
                {0, a.index,
                 fmt::format(
                     "Frame {} has {} after its last row, and B's are different. Check the format and the size.",
                     a.index, counted(std::ssize(spareA), "byte"))});
        }
    }

    void count(int side) { ++m_report.frames[side]; }

    Result<SourceComparison> finish(const FrameFeed& a, const FrameFeed& b) && {
        if (m_report.comparedFrames == 0 && m_firstError) {
            return fail(*m_firstError);
        }
        for (const auto& [side, feed] : {std::pair{0, &a}, {1, &b}}) {
            for (const std::string& omission : feed->omissions()) {
                m_report.uncompared.push_back({side, std::nullopt, omission});
            }
        }
        if (m_framesDifferingElsewhere != 0) {
            m_report.totals.notes.push_back(
                fmt::format("In {} with equal pixels, bytes that the layout does not read are different. They are "
                            "padding, unless the layout is too small.",
                            counted(m_framesDifferingElsewhere, "frame")));
        }
        if (m_report.frames[0] != m_report.frames[1]) {
            m_report.totals.notes.push_back(fmt::format("A has {} and B has {}; those that both have are compared.",
                                                        counted(m_report.frames[0], "frame"), m_report.frames[1]));
        }
        return std::move(m_report);
    }

private:
    void addDifferences(const FrameComparison& frame, std::int64_t index) {
        m_report.totals.add(frame.totals);
        ++m_report.comparedFrames;
        if (frame.totals.differingPixels == 0) {
            return;
        }
        ++m_report.differingFrames;
        if (frame.map) {
            const auto [x, y] = nextDifference(*frame.map, -1, 0, 1).value_or(std::pair(0, 0));
            m_report.firstDifference = {index, x, y};
        }
    }

    /// A short frame or a damaged JPEG has bytes that make no pixel. Only the same bytes on both sides vouch for those.
    void addFlaws(int side, const FrameFeed::Item& item, bool sameBytes) {
        const std::vector<std::string> flaws = flawsOf(*item.view);
        if (flaws.empty()) {
            return;
        }
        const std::string message = fmt::format("Frame {}: {}", item.index, joined(flaws, " "));
        m_remarks->warn(fmt::format("{}: {}", sideNames[side], message));
        const bool hasUnseenBytes = !item.view->isComplete() || !item.view->damage().empty();
        if (!item.stored.damage.empty() || (hasUnseenBytes && !sameBytes)) {
            m_report.uncompared.push_back({side, item.index, message});
        }
    }

    bool m_displayedColours;
    const Remarks* m_remarks;
    SourceComparison m_report;
    std::optional<Error> m_firstError;
    std::int64_t m_framesDifferingElsewhere = 0;
};

/// Beside a single file as long as its first, a series is that file alone.
std::optional<std::int64_t> framesOfFirstFile(const FrameFeed& series, const FrameFeed& other) {
    if (!series.clip() || !other.clip() || series.info().files == 1 || other.info().files != 1) {
        return std::nullopt;
    }
    const std::int64_t frames = series.clip()->framesInFirstFile(series.reading().layout).value_or(0);
    return frames == other.frameCount() ? std::optional(frames) : std::nullopt;
}

} // namespace

Result<SourceComparison> compareSources(FrameFeed& a, FrameFeed& b, const SourceComparisonSettings& settings,
                                        const Remarks& remarks) {
    std::optional<std::int64_t> limit = settings.count;
    std::vector<std::string> notes;
    for (const auto& [side, series, other] : {std::tuple{0, &a, &b}, {1, &b, &a}}) {
        if (const std::optional<std::int64_t> frames = framesOfFirstFile(*series, *other); frames && !limit) {
            limit = frames;
            notes.push_back(fmt::format(
                "{} is compared alone, without the {} numbered after it, since the other source is as long as it is.",
                sideNames[side], counted(series->info().files - 1, "file")));
        }
    }
    SourceComparer comparer(settings.displayedColours, remarks);
    for (std::int64_t done = 0; done != limit; ++done) {
        FS_TRY(itemA, a.next());
        FS_TRY(itemB, b.next());
        if (!itemA && !itemB) {
            break;
        }
        for (const auto& [side, item] : {std::pair{0, &itemA}, {1, &itemB}}) {
            if (*item) {
                comparer.count(side);
            }
        }
        if (itemA && itemB) {
            FS_CHECK(comparer.addPair({std::move(*itemA), std::move(*itemB)}));
        } else {
            comparer.addUnreadable(itemA ? 0 : 1, itemA ? *itemA : *itemB);
        }
    }
    FS_TRY(report, std::move(comparer).finish(a, b));
    std::ranges::move(notes, std::back_inserter(report.totals.notes));
    return std::move(report);
}

} // namespace framescope
