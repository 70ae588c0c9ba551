#include "core/source/open.hpp"

#include "core/codec/jpeg.hpp"
#include "core/source/file_clip.hpp"
#include "core/source/file_name.hpp"
#include "core/source/loaders/loader.hpp"
#include "core/source/pattern.hpp"
#include "core/source/pictures/picture.hpp"
#include "core/source/series.hpp"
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

/// Fills in what the name adds to what the user and the file itself say.
void consultName(ClipInfo& info, const SourceRequest& request, const NameReading& name) {
    const ReadOptions sure = request.options.over(info.stated);
    if (info.kind != ClipInfo::Kind::RawFile && info.stated.format != nullptr && info.stated.size) {
        return;
    }
    info.named = name.options;
    if (sure.format == nullptr && !name.formatDoubt.empty()) {
        if (name.options.format != nullptr) {
            info.notes.push_back(name.formatDoubt);
        } else {
            info.nameDoubt = name.formatDoubt + " ";
        }
    }
    info.nameDoubt += !sure.size && !name.sizeDoubt.empty() ? name.sizeDoubt + " " : "";
}

/// A raw frame can start with any bytes, so a short signature does not outweigh a layout that fits the length.
Result<bool> isPicture(const loaders::Offer& offer, const SourceRequest& request, const Path& name) {
    const bool isStatedOtherwise = offer.known.format != nullptr && (offer.known.format->isCompressed() ||
                                                                     offer.fitsAsRaw() || startsLikeJpeg(offer.start));
    if (startsLikePicture(offer.start) && (isNamedLikePicture(name) || !isStatedOtherwise)) {
        return true;
    }
    if (isNamedLikePicture(name) && request.options.format == nullptr && !offer.start.empty()) {
        return fail(ErrorCode::Corrupt,
                    "{} is named like a picture, but is not PNG, PGM, PPM, TIFF or JPEG. If it holds raw frames, give "
                    "their format and size.",
                    inQuotes(request.source));
    }
    return false;
}

/// Takes off one layer of packing, or finds the frames.
Result<std::optional<loaders::Loaded>> loadLayer(const loaders::Offer& offer, std::span<loaders::Loader* const> tried) {
    for (loaders::Loader* load : tried) {
        if (auto loaded = load(offer); !loaded || *loaded) {
            return loaded;
        }
    }
    return std::nullopt;
}

void addLayer(ClipInfo& info, ClipInfo inner) {
    inner.origin += info.isUnpacked ? fmt::format(" (from {})", info.origin) : "";
    inner.warnings.insert(inner.warnings.begin(), info.warnings.begin(), info.warnings.end());
    inner.notes.insert(inner.notes.begin(), info.notes.begin(), info.notes.end());
    if (info.kind == ClipInfo::Kind::Recording && inner.kind == ClipInfo::Kind::RawFile) {
        inner.kind = info.kind;
        inner.stated = info.stated;
        inner.framesPerSecond = info.framesPerSecond;
    }
    inner.sidecarProblem = info.sidecarProblem;
    inner.isUnpacked = info.isUnpacked;
    info = std::move(inner);
}

