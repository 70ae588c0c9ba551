#include "core/format/typed_formats.hpp"

#include "core/base/text.hpp"
#include "core/format/aliases.hpp"
#include "core/format/notation.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <map>
#include <mutex>

namespace framescope {
namespace {

struct TypedFormats {
    std::mutex mutex;
    /// By name and notation, which the formats point into. A map never moves what it holds.
    std::map<std::pair<std::string, std::string>, Format> all;
    std::map<std::string, const Format*> offered; ///< By name, in upper case.
};

TypedFormats& typedFormats() {
    static TypedFormats formats;
    return formats;
}

std::string onOneLine(std::string_view notation) {
    std::vector<std::string> words;
    for (const std::string_view word : split(notation, " \t\r\n")) {
        if (!word.empty()) {
            words.emplace_back(word);
        }
    }
    return joined(words, " ");
}

bool meansTheSame(const Format& a, const Format& b) {
    const auto haveSameWords = [](const Plane& first, const Plane& second) {
        return first.wordBytes == second.wordBytes && first.bigEndian == second.bigEndian;
    };
    return sameLayout(a, b) && std::ranges::equal(a.planes(), b.planes(), haveSameWords) && a.storage == b.storage &&
           a.alphaMeaning == b.alphaMeaning && a.isFullRange == b.isFullRange;
}

} // namespace

Result<const Format*> typedFormat(std::string_view notation, std::string_view name) {
    FS_TRY(format, parseNotation(notation));
    if (name.empty()) {
        const auto known =
            std::ranges::find_if(allFormats(), [&](const Format& each) { return meansTheSame(each, format); });
        if (known != allFormats().end()) {
            return &*known;
        }
    }
    const std::string text = onOneLine(notation);
    TypedFormats& formats = typedFormats();
    const std::scoped_lock lock(formats.mutex);
    const auto [entry, isNew] = formats.all.try_emplace({name.empty() ? text : std::string(name), text}, format);
    if (isNew) {
        entry->second.name = entry->first.first;
        entry->second.notation = entry->first.second;
    }
    return &entry->second;
}

const Format& withFilter(const Format& mosaic, std::string_view filter) {
    constexpr std::string_view clause = "mosaic(";
    std::string notation(mosaic.notation);
    const std::size_t start = notation.find(clause) + clause.size();
    notation.replace(start, notation.find(')', start) - start, filter);
    return *typedFormat(notation).value_or(&mosaic);
}

bool isTyped(const Format& format) {
    TypedFormats& formats = typedFormats();
    const std::scoped_lock lock(formats.mutex);
    return formats.all.contains({std::string(format.name), std::string(format.notation)});
}

void offerByName(const Format& typed) {
    const std::scoped_lock lock(typedFormats().mutex);
    typedFormats().offered[upperCase(typed.name)] = &typed;
}

void withdrawName(std::string_view name) {
    const std::scoped_lock lock(typedFormats().mutex);
    typedFormats().offered.erase(upperCase(name));
}

std::vector<const Format*> usersFormats() {
    const std::scoped_lock lock(typedFormats().mutex);
    std::vector<const Format*> formats;
    for (const auto& [name, format] : typedFormats().offered) {
        formats.push_back(format);
    }
    return formats;
}

} // namespace framescope
