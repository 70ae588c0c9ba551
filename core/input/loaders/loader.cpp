#include "core/input/loaders/loader.hpp"

namespace framescope::loaders {

std::int64_t LoaderInput::frameBytes() const {
    return known.geometry().map([](const Geometry& geometry) { return geometry.frameBytes; }).value_or(0);
}

bool LoaderInput::fitsAsRaw() const {
    const std::int64_t frame = frameBytes();
    const std::int64_t length = file->size() - known.offset.value_or(0);
    return frame != 0 && length > 0 && length % frame == 0;
}

tl::unexpected<Error> LoaderInput::refuse(std::string_view kind, const Error& problem) const {
    return fail(problem.code,
                "{} is {}, but {} To take its bytes as they are, use --raw, or Read as raw bytes in the File menu.",
                inQuotes(file->path().string()), kind, problem.message);
}

} // namespace framescope::loaders
