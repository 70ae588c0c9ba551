#include "core/capture/media/colour_words.hpp"

#include "core/base/text.hpp"

#include <algorithm>

namespace framescope {
namespace {

struct ColourProperty {
    std::string_view key;
    std::uint32_t ColourCodes::* member;
    /// The word for each of the kernel's values, from 0. A dash stands for one that has none.
    std::string_view words;
};

constexpr std::array<ColourProperty, 4> colourProperties = {{
    {"colorspace", &ColourCodes::colourSpace,
     "default smpte170m smpte240m rec709 - 470m 470bg jpeg srgb oprgb bt2020 raw dcip3"},
    {"xfer", &ColourCodes::transfer, "default 709 srgb oprgb smpte240m none dcip3 smpte2084"},
    {"ycbcr", &ColourCodes::encoding, "default 601 709 xv601 xv709 - bt2020 bt2020c smpte240m"},
    {"quantization", &ColourCodes::quantization, "default full-range lim-range"},
}};

std::string_view wordFor(const ColourProperty& property, const ColourCodes& colour) {
    const std::vector<std::string_view> words = split(property.words, " ");
    const std::uint32_t value = colour.*property.member;
    return value < words.size() && words[value] != "-" ? words[value] : words.front();
}

} // namespace

bool setColourProperty(ColourCodes& colour, std::string_view key, std::string_view word) {
    const auto* property = std::ranges::find(colourProperties, key, &ColourProperty::key);
    if (property == colourProperties.end()) {
        return false;
    }
    // opRGB was called Adobe RGB until 2018, and sYCC is the encoding of BT.601.
    if (equalIgnoringCase(word, "adobergb")) {
        word = "oprgb";
    } else if (equalIgnoringCase(word, "sycc")) {
        word = "601";
    }
    const std::vector<std::string_view> words = split(property->words, " ");
    const auto found =
        std::ranges::find_if(words, [&](std::string_view known) { return equalIgnoringCase(known, word); });
    if (found == words.end()) {
        return word == "unknown";
    }
    colour.*property->member = static_cast<std::uint32_t>(found - words.begin());
    return true;
}

std::string padColourWords(const ColourCodes& colour) {
    std::vector<std::string> parts;
    for (const ColourProperty& property : colourProperties) {
        if (const std::string_view word = wordFor(property, colour); word != "default") {
            parts.push_back(fmt::format("{}:{}", property.key, word));
        }
    }
    return joined(parts, " ");
}

std::vector<std::string> nodeColourWords(const ColourCodes& colour) {
    std::vector<std::string> parts;
    for (const ColourProperty& property : colourProperties) {
        const std::string_view word = wordFor(property, colour);
        // v4l2-ctl has no word for these two colour spaces.
        if (property.key != "colorspace" || (word != "default" && word != "raw")) {
            parts.push_back(fmt::format("{}={}", property.key, word));
        }
    }
    return parts;
}

} // namespace framescope
