#include "core/input/series.hpp"

#include "core/base/text.hpp"
#include "core/input/file_name.hpp"

#include <map>

namespace framescope {
namespace {

constexpr std::string_view decimalDigits = "0123456789";

struct NumberedName {
    std::string before;
    std::string digits;
    std::string after;

    [[nodiscard]] std::int64_t number() const { return parseInteger(digits).value_or(0); }
    [[nodiscard]] bool isPadded() const { return digits.size() > 1 && digits[0] == '0'; }

    /// The number of a name that differs in nothing else.
    [[nodiscard]] std::optional<std::int64_t> numberIn(std::string_view name) const {
        if (name.size() <= before.size() + after.size() || !name.starts_with(before) || !name.ends_with(after)) {
            return std::nullopt;
        }
        name = name.substr(before.size(), name.size() - before.size() - after.size());
        const bool fits = name.size() == digits.size() || (name.size() > digits.size() && name[0] != '0');
        if (!fits || name.find_first_not_of(decimalDigits) != std::string_view::npos) {
            return std::nullopt;
        }
        return parseInteger(name);
    }
};

/// Whether the number could count frames. A date or a time is too long to.
bool mayBeCounter(const NumberedName& name) {
    constexpr std::size_t longestUnpadded = 5;
    constexpr std::size_t longestPadded = 12;
    if (name.isPadded()) {
        return name.digits.size() <= longestPadded;
    }
    // Without zeros in front it could be anything, as in gain_1 and gain_2, unless the word before it says.
    const std::string stem = upperCase(name.before.substr(0, name.before.find_last_not_of("_-. #") + 1));
    const auto endsStem = [&](std::string_view word) { return stem.ends_with(word); };
    const bool countsFrames =
        stem.empty() || std::ranges::any_of(split("FRAME FRM IMAGE IMG PIC CAP CAPTURE SEQ", " "), endsStem);
    return countsFrames && name.digits.size() <= longestUnpadded;
}

/// Splits the name at its last counter. A number whose change would change the layout, such as a height, is none.
std::optional<NumberedName> numberedName(const std::string& name) {
    const ReadOptions layout = readName(name).options;
    std::size_t end = name.find_last_of(decimalDigits);
    while (end != std::string::npos) {
        const std::size_t start = name.find_last_not_of(decimalDigits, end) + 1;
        NumberedName parts{.before = name.substr(0, start),
                           .digits = name.substr(start, end + 1 - start),
                           .after = name.substr(end + 1)};
        if (mayBeCounter(parts) && readName(parts.before + "000001" + parts.after).options == layout) {
            return parts;
        }
        end = parts.before.find_last_of(decimalDigits);
    }
    return std::nullopt;
}

std::int64_t lengthOfFile(const Path& path) {
    std::error_code problem;
    const std::uintmax_t length = std::filesystem::file_size(path, problem);
    return problem ? 0 : static_cast<std::int64_t>(length);
}

/// The first file and the later ones, by their numbers.
std::map<std::int64_t, Path> filesNumberedFrom(const Path& first, const NumberedName& name) {
    std::map<std::int64_t, Path> files = {{name.number(), first}};
    std::error_code problem;
    using Entries = std::filesystem::directory_iterator;
    for (Entries entry(first.has_parent_path() ? first.parent_path() : ".", problem); entry != Entries();
         entry.increment(problem)) {
        const std::optional<std::int64_t> number = name.numberIn(entry->path().filename().string());
        // A link that leads nowhere is a frame that cannot be read.
        if (number > name.number() && (entry->is_regular_file(problem) || !entry->exists(problem))) {
            files[*number] = first.parent_path() / entry->path().filename();
        }
    }
    return files;
}

/// Zeros in front mark a counter, which skips where frames were dropped.
Series countedSeries(const std::map<std::int64_t, Path>& files) {
    Series series;
    std::int64_t missing = 0;
    std::int64_t firstMissing = 0;
    std::int64_t expected = files.begin()->first;
    for (const auto& [number, path] : files) {
        if (number != expected && missing == 0) {
            firstMissing = expected;
        }
        missing += number - expected;
        expected = number + 1;
        series.paths.push_back(path);
    }
    if (missing != 0) {
        series.note = fmt::format("Its series skips {}, from number {} on. Frames are counted without them.",
                                  counted(missing, "number"), firstMissing);
    }
    return series;
}

/// Other numbers could tell different pictures apart, so they must run on, in files of one length. A file of another
/// length is a damaged frame if it is empty, if a usual one follows it, or if it is the short last of several.
Series runningSeries(const std::map<std::int64_t, Path>& files) {
    std::vector<Path> run;
    std::vector<std::int64_t> lengths;
    for (const auto& [number, path] : files) {
        if (number != files.begin()->first + std::ssize(run)) {
            break;
        }
        run.push_back(path);
        lengths.push_back(lengthOfFile(path));
    }
    const auto firstFilled = std::ranges::find_if(lengths, [](std::int64_t length) { return length != 0; });
    const std::int64_t usual = firstFilled != lengths.end() ? *firstFilled : 0;
    const bool isRegular = std::ranges::count(lengths, usual) >= 2;
    const auto isSound = [&](std::int64_t length) {
        return length == usual || length == 0 || (isRegular && length < usual);
    };
    while (!isSound(lengths[run.size() - 1])) {
        run.pop_back();
    }
    Series series{.paths = run};
    if (run.size() < files.size()) {
        const Path& next = std::next(files.begin(), std::ssize(run))->second;
        series.note =
            fmt::format("{} is not taken as part of its series, since {}.", inQuotes(next.filename().string()),
                        run.size() < lengths.size() ? "its length differs" : "a number before it is missing");
    }
    return series;
}

} // namespace

Series seriesFrom(const Path& first) {
    const std::optional<NumberedName> name = numberedName(first.filename().string());
    if (!name) {
        return {.paths = {first}};
    }
    const std::map<std::int64_t, Path> files = filesNumberedFrom(first, *name);
    return name->isPadded() ? countedSeries(files) : runningSeries(files);
}

bool areOfOneSeries(const Path& a, const Path& b) {
    const auto includes = [](const Path& first, const Path& other) {
        return std::ranges::any_of(seriesFrom(first).paths, [&](const Path& each) {
            std::error_code ignored;
            return each.filename() == other.filename() && equivalent(each, other, ignored);
        });
    };
    return includes(a, b) || includes(b, a);
}

} // namespace framescope