/// `info` has what is known before the content is looked at.
Result<std::shared_ptr<const Clip>> openContent(File file, const SourceRequest& request, ClipInfo info) {
    using namespace loaders;
    // gzip may hold any of the others, and text may hold a picture or padded rows.
    static constexpr std::array<Loader*, 1> packings = {&loadGzip};
    static constexpr std::array<Loader*, 4> contents = {&loadY4m, &loadStreamDump, &loadNpy, &loadText};
    static constexpr std::array<Loader*, 1> paddings = {&loadGstreamerRows};
    Path name = request.source;
    std::vector<FrameRecord> records;
    for (const std::span<Loader* const> layer :
         std::to_array<std::span<Loader* const>>({packings, contents, paddings})) {
        if (layer.front() == &loadGstreamerRows && info.kind == ClipInfo::Kind::Recording) {
            break;
        }
        FS_TRY(start, file.read(0, startBytes));
        const Offer offer{&file, start, request.options.over(info.stated.over(readName(name, file.size()).options)),
                          request.radix};
        FS_TRY(holdsPicture, layer.front() == &loadGzip || info.kind == ClipInfo::Kind::Recording
                                 ? Result<bool>(false)
                                 : isPicture(offer, request, name));
        if (holdsPicture) {
            return openPicture(std::move(file), info.isUnpacked);
        }
        FS_TRY(loaded, loadLayer(offer, layer));
        if (!loaded) {
            continue;
        }
        addLayer(info, std::move(loaded->info));
        records = std::move(loaded->records);
        if (loaded->unpacked) {
            file = std::move(*loaded->unpacked);
            info.isUnpacked = true;
            name = equalIgnoringCase(name.extension().string(), ".gz") ? name.stem() : name;
        }
        if (info.marksFrames || info.kind == ClipInfo::Kind::Container) {
            break;
        }
    }
    consultName(info, request, readName(name, records.empty() ? file.size() : records.front().length));
    return std::make_shared<const FileClip>(std::move(file), std::move(info), std::move(records));
}

Result<std::shared_ptr<const Clip>> openAsRaw(File file, const SourceRequest& request, ClipInfo info,
                                              std::vector<FrameRecord> records = {}) {
    consultName(info, request, readName(request.source, file.size()));
    return std::make_shared<const FileClip>(std::move(file), std::move(info), std::move(records));
}

Result<std::shared_ptr<const Clip>> openOneFile(const SourceRequest& request) {
    FS_TRY(file, File::open(request.source));
    ClipInfo info{.origin = "Raw file"};
    if (request.forceRaw) {
        return openAsRaw(std::move(file), request, info);
    }
    Result<std::optional<Sidecar>> sidecar = loadSidecar(request.source);
    if (!sidecar) {
        info.sidecarProblem = sidecar.error();
    } else if (std::optional<Sidecar>& found = *sidecar) {
        info = describeRecording(*found, file.size());
        // A recorder lists its frames. A sidecar that does not may have been written for text or gzip data.
        if (!found->frames.empty()) {
            return openAsRaw(std::move(file), request, info, std::move(found->frames));
        }
    }
    return openContent(std::move(file), request, info);
}

Result<std::shared_ptr<const Clip>> openFiles(const SourceRequest& request) {
    FS_TRY(first, openOneFile(request));
    // A recording or a picture is whole in itself.
    if (request.isSingle || first->info().kind != ClipInfo::Kind::RawFile || first->info().marksFrames) {
        return first;
    }
    return joinSeries(first, seriesFrom(request.source), [request](const Path& path) {
        SourceRequest other = request;
        other.source = path;
        return openOneFile(other);
    });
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
    if (request.content) {
        FS_TRY(file, File::inMemory(bytesOf(*request.content), request.source));
        // What is pasted is text, and a line end tells the loader so.
        FS_CHECK(file.append(bytesOf("\n")));
        Result<std::shared_ptr<const Clip>> clip = openClip(std::move(file), request);
        if (clip && !request.forceRaw && !(*clip)->info().isUnpacked) {
            return fail(ErrorCode::BadArgument, "The pasted text holds no hex dump, list of numbers or C array, and no "
                                                "output of v4l2-ctl. Copy it again.");
        }
        return clip;
    }
    if (!request.source.starts_with(patternPrefix)) {
        return openFiles(request);
    }
    FS_TRY(pattern, parsePattern(request.source));
    return openPattern(pattern, request.options);
}

Result<std::shared_ptr<const Clip>> openClip(File file, const SourceRequest& request) {
    const ClipInfo info{.origin = "Raw file"};
    return request.forceRaw ? openAsRaw(std::move(file), request, info) : openContent(std::move(file), request, info);
}

} // namespace framescope
