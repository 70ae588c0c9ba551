#include "core/open/open.hpp"

#include "core/capture/remote/connections.hpp"
#include "core/input/pattern.hpp"
#include "core/input/pictures/picture.hpp"
#include "core/input/remote_address.hpp"
#include "core/input/series_clip.hpp"
#include "core/open/unwrapping.hpp"
#include "core/store/sidecar.hpp"

#include <algorithm>

namespace framescope {
namespace {

ClipInfo describeRecording(const Sidecar& sidecar, std::int64_t fileSize) {
    ClipInfo info{.kind = ClipInfo::Kind::Recording,
                  .stated = sidecar.options,
                  .origin = "Raw file, described by its sidecar",
                  .framesPerSecond = sidecar.framesPerSecond};
    if (sidecar.device) {
        info.origin =
            fmt::format("Recorded from {} ({})", printable(sidecar.device->card), printable(sidecar.device->path));
    }
    if (sidecar.options.format == nullptr && sidecar.fourcc != 0) {
        info.warnings.push_back(
            fmt::format("It was recorded as {}, which framescope cannot read. Its bytes can be read as another format.",
                        inQuotes(fourccLabel(sidecar.fourcc))));
    }
    if (!sidecar.frames.empty()) {
        info.stated.frameSize.reset();
        const std::int64_t described = sidecar.frames.back().end();
        const std::int64_t longest = std::ranges::max(sidecar.frames, {}, &FrameRecord::length).length;
        const std::string mismatch = fmt::format("The sidecar describes {} bytes, but the file has {}. If the file was "
                                                 "written again since, remove the sidecar.",
                                                 described, fileSize);
        // A recorder that was killed may have written a frame more than it recorded.
        if (fileSize < described) {
            info.omissions.push_back(mismatch);
        } else if (fileSize > described + (2 * longest)) {
            info.warnings.push_back(mismatch);
        }
    }
    return info;
}

Result<std::optional<Sidecar>> sidecarBeside(const std::string& source) {
    if (!isRemote(source)) {
        return loadSidecar(source);
    }
    const Result<File> file = openFileAnywhere(sidecarPathOf(source));
    if (!file && file.error().code == ErrorCode::NotFound) {
        return std::nullopt;
    }
    return file.and_then(&readSidecar);
}

Result<std::shared_ptr<const Clip>> openOneFile(const SourceRequest& request) {
    FS_TRY(file, openFileAnywhere(request.source));
    ClipInfo info{.origin = "Raw file"};
    if (request.forceRaw) {
        return openAsRaw(std::move(file), request, info);
    }
    Result<std::optional<Sidecar>> sidecar = sidecarBeside(request.source);
    if (!sidecar) {
        info.sidecarProblem = sidecar.error();
    } else if (std::optional<Sidecar>& found = *sidecar) {
        info = describeRecording(*found, file.size());
        // A recorder lists its frames. A sidecar that does not may have been written for text or gzip data.
        if (!found->frames.empty()) {
            return openAsRaw(std::move(file), request, info, std::move(found->frames));
        }
    }
    return openByContent(std::move(file), request, info);
}

Result<std::shared_ptr<const Clip>> openContent(const SourceRequest& request) {
    FS_TRY(file, request.content->duplicate());
    const ClipInfo info{.origin = "Raw file", .isCutOff = request.isCutOff};
    if (request.forceRaw) {
        return openAsRaw(std::move(file), request, info);
    }
    FS_TRY(clip, openByContent(std::move(file), request, info));
    if (request.isPasted && !clip->info().isUnpacked) {
        return fail(ErrorCode::BadArgument, "The pasted text holds no hex dump, list of numbers or C array, and no "
                                            "output of v4l2-ctl. Copy it again.");
    }
    return clip;
}

/// A recording, a container or a picture is whole in itself.
bool mayStartSeries(const Clip& clip) {
    return clip.info().kind == ClipInfo::Kind::RawFile && !clip.info().marksFrames;
}

Result<std::shared_ptr<const Clip>> openFiles(const SourceRequest& request) {
    FS_TRY(first, openOneFile(request));
    if (request.isSingle || isRemote(request.source) || !mayStartSeries(*first)) {
        return first;
    }
    const FileOpener open = [request](const Path& path) {
        SourceRequest other = request;
        other.source = path;
        return openOneFile(other);
    };
    Series series = seriesFrom(request.source);
    // A driver that fails often does so on its first frames, and an empty file cannot stand for the rest.
    const auto filled = std::ranges::find_if(series.paths, [](const Path& path) {
        std::error_code problem;
        return std::filesystem::file_size(path, problem) != 0 && !problem;
    });
    if (filled == series.paths.begin() || filled == series.paths.end()) {
        return joinSeries(std::move(series), 0, first, open);
    }
    FS_TRY(model, open(*filled));
    if (!mayStartSeries(*model)) {
        return first;
    }
    const auto modelIndex = static_cast<std::size_t>(filled - series.paths.begin());
    return joinSeries(std::move(series), modelIndex, model, open);
}

} // namespace

Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request) {
    if (request.content) {
        return openContent(request);
    }
    if (!request.source.starts_with(patternPrefix)) {
        return openFiles(request);
    }
    FS_TRY(pattern, parsePattern(request.source));
    return openPattern(pattern, request.options);
}

bool keepsOwnLayoutBesideAnother(const SourceRequest& request, const SourceRequest& other) {
    const auto isPicture = [](const SourceRequest& each) { return !each.forceRaw && isNamedLikePicture(each.source); };
    return isPicture(request) && !isPicture(other);
}

} // namespace framescope
