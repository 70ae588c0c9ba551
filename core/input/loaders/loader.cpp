#include "core/input/loaders/loader.hpp"

#include "core/input/limits.hpp"

namespace framescope::loaders {

std::int64_t Offer::frameBytes() const {
    return known.geometry().map([](const Geometry& geometry) { return geometry.frameBytes; }).value_or(0);
}

bool Offer::fitsAsRaw() const {
    const std::int64_t frame = frameBytes();
    const std::int64_t length = file->size() - known.offset.value_or(0);
    return frame != 0 && length > 0 && length % frame == 0;
}

tl::unexpected<Error> Offer::refuse(std::string_view kind, const Error& problem) const {
    return fail(problem.code,
                "{} is {}, but {} To take its bytes as they are, use --raw, or Read as raw bytes in the File menu.",
                inQuotes(file->path().string()), kind, problem.message);
}

Status findMarkedFrames(const File& file, std::int64_t position,
                        const std::function<Result<std::optional<FrameRecord>>(std::int64_t)>& locate, Loaded& loaded) {
    for (const std::int64_t size = file.size(); position < size; position = loaded.records.back().end()) {
        FS_TRY(record, locate(position));
        if (!record) {
            loaded.info.warnings.push_back(
                fmt::format("Frame {} should start at byte {}, but its mark is not there. The last {} are left out.",
                            loaded.records.size(), position, counted(size - position, "byte")));
            break;
        }
        if (std::ssize(loaded.records) == mostMarkedFrames) {
            return fail(ErrorCode::Unsupported, "it has more frames than the limit of {}. Read it through a pipe.",
                        mostMarkedFrames);
        }
        loaded.records.push_back(std::move(*record));
    }
    return loaded.records.empty() ? fail(ErrorCode::Corrupt, "it holds no frame.") : Status();
}

} // namespace framescope::loaders
