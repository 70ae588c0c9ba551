#include "core/source/open.hpp"

#include "core/source/file_clip.hpp"
#include "core/source/file_name.hpp"
#include "core/source/pattern.hpp"
#include "core/source/pictures/picture.hpp"
#include "core/source/sidecar.hpp"

#include <sys/stat.h>
#include <sys/sysmacros.h>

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
        if (fileSize < described || fileSize > described + (2 * longest)) {
            info.warnings.push_back(fmt::format("The sidecar describes {} bytes, but the file has {}. If the file was "
                                                "written again since, remove the sidecar.",
                                                described, fileSize));
        }
    }
    return info;
}

Result<std::shared_ptr<const Clip>> openFile(const SourceRequest& request) {
    const Path path = request.source;
    FS_TRY(file, File::open(path));
    ClipInfo info{.origin = "Raw file"};
    if (request.forceRaw) {
        return std::make_shared<const FileClip>(std::move(file), info);
    }
    Result<std::optional<Sidecar>> sidecar = loadSidecar(path);
    if (!sidecar) {
        info.sidecarProblem = sidecar.error();
    } else if (std::optional<Sidecar>& found = *sidecar) {
        info = describeRecording(*found, file.size());
        return std::make_shared<const FileClip>(std::move(file), info, std::move(found->frames));
    }

    // A raw frame can start with any bytes, so a signature alone does not outweigh a stated format.
    FS_TRY(start, file.read(0, pictureSignatureBytes));
    const bool formatIsStated = request.options.format != nullptr || optionsInName(path).format != nullptr;
    if (startsLikePicture(start) && (isNamedLikePicture(path) || !formatIsStated)) {
        return openPicture(std::move(file));
    }
    if (isNamedLikePicture(path) && request.options.format == nullptr && !start.empty()) {
        return fail(ErrorCode::Corrupt,
                    "{} is named like a picture, but is not PNG, binary PGM or PPM, TIFF or JPEG. "
                    "If it holds raw frames, give their format and size.",
                    inQuotes(request.source));
    }
    return std::make_shared<const FileClip>(std::move(file), info);
}

} // namespace

SourceKind kindOfSource(const std::string& source) {
    constexpr unsigned videoMajor = 81;
    if (source.starts_with(patternPrefix)) {
        return SourceKind::Pattern;
    }
    if (source == "-") {
        return SourceKind::Pipe;
    }
    struct stat status{};
    if (::stat(source.c_str(), &status) != 0) {
        return source.starts_with("/dev/video") || source.starts_with("/dev/v4l/") ? SourceKind::Device
                                                                                   : SourceKind::File;
    }
    if (S_ISCHR(status.st_mode)) {
        return major(status.st_rdev) == videoMajor ? SourceKind::Device : SourceKind::Pipe;
    }
    return S_ISFIFO(status.st_mode) ? SourceKind::Pipe : SourceKind::File;
}

Result<std::shared_ptr<const Clip>> openClip(const SourceRequest& request) {
    if (!request.source.starts_with(patternPrefix)) {
        return openFile(request);
    }
    FS_TRY(pattern, parsePattern(request.source));
    return openPattern(pattern, request.options);
}

ReadOptions optionsFor(const SourceRequest& request, const ClipInfo& info) {
    const bool nameMayTell =
        info.kind == ClipInfo::Kind::RawFile ||
        (info.kind == ClipInfo::Kind::Recording && (info.stated.format == nullptr || !info.stated.size));
    const ReadOptions inName = nameMayTell ? optionsInName(request.source) : ReadOptions{};
    return request.options.over(info.stated.over(inName));
}

} // namespace framescope
