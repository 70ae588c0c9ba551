#include "core/format/rows.hpp"

#include "core/base/text.hpp"

namespace framescope::rows {

std::string clauseFor(Subsampling chroma) {
    return chroma.across * chroma.down == 1 ? "" : fmt::format(" subsampled({}x{})", chroma.across, chroma.down);
}

std::string twoPlanes(const std::string& luma, const std::string& chromaPlane, Subsampling chroma) {
    return luma + " + " + chromaPlane + clauseFor(chroma);
}

std::string SampleWord::plane(std::string_view components) const {
    const int wordBits = depth <= 8 ? 8 : 16;
    std::vector<std::string> fields;
    for (const std::string_view component : split(components, " ")) {
        const bool hasPadding = depth < wordBits && component != "x";
        const std::string sample = fmt::format("{}:{}", component, hasPadding ? depth : wordBits);
        if (!hasPadding) {
            fields.push_back(sample);
        } else if (isAtTop) {
            fields.push_back(fmt::format("{} 0:{}", sample, wordBits - depth));
        } else {
            fields.push_back(fmt::format("0:{} {}", wordBits - depth, sample));
        }
    }
    const std::string_view words = isBigEndian ? "be16" : "le16";
    return fmt::format("{}({})", wordBits == 8 ? "bytes" : words, joined(fields, " "));
}

std::string SampleWord::planes(std::string_view components, Subsampling chroma) const {
    std::vector<std::string> texts;
    for (const std::string_view component : split(components, " ")) {
        texts.push_back(plane(component) + (component.starts_with('C') ? clauseFor(chroma) : ""));
    }
    return joined(texts, " + ");
}

std::string withMosaic(const std::string& luma, std::string_view order) {
    return fmt::format("{} mosaic({})", luma, order);
}

} // namespace framescope::rows
