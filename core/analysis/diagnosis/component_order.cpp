#include "core/analysis/bayer_greens.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/guessing/row_classes.hpp"
#include "core/format/reinterpret.hpp"
#include "core/format/relation.hpp"

namespace framescope::diagnosis {
namespace {

/// Counts of how pairs of bytes behave, taken as a low and a high byte.
struct WordSigns {
    int words = 0;
    int wraps = 0;
    int carries = 0;      ///< Wraps at which the high byte steps by one.
    int steady = 0;       ///< The high byte stays the same, far from neutral chroma.
    int moving = 0;       ///< Meanwhile the low byte changes.
    int nearlySteady = 0; ///< Likewise, but it may step by one.
    int farLows = 0;      ///< The low byte is too far from neutral to be usual chroma.

    void count(ByteSpan three) {
        constexpr int wrap = 192;
        const int highStep = std::abs(three[1] - 128) > 32 ? std::abs(three[1] - three[3]) : wrap;
        ++words;
        steady += highStep == 0 ? 1 : 0;
        moving += highStep == 0 && three[0] != three[2] ? 1 : 0;
        nearlySteady += highStep <= 1 ? 1 : 0;
        farLows += std::abs(three[0] - 128) > 64 ? 1 : 0;
        if (const int jump = three[4] - three[0]; std::abs(jump) > wrap) {
            ++wraps;
            carries += three[5] - three[1] == (jump > 0 ? -1 : 1) ? 1 : 0;
        }
    }
};

/// Whether, when a low byte wraps around, the byte after it steps by one. Only 16-bit numbers do that.
/// Values in a narrow band show instead by a steady high byte.
bool looksLikeWords(const Evidence& evidence, bool isSwapped, double fromShare, double toShare) {
    constexpr int mostRows = 64;
    constexpr int fewestWraps = 30;
    const int height = evidence.view.size().height;
    const int rowBytes = static_cast<int>(evidence.view.geometry().planes[0].rowBytes);
    WordSigns signs;
    for (auto y = static_cast<int>(fromShare * height); y < toShare * height; y += std::max(1, height / mostRows)) {
        const ByteSpan row = evidence.view.bytesFromRow(0, y);
        for (int at = 0; at + 5 < std::min<std::int64_t>(rowBytes, std::ssize(row)); at += 2) {
            std::array<std::uint8_t, 6> three{};
            std::ranges::copy(row.subspan(at, three.size()), three.begin());
            if (isSwapped) {
                swapBytePairs(three);
            }
            signs.count(three);
        }
    }
    const auto isOver = [&](int count, int tenths) { return 10 * count > tenths * signs.words; };
    return (signs.wraps >= fewestWraps && 10 * signs.carries > 7 * signs.wraps) || isOver(signs.moving, 7) ||
           (isOver(signs.steady, 9) && isOver(signs.moving, 2)) ||
           (isOver(signs.nearlySteady, 8) && isOver(signs.farLows, 3));
}

bool holdsWords(const Format& format) {
    return format.planeSlots[0].wordBytes == 2 && format.planeSlots[0].sampleCount == 1 &&
           !format.planeSlots[0].bigEndian;
}

/// A grey scene makes any colour format look like luma, and a plain one makes Bayer do so, so those are no rivals.
bool couldBeMistakenFor(const Format& stated, const Format& other) {
    if (!samePlaneSizes(stated, other) || other.planeCount != 1 || other.has(Component::Yr) ||
        other.family == Family::Hsv) {
        return false;
    }
    if (holdsWords(stated)) {
        return other.family == Family::PackedYuv && other.planeSlots[0].groupPixels == 2;
    }
    const bool isPackedAlike = other.family == stated.family && other.toneDepth() == stated.toneDepth() &&
                               other.planeSlots[0].groupPixels == stated.planeSlots[0].groupPixels;
    const bool hasComponents = stated.family == Family::PackedYuv || stated.family == Family::Rgb;
    const bool is422 = other.family == Family::PackedYuv && other.planeSlots[0].groupPixels == 2;
    return hasComponents && (isPackedAlike || (other.bitsPerPixel() == 16 &&
                                               (holdsWords(other) || is422 || other.name.starts_with("RGB565"))));
}

} // namespace

bool hasProvenWords(const Evidence& evidence, double fromShare, double toShare) {
    return evidence.layout().corrections.shift ||
           (holdsWords(*evidence.layout().format) &&
            looksLikeWords(evidence, evidence.layout().corrections.swapBytes, fromShare, toShare));
}

Rival bestRivalFormat(const Evidence& evidence, double fromShare, double toShare) {
    constexpr double worthOfCarries = 1;
    const Format& stated = *evidence.layout().format;
    const std::optional<double> statedCost = evidence.costUnder(evidence.layout(), fromShare, toShare);
    Rival best;
    if (evidence.isCleanRamp || hasProvenWords(evidence, fromShare, toShare)) {
        return best;
    }
    for (const Corrections& corrections : evidence.correctionsToTry()) {
        const bool carries = stated.bitsPerPixel() == 16 && stated.planeSlots[0].wordBytes == 1 &&
                             looksLikeWords(evidence, corrections.swapBytes, fromShare, toShare);
        for (const RowClass& rows : rowClasses()) {
            const Format& other = *rows.sample;
            if (!statedCost || &twinsOf(other) == &twinsOf(stated) || !couldBeMistakenFor(stated, other)) {
                continue;
            }
            // Saturated colours cost more than any luma does, so cost alone cannot show that chroma is a high byte.
            if (stated.family == Family::PackedYuv && holdsWords(other) && !carries) {
                continue;
            }
            Layout layout = evidence.layout();
            layout.format = &other;
            layout.corrections = corrections;
            const double saving = *statedCost - evidence.costUnder(layout, fromShare, toShare).value_or(*statedCost) +
                                  rarityOf(stated) - rarityOf(other) +
                                  (carries && holdsWords(other) ? worthOfCarries : 0);
            best = saving > best.saving ? Rival{&other, saving, corrections} : best;
        }
    }
    return best;
}

std::vector<Explanation> explainByComponentOrder(const Evidence& evidence) {
    constexpr double clearSaving = 0.4;
    Rival rival = bestRivalFormat(evidence, 0, 1);
    if (!evidence.cost || rival.saving < clearSaving) {
        return {};
    }
    const auto fixFor = [&](const Format* format) {
        return evidence.fix(fmt::format("Read as {}", format->name), [&](Layout& fixed) {
            fixed.format = format;
            fixed.corrections = rival.corrections;
        });
    };
    if (const auto mosaic =
            rival.format->family == Family::Bayer ? evidence.viewUnder(fixFor(rival.format)) : std::nullopt) {
        const DiagonalDifferences differences = diagonalDifferencesOf(*mosaic);
        rival.format = differences.readAsGreen > differences.readAsRedAndBlue ? withOtherGreens(*rival.format).front()
                                                                              : rival.format;
    }
    Finding finding{
        "component-order",
        Fault,
        fmt::format("The bytes are laid out as {}, not {}.", rival.format->name, evidence.layout().format->name),
        {fixFor(rival.format)}};
    const double cost = evidence.costUnder(finding.fixes.front().reading.layout).value_or(0);
    if (evidence.view.format().has(Component::Cb) && holdsWords(*rival.format)) {
        const int largest = std::ranges::max(neighboursIn(evidence.view, Component::Cb), {}, &Neighbours::left).left;
        finding.message +=
            fmt::format(" What is read as chroma is the high byte of 16-bit samples, and never exceeds {}.", largest);
    } else {
        finding.message += " " + costEvidence(*evidence.cost, cost);
    }
    if (const Format* exchanged = exchangedAmong(twinsOf(*rival.format), *rival.format)) {
        finding.message += fmt::format(" The bytes cannot tell it from {}; choose by the colours.", exchanged->name);
        finding.fixes.push_back(fixFor(exchanged));
    }
    return {{finding, cost}};
}

} // namespace framescope::diagnosis
