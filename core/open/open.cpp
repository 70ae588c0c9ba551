#include "core/open/open.hpp"

#include "core/frame/jpeg.hpp"
#include "core/input/file_clip.hpp"
#include "core/input/file_name.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/pattern.hpp"
#include "core/input/pictures/picture.hpp"
#include "core/input/series.hpp"
#include "core/store/sidecar.hpp"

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

/// A file, from which loaders take off one layer after another.
class Unwrapping {
public:
    /// `info` has what is known before the content is looked at.
    Unwrapping(File file, const SourceRequest& request, ClipInfo info)
        : m_file(std::move(file)), m_request(&request), m_name(request.source), m_info(std::move(info)) {}

    /// gzip may hold any of the others, and text may hold a picture or padded rows.
    Result<std::shared_ptr<const Clip>> open() && {
        using namespace loaders;
        FS_CHECK(look());
        FS_CHECK(takeOff({&loadGzip}));
        FS_TRY(startsAsPicture, holdsPicture());
        if (!startsAsPicture) {
            FS_CHECK(takeOff({&loadY4m, &loadStreamDump, &loadNpy, &loadText}));
        }
        FS_TRY(endsAsPicture, holdsPicture());
        if (endsAsPicture) {
            return openPicture(std::move(m_file), m_info.isUnpacked);
        }
        if (isUndescribed()) {
            FS_CHECK(takeOff({&loadGstreamerRows}));
        }
        consultName(m_info, *m_request, m_records.empty() ? m_named : readName(m_name, m_records.front().length));
        return std::make_shared<const FileClip>(std::move(m_file), std::move(m_info), std::move(m_records));
    }

private:
    Status look() {
        FS_TRY(start, m_file.read(0, loaders::startBytes));
        m_start = std::move(start);
        m_named = readName(m_name, m_file.size());
        return {};
    }

    [[nodiscard]] loaders::Offer offer() const {
        return {&m_file, m_start, m_request->options.over(m_info.stated.over(m_named.options)), m_request->radix,
                m_request->isPasted};
    }

    [[nodiscard]] bool isUndescribed() const { return m_info.kind == ClipInfo::Kind::RawFile && !m_info.marksFrames; }
    [[nodiscard]] Result<bool> holdsPicture() const {
        return isUndescribed() ? isPicture(offer(), *m_request, m_name) : false;
    }

    /// The first loader that knows the file has it.
    Status takeOff(std::initializer_list<loaders::Loader*> tried) {
        for (loaders::Loader* load : tried) {
            FS_TRY(loaded, load(offer()));
            if (!loaded) {
                continue;
            }
            addLayer(m_info, std::move(loaded->info));
            m_records = std::move(loaded->records);
            if (!loaded->unpacked) {
                break;
            }
            m_file = std::move(*loaded->unpacked);
            m_info.isUnpacked = true;
            m_name = equalIgnoringCase(m_name.extension().string(), ".gz") ? m_name.stem() : m_name;
            return look();
        }
        return {};
    }

    File m_file;
    const SourceRequest* m_request;
    Path m_name;
    ClipInfo m_info;
    Bytes m_start;
    NameReading m_named;
    std::vector<FrameRecord> m_records;
};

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
    return Unwrapping(std::move(file), request, info).open();
}

Result<std::shared_ptr<const Clip>> openContent(const SourceRequest& request) {
    FS_TRY(file, request.content->duplicate());
    const ClipInfo info{.origin = "Raw file", .isCutOff = request.isCutOff};
    if (request.forceRaw) {
        return openAsRaw(std::move(file), request, info);
    }
    FS_TRY(clip, Unwrapping(std::move(file), request, info).open());
    if (request.isPasted && !clip->info().isUnpacked) {
        return fail(ErrorCode::BadArgument, "The pasted text holds no hex dump, list of numbers or C array, and no "
                                            "output of v4l2-ctl. Copy it again.");
    }
    return clip;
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

} // namespace framescope
