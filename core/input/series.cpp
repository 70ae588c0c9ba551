#include "core/input/series.hpp"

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
        return fits && name.find_first_not_of(decimalDigits) == std::string_view::npos ? parseInteger(name)
                                                                                       : std::nullopt;
    }
};

/// The last number that is no part of the layout, and too short for a date or a time.
std::optional<NumberedName> numberedName(const std::string& name) {
    constexpr std::size_t longestUnpadded = 5;
    constexpr std::size_t longestPadded = 12;
    const ReadOptions layout = readName(name).options;
    for (std::size_t end = name.find_last_of(decimalDigits); end != std::string::npos;) {
        const std::size_t start = name.find_last_not_of(decimalDigits, end) + 1;
        NumberedName parts{name.substr(0, start), name.substr(start, end + 1 - start), name.substr(end + 1)};
        // Without zeros in front it could be anything, such as gain_1 and gain_2, unless the word before it says.
        const std::string stem = upperCase(parts.before.substr(0, parts.before.find_last_not_of("_-. #") + 1));
        const bool countsFrames =
            stem.empty() || std::ranges::any_of(split("FRAME FRM IMAGE IMG PIC CAP CAPTURE SEQ", " "),
                                                [&](std::string_view word) { return stem.ends_with(word); });
        const bool isCounter = parts.isPadded() ? parts.digits.size() <= longestPadded
                                                : countsFrames && parts.digits.size() <= longestUnpadded;
        if (isCounter && readName(parts.before + "000001" + parts.after).options == layout) {
            return parts;
        }
        end = start == 0 ? std::string::npos : name.find_last_of(decimalDigits, start - 1);
    }
    return std::nullopt;
}

class SeriesClip final : public Clip {
public:
    SeriesClip(std::shared_ptr<const Clip> first, std::vector<Path> paths, FileOpener open)
        : m_first(std::move(first)), m_paths(std::move(paths)), m_open(std::move(open)), m_info(m_first->info()) {
        m_info.files = std::ssize(m_paths);
        m_info.origin = fmt::format("A series of {} files, up to {}. The first: {}", m_paths.size(),
                                    inQuotes(m_paths.back().filename().string()), m_info.origin);
    }

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& layout) const override {
        return m_first->frameCount(layout).map([&](std::int64_t each) { return each * std::ssize(m_paths); });
    }
    [[nodiscard]] std::optional<std::int64_t> lengthCutBy(const Layout& layout) const override {
        return m_first->lengthCutBy(layout);
    }
    [[nodiscard]] std::optional<ByteSource> bytes() const override { return m_first->bytes(); }

private:
    [[nodiscard]] Result<Frame> readFrame(std::int64_t index, const Layout& layout) const override {
        FS_TRY(each, m_first->frameCount(layout));
        const Path& path = m_paths[index / each];
        FS_TRY(clip, index < each ? m_first : m_open(path));
        FS_TRY(count, clip->frameCount(layout));
        if (count != each || clip->info().stated != m_info.stated) {
            return fail(ErrorCode::Corrupt,
                        "{} differs from the first of its series in its layout or its number of frames. Open it alone.",
                        inQuotes(path.string()));
        }
        return clip->read(index % each, layout);
    }

    std::shared_ptr<const Clip> m_first;
    std::vector<Path> m_paths;
    FileOpener m_open;
    ClipInfo m_info;
};

} // namespace

std::vector<Path> seriesFrom(const Path& first) {
    const std::optional<NumberedName> name = numberedName(first.filename().string());
    std::map<std::int64_t, Path> later;
    std::error_code problem;
    using Entries = std::filesystem::directory_iterator;
    for (Entries entry = name ? Entries(first.has_parent_path() ? first.parent_path() : ".", problem) : Entries();
         entry != Entries(); entry.increment(problem)) {
        const std::optional<std::int64_t> number = name->numberIn(entry->path().filename().string());
        if (number > name->number() && entry->is_regular_file(problem)) {
            later[*number] = first.parent_path() / entry->path().filename();
        }
    }
    std::vector<Path> paths = {first};
    for (const auto& [number, path] : later) {
        // Zeros in front mark a counter, which skips where frames were dropped. Other numbers must run on, in files
        // alike.
        const bool runsOn =
            number == name->number() + std::ssize(paths) && file_size(path, problem) == file_size(first, problem);
        if (!name->isPadded() && !runsOn) {
            break;
        }
        paths.push_back(path);
    }
    return paths;
}

bool areOfOneSeries(const Path& a, const Path& b) {
    const auto includes = [](const Path& first, const Path& other) {
        return std::ranges::any_of(seriesFrom(first), [&](const Path& each) {
            std::error_code ignored;
            return each.filename() == other.filename() && equivalent(each, other, ignored);
        });
    };
    return includes(a, b) || includes(b, a);
}

std::shared_ptr<const Clip> joinSeries(std::shared_ptr<const Clip> first, std::vector<Path> paths, FileOpener open) {
    return paths.size() > 1 ? std::make_shared<const SeriesClip>(std::move(first), std::move(paths), std::move(open))
                            : first;
}

} // namespace framescope
