#include "core/codec/probe_text.hpp"

namespace framescope {
namespace {

/// The bits from the highest down, with brackets around the pixel's own: " 1 0[1 1]0 0 1 0 ".
std::string bitsText(const ProbedByte& byte) {
    std::string text;
    bool isInBrackets = false;
    for (int bit = 7; bit >= 0; --bit) {
        const bool isOwn = ((byte.ownBits >> bit) & 1) != 0;
        if (isOwn == isInBrackets) {
            text += ' ';
        } else {
            text += isOwn ? '[' : ']';
        }
        isInBrackets = isOwn;
        text += byte.value ? static_cast<char>('0' + ((*byte.value >> bit) & 1)) : '?';
    }
    text += isInBrackets ? ']' : ' ';
    return text;
}

} // namespace

std::string assemblyOf(const ProbedComponent& component) {
    if (!component.value) {
        return fmt::format("{} is missing", nameOf(component.component));
    }
    return fmt::format("{} = {} = {} = {}", nameOf(component.component), component.binary(), component.hex(),
                       *component.value);
}

std::string describe(const Colorimetry& colorimetry, const Format& format) {
    const auto mark = [](const auto& stated) { return stated ? "" : " (assumed)"; };
    if (format.model() == ColourModel::Hsv) {
        return fmt::format("hue {}{}", choiceFor(hueRangeChoices, colorimetry.hueRangeInUse()).label,
                           mark(colorimetry.hueRange));
    }
    std::string range = fmt::format("{} range{}", choiceFor(rangeChoices, colorimetry.rangeInUse(format)).word,
                                    mark(colorimetry.range));
    if (format.model() != ColourModel::Yuv) {
        return range;
    }
    return fmt::format("{}{}, {}", choiceFor(matrixChoices, colorimetry.matrixInUse()).label, mark(colorimetry.matrix),
                       range);
}

std::string probeText(const Probe& probe, const FrameView& view) {
    std::vector<std::string> lines = {
        fmt::format("Pixel {},{} of {} {}", probe.x, probe.y, toText(view.size()), view.format().name)};
    for (const ProbedGroup& group : probe.groups) {
        lines.emplace_back(probe.groups.size() > 1 ? fmt::format("\nPlane {}", group.plane + 1) : "");
        const std::size_t width = std::to_string(group.bytes.back().position).size();
        for (const ProbedByte& byte : group.bytes) {
            lines.push_back(fmt::format("byte {:>{}}  {}  {}  {}", byte.position, width,
                                        byte.value ? fmt::format("0x{:02X}", *byte.value) : "  ??", bitsText(byte),
                                        runsText(byte.roles)));
        }
    }
    lines.emplace_back();
    for (const ProbedComponent& component : probe.components) {
        lines.push_back(assemblyOf(component));
    }
    if (const auto& rgb = probe.rgb) {
        lines.push_back(fmt::format("Shown as RGB {0}, {1}, {2} (#{0:02X}{1:02X}{2:02X}), with {3}", (*rgb)[0],
                                    (*rgb)[1], (*rgb)[2], describe(view.colorimetry(), view.format())));
    }
    lines.insert(lines.end(), probe.notes.begin(), probe.notes.end());
    return joined(lines, "\n");
}

} // namespace framescope
