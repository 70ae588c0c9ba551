#include "core/source/file_name.hpp"

#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"

#include <set>

namespace framescope {
namespace {

constexpr std::string_view nameSeparators = " _-.,+@()[]";

const Format* formatSpelt(std::string_view word) {
    const auto found = std::ranges::find(allFormats(), word, &Format::name);
    if (found != allFormats().end()) {
        return &*found;
    }
    // Of other projects' names, those with a digit and of some length are unlikely to be there by chance.
    constexpr std::size_t shortestAlias = 4;
    const bool isDistinctive =
        word.size() >= shortestAlias && word.find_first_of("0123456789") != std::string_view::npos;
    if (isDistinctive && !meaningsOf(word).empty() && !otherMeaningsOf(word)) {
        return findFormat(word).value_or(nullptr);
    }
    return word == "MJPEG" || word == "MJPG" ? &formatNamed("MJPEG") : nullptr;
}

} // namespace

ReadOptions optionsInName(const Path& path) {
    const std::string name = upperCase(path.filename().string());
    const std::vector<std::string_view> words = split(name, nameSeparators);
    std::set<const Format*> formats;
    std::set<std::pair<int, int>> sizes;
    for (std::size_t index = 0; index < words.size(); ++index) {
        // Some names hold a separator themselves, like Y16_BE.
        const Format* twoWords =
            index + 1 < words.size() ? formatSpelt(fmt::format("{}_{}", words[index], words[index + 1])) : nullptr;
        if (const Format* format = twoWords != nullptr ? twoWords : formatSpelt(words[index])) {
            formats.insert(format);
            index += twoWords != nullptr ? 1 : 0;
        } else if (const Result<Size> size = parseSize(words[index])) {
            sizes.emplace(size->width, size->height);
        }
    }
    return {.format = formats.size() == 1 ? *formats.begin() : nullptr,
            .size =
                sizes.size() == 1 ? std::optional(Size{sizes.begin()->first, sizes.begin()->second}) : std::nullopt};
}

} // namespace framescope
