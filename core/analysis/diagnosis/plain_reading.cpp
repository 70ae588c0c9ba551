#include "core/analysis/diagnosis/plain_reading.hpp"

#include "core/format/aliases.hpp"
#include "core/format/table.hpp"

#include <algorithm>

namespace framescope::diagnosis {
namespace {

bool movesSamples(const Corrections& corrections) {
    return corrections.bits || corrections.shift;
}

const Format* tableFormatUnder(const Format& format, const Corrections& corrections) {
    const Result<Format> result = corrected(format, corrections);
    return result ? tableFormatLike(*result) : nullptr;
}

void restateFix(Fix& fix, const Layout& plain, const Layout& stated) {
    Layout& layout = fix.reading.layout;
    if (layout.format == plain.format) {
        Corrections& corrections = layout.corrections;
        layout.format = stated.format;
        if (stated.corrections.swapBytes != plain.corrections.swapBytes) {
            corrections.swapBytes = !corrections.swapBytes;
        }
        if (!movesSamples(corrections) && !movesSamples(plain.corrections)) {
            corrections.bits = stated.corrections.bits;
            corrections.shift = stated.corrections.shift;
        }
    }
    Layout unswapped = stated;
    unswapped.corrections.swapBytes = false;
    if (stated.corrections.swapBytes && layout == unswapped) {
        fix.label = "Stop swapping the bytes";
    }
}

} // namespace

const Format* tableFormatLike(const Format& format) {
    const auto found = std::ranges::find_if(usualFormats(), [&](const Format& other) {
        return sameLayout(other, format) && other.alphaMeaning == format.alphaMeaning &&
               other.storage == format.storage;
    });
    return found != usualFormats().end() ? &*found : nullptr;
}

Reading plainReadingOf(const FrameView& view) {
    Reading plain = view.reading();
    Layout& layout = plain.layout;
    // Corrections apply in a fixed order, so only the first ones can be folded: the swap, and then bits and shift.
    const Corrections stated = layout.corrections;
    if (movesSamples(stated)) {
        const Corrections folded{.swapBytes = stated.swapBytes, .bits = stated.bits, .shift = stated.shift};
        if (const Format* format = tableFormatUnder(*layout.format, folded)) {
            layout.format = format;
            layout.corrections.swapBytes = false;
            layout.corrections.bits.reset();
            layout.corrections.shift.reset();
            return plain;
        }
    }
    if (stated.swapBytes) {
        if (const Format* format = tableFormatUnder(*layout.format, {.swapBytes = true})) {
            layout.format = format;
            layout.corrections.swapBytes = false;
        }
    }
    return plain;
}

void restate(Finding& finding, const Layout& plain, const Layout& stated) {
    for (Fix& fix : finding.fixes) {
        restateFix(fix, plain, stated);
    }
    const bool namesPlainFormat = finding.message.find(plain.format->name) != std::string::npos;
    if (plain.format != stated.format && namesPlainFormat) {
        finding.message +=
            fmt::format(" The corrections in force turn {} into {}.", stated.format->name, plain.format->name);
    }
}

} // namespace framescope::diagnosis
