#include "core/analysis/diagnosis/fixes.hpp"

#include <algorithm>
#include <utility>

namespace framescope::diagnosis {

Fix fixTo(const Evidence& evidence, std::string label, const Layout& layout) {
    const Colorimetry colorimetry = evidence.view.colorimetry().carried(*evidence.layout().format, *layout.format);
    return {std::move(label), {layout, colorimetry}};
}

Layout layoutAs(const Evidence& evidence, const Format& format, const Corrections& corrections) {
    Layout layout = evidence.layout();
    layout.format = &format;
    layout.corrections = corrections;
    return layout;
}

Fix formatFix(const Evidence& evidence, const Format& format, const Corrections& corrections) {
    return fixTo(evidence, fmt::format("Read as {}", format.name), layoutAs(evidence, format, corrections));
}

Fix byteSwapFix(const Evidence& evidence) {
    Layout layout = evidence.layout();
    layout.corrections.swapBytes = !layout.corrections.swapBytes;
    return fixTo(evidence, layout.corrections.swapBytes ? "Swap the bytes" : "Stop swapping the bytes", layout);
}

Fix alignmentFix(const Evidence& evidence, int bits, int shift) {
    Layout layout = evidence.layout();
    layout.corrections.bits = bits;
    // A format with padding has a place of its own for the sample, so there even a shift of 0 is worth stating.
    if (shift != 0 || evidence.depth() != maxDepth) {
        layout.corrections.shift = shift;
    }
    if (shift == 0) {
        return fixTo(evidence, fmt::format("Read the low {} bits", bits), layout);
    }
    return fixTo(evidence, fmt::format("Read {} bits, shifted by {}", bits, shift), layout);
}

Layout croppedToRows(const Evidence& evidence, Layout layout, int firstRow, int rows) {
    const Geometry& geometry = evidence.view.geometry();
    layout.size.height = rows;
    layout.offset += firstRow * geometry.planes[0].stride;
    layout.frameSize = evidence.fileLength ? geometry.frameBytes : 0;
    return layout;
}

std::string costSentence(double before, double after) {
    // Penalties can take a cost past the 8 bits that a byte has.
    const auto percentOf = [](double cost) { return std::clamp(100 * cost / 8, 1.0, 100.0); };
    return fmt::format("Read that way, the frame would compress to about {:.0f}% of its size, against {:.0f}% now. A "
                       "picture compresses best when it is read rightly.",
                       percentOf(after), percentOf(before));
}

} // namespace framescope::diagnosis
