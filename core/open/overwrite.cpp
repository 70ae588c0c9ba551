#include "core/open/overwrite.hpp"

#include "core/input/pictures/picture.hpp"
#include "core/input/series.hpp"
#include "core/store/output_file.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {
namespace {

std::vector<Path> filesOf(const SourceRequest& request) {
    const bool isWholeInItself =
        isNamedLikePicture(request.source) && !request.forceRaw && request.options.format == nullptr;
    if (request.isSingle || isWholeInItself) {
        return {request.source};
    }
    return seriesFrom(request.source).paths;
}

} // namespace

Status checkMayWrite(const Path& output, std::span<const SourceRequest> sources) {
    for (const SourceRequest& source : sources) {
        for (const Path& input : filesOf(source)) {
            FS_CHECK(checkNotSameFile(input, output));
            FS_CHECK(checkNotSameFile(sidecarPathOf(input), output));
            FS_CHECK(checkNotSameFile(input, sidecarPathOf(output)));
        }
    }
    return {};
}

} // namespace framescope
