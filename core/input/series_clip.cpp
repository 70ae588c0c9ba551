#include "core/input/series_clip.hpp"

#include "core/base/numbers.hpp"

#include <algorithm>
#include <mutex>

namespace framescope {
namespace {

class SeriesClip final : public Clip {
public:
    SeriesClip(Series series, std::size_t modelIndex, std::shared_ptr<const Clip> model, FileOpener open)
        : m_paths(std::move(series.paths)), m_modelIndex(modelIndex), m_model(std::move(model)),
          m_open(std::move(open)), m_info(m_model->info()) {
        m_info.files = std::ssize(m_paths);
        if (m_paths.size() > 1) {
            m_info.origin = fmt::format("A series of {} files, up to {}. The first: {}", m_paths.size(),
                                        inQuotes(m_paths.back().filename().string()), m_info.origin);
        }
        if (!series.note.empty()) {
            m_info.notes.push_back(series.note);
        }
        for (const Path& path : m_paths) {
            std::error_code problem;
            const std::uintmax_t length = std::filesystem::file_size(path, problem);
            m_lengths.push_back(problem ? 0 : static_cast<std::int64_t>(length));
        }
    }

    [[nodiscard]] const ClipInfo& info() const override { return m_info; }
    [[nodiscard]] Result<std::int64_t> frameCount(const Layout& layout) const override {
        FS_TRY(ends, frameEnds(layout));
        return ends->back();
    }
    [[nodiscard]] Result<std::int64_t> framesInFirstFile(const Layout& layout) const override {
        FS_TRY(ends, frameEnds(layout));
        return ends->front();
    }
    [[nodiscard]] std::optional<Path> fileOf(std::int64_t index, const Layout& layout) const override {
        const Result<Place> place = placeOf(index, layout);
        return place ? std::optional(m_paths[place->file]) : std::nullopt;
    }
    [[nodiscard]] std::optional<std::int64_t> lengthCutBy(const Layout& layout) const override {
        return m_model->lengthCutBy(layout);
    }
    [[nodiscard]] std::vector<std::string> omissionsUnder(const Layout& layout) const override {
        return m_model->omissionsUnder(layout);
    }
    [[nodiscard]] std::optional<ByteSource> bytes() const override { return m_model->bytes(); }

private:
    /// For each file, the number of the frame after its last.
    using FrameEnds = std::shared_ptr<const std::vector<std::int64_t>>;

    struct Place {
        std::size_t file = 0;
        std::int64_t frame = 0;  ///< Within the file.
        std::int64_t frames = 0; ///< That the file is taken to hold.
    };

    /// A plain file's length gives its frames. Any other would have to be opened, so it is taken to be like the model.
    [[nodiscard]] Result<FrameEnds> frameEnds(const Layout& layout) const {
        const std::scoped_lock lock(m_mutex);
        if (m_ends && layout == m_countedLayout) {
            return m_ends;
        }
        FS_TRY(geometry, measure(layout));
        FS_TRY(inModel, m_model->frameCount(layout));
        const bool isPlain = m_model->lengthCutBy(layout) && !m_info.isUnpacked;
        std::vector<std::int64_t> ends;
        std::int64_t end = 0;
        for (const std::int64_t length : m_lengths) {
            const std::int64_t frames = isPlain ? divideUp(length - layout.offset, geometry.frameBytes) : inModel;
            end += std::max<std::int64_t>(frames, 1);
            ends.push_back(end);
        }
        m_ends = std::make_shared<const std::vector<std::int64_t>>(std::move(ends));
        m_countedLayout = layout;
        return m_ends;
    }

    [[nodiscard]] Result<Place> placeOf(std::int64_t index, const Layout& layout) const {
        FS_TRY(ends, frameEnds(layout));
        const auto end = std::ranges::upper_bound(*ends, index);
        if (end == ends->end()) {
            return fail(noSuchFrame(index, ends->back()));
        }
        const std::int64_t start = end == ends->begin() ? 0 : *std::prev(end);
        return Place{static_cast<std::size_t>(end - ends->begin()), index - start, *end - start};
    }

    [[nodiscard]] Result<Frame> readFromFile(const Place& place, const Layout& layout) const {
        const std::string name = inQuotes(m_paths[place.file].string());
        FS_TRY(clip, place.file == m_modelIndex ? m_model : m_open(m_paths[place.file]));
        FS_TRY(count, clip->frameCount(layout));
        const ClipInfo& its = clip->info();
        if (its.stated != m_info.stated || its.kind != m_info.kind) {
            return fail(ErrorCode::Corrupt, "{} differs from the first of its series in its layout. Open it alone.",
                        name);
        }
        if (place.frame >= count) {
            return fail(ErrorCode::Corrupt, "{} has only {}, unlike the first of its series.", name,
                        counted(count, "frame"));
        }
        FS_TRY(frame, clip->read(place.frame, layout));
        // Only the model's warnings have been shown.
        std::vector<std::string> problems;
        if (place.file != m_modelIndex) {
            problems = clip->omissionsUnder(layout);
            if (m_info.warnings.empty()) {
                std::ranges::copy(its.warnings, std::back_inserter(problems));
            }
        }
        if (count > place.frames && place.frame + 1 == place.frames) {
            problems.push_back(
                fmt::format("It has {} more than the first of its series, which are left out. Open it alone.",
                            counted(count - place.frames, "frame")));
        }
        if (!problems.empty() && frame.damage.empty()) {
            frame.damage = fmt::format("{}: {}", name, joined(problems, " "));
        }
        return std::move(frame);
    }

    [[nodiscard]] Result<Frame> readFrame(std::int64_t index, const Layout& layout) const override {
        FS_TRY(place, placeOf(index, layout));
        Result<Frame> frame = readFromFile(place, layout);
        return frame ? std::move(*frame) : Frame::unreadable(frame.error().message);
    }

    std::vector<Path> m_paths;
    std::vector<std::int64_t> m_lengths;
    std::size_t m_modelIndex;
    std::shared_ptr<const Clip> m_model;
    FileOpener m_open;
    ClipInfo m_info;
    mutable std::mutex m_mutex;
    mutable FrameEnds m_ends;
    mutable Layout m_countedLayout;
};

} // namespace

std::shared_ptr<const Clip> joinSeries(Series series, std::size_t modelIndex, std::shared_ptr<const Clip> model,
                                       FileOpener open) {
    if (series.paths.size() == 1 && series.note.empty()) {
        return model;
    }
    return std::make_shared<const SeriesClip>(std::move(series), modelIndex, std::move(model), std::move(open));
}

} // namespace framescope
