#pragma once

#include "app/output.hpp"
#include "core/format/aliases.hpp"
#include "core/format/table.hpp"

namespace framescope::app {

inline Json fourccJson(std::string_view name, std::uint32_t fourcc) {
    return {{"name", name}, {"fourcc", fourccCharacters(fourcc)}, {"big_endian", (fourcc & bigEndianFourccBit) != 0}};
}

inline Json formatJson(const Format& format) {
    Json json = fourccJson(format.name, format.fourcc);
    json["family"] = choiceFor(familyChoices, format.family).word;
    if (!format.isCompressed()) {
        json["notation"] = format.notation;
        json["bits_per_pixel"] = format.bitsPerPixel();
        json["names"] = Json::object();
        for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
            if (const std::string_view alias = aliasOf(format, ecosystem.value); !alias.empty()) {
                json["names"][std::string(ecosystem.word)] = alias;
            }
        }
        json["plane_count"] = format.planeCount;
        for (const Component component : format.namedComponents()) {
            json["depths"][std::string(nameOf(component))] = format.depthOf(component);
        }
    }
    return json;
}

} // namespace framescope::app
