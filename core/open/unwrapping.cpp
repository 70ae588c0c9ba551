#include "core/open/unwrapping.hpp"

#include "core/input/file_clip.hpp"
#include "core/input/file_name.hpp"
#include "core/input/file_types.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/pictures/picture.hpp"

#include <algorithm>

namespace framescope {
namespace {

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
    if (!sure.size && !name.sizeDoubt.empty()) {
        info.nameDoubt += name.sizeDoubt + " ";
    }
}

void prepend(std::vector<std::string>& sentences, const std::vector<std::string>& earlier) {
    sentences.insert(sentences.begin(), earlier.begin(), earlier.end());
}

void addLayer(ClipInfo& info, ClipInfo inner) {
    if (info.isUnpacked) {
        inner.origin += fmt::format(" (from {})", info.origin);
        // Positions in the unpacked copy are no positions in the file.
        inner.filePositions.reset();
    }
    prepend(inner.warnings, info.warnings);
    prepend(inner.omissions, info.omissions);
    prepend(inner.notes, info.notes);
    if (info.kind == ClipInfo::Kind::Recording && inner.kind == ClipInfo::Kind::RawFile) {
        inner.kind = info.kind;
        inner.stated = info.stated;
        inner.framesPerSecond = info.framesPerSecond;
    }
    inner.sidecarProblem = info.sidecarProblem;
    inner.isUnpacked = info.isUnpacked;
    info = std::move(inner);
}

void warnIfSigned(const std::optional<FileType>& type, const Format* format, const SourceRequest& request,
                  ClipInfo& info) {
    if (type && (format == nullptr || !type->isReadAs(*format))) {
        info.warnings.push_back(rawDespiteSignature(*type, request.source));
    }
}

/// A file, from which loaders take off one layer after another.
class Unwrapping {
public:
    Unwrapping(File file, const SourceRequest& request, ClipInfo info)
        : m_file(std::move(file)), m_request(&request), m_name(request.source), m_info(std::move(info)) {}

    /// gzip may hold any of the others, and text may hold a picture or padded rows. Text comes last of the loaders, and
    /// only where there is no signature, since some pictures are text too.
    Result<std::shared_ptr<const Clip>> open() && {
        using namespace loaders;
        FS_CHECK(look());
        FS_CHECK(unwrapWith({&loadGzip}));
        FS_CHECK(unwrapWith({&loadY4m, &loadStreamDump, &loadNpy}));
        if (!m_type && isBare()) {
            FS_CHECK(unwrapWith({&loadText}));
        }
        if (isBare() && holdsPicture()) {
            const Format* named = m_named.options.format;
            if (named != nullptr && !isNamedLikePicture(m_name) && !m_type->isReadAs(*named)) {
                m_info.notes.push_back(
                    fmt::format("Its name says {}, but it is {}, and is read as one.", named->name, m_type->name));
            }
            return openPicture(std::move(m_file), *m_type, m_info);
        }
        if (isBare()) {
            FS_CHECK(checkMayBeRaw());
        }
        if (isBare() && m_info.kind == ClipInfo::Kind::RawFile) {
            FS_CHECK(unwrapWith({&loadGstreamerRows}));
        }
        consultName(m_info, *m_request, m_records.empty() ? m_named : readName(m_name, m_records.front().length));
        return std::make_shared<const FileClip>(std::move(m_file), std::move(m_info), std::move(m_records));
    }

private:
    Status look() {
        FS_TRY(start, m_file.read(0, loaders::startBytes));
        m_start = std::move(start);
        m_type = fileTypeOf(m_start);
        m_named = readName(m_name, m_file.size());
        return {};
    }

    [[nodiscard]] loaders::LoaderInput offer() const {
        return {.file = &m_file,
                .start = m_start,
                .known = m_request->options.over(m_info.stated.over(m_named.options)),
                .given = m_request->options.over(m_info.stated),
                .radix = m_request->radix,
                .isText = m_request->isPasted};
    }

    /// True while no container has claimed the bytes.
    [[nodiscard]] bool isBare() const { return m_info.kind != ClipInfo::Kind::Container && !m_info.marksFrames; }

    /// A raw frame can start with any bytes, so a signature does not outweigh a sidecar, or a layout that fits the
    /// length.
    [[nodiscard]] bool holdsPicture() const {
        if (!m_type || !m_type->isPicture() || m_info.kind != ClipInfo::Kind::RawFile) {
            return false;
        }
        const loaders::LoaderInput offered = offer();
        if (isNamedLikePicture(m_name) || offered.known.format == nullptr) {
            return true;
        }
        // JPEG's signature is only three bytes, so a format that the user gives outweighs it even with bytes to spare.
        const bool isJpegOverruled = m_type->reader == FileType::Reader::Jpeg && offered.given.format != nullptr;
        return !m_type->isReadAs(*offered.known.format) && !offered.fitsAsRaw() && !isJpegOverruled;
    }

    /// A file with a signature is read as raw only on the user's word or if its name's layout fits, and under a
    /// warning.
    Status checkMayBeRaw() {
        const loaders::LoaderInput offered = offer();
        const bool isVouchedFor = offered.given.format != nullptr || offered.fitsAsRaw();
        const bool isAsNamed = m_type && offered.known.format != nullptr && m_type->isReadAs(*offered.known.format);
        if (m_type && !isVouchedFor && !isAsNamed) {
            return fail(ErrorCode::Unsupported, "{}", cannotReadType(*m_type, m_request->source));
        }
        if (isNamedLikePicture(m_name) && offered.given.format == nullptr && !m_start.empty()) {
            return fail(ErrorCode::Corrupt,
                        "{} is named like a picture, but is not PNG, PGM, PPM, TIFF or JPEG. If it holds raw frames, "
                        "give their format and size.",
                        inQuotes(m_request->source));
        }
        warnIfSigned(m_type, offered.known.format, *m_request, m_info);
        return {};
    }

    /// The first loader that knows the file has it.
    Status unwrapWith(std::initializer_list<loaders::Loader*> tried) {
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
            if (equalIgnoringCase(m_name.extension().string(), ".gz")) {
                m_name = m_name.stem();
            }
            return look();
        }
        return {};
    }

    File m_file;
    const SourceRequest* m_request;
    Path m_name;
    ClipInfo m_info;
    Bytes m_start;
    std::optional<FileType> m_type;
    NameReading m_named;
    std::vector<FrameRecord> m_records;
};

} // namespace

Result<std::shared_ptr<const Clip>> openByContent(File file, const SourceRequest& request, ClipInfo info) {
    return Unwrapping(std::move(file), request, std::move(info)).open();
}

Result<std::shared_ptr<const Clip>> openAsRaw(File file, const SourceRequest& request, ClipInfo info,
                                              std::vector<FrameRecord> records) {
    if (!request.forceRaw) {
        FS_TRY(start, file.read(0, loaders::startBytes));
        warnIfSigned(fileTypeOf(start), request.options.over(info.stated).format, request, info);
    }
    consultName(info, request, readName(request.source, file.size()));
    return std::make_shared<const FileClip>(std::move(file), std::move(info), std::move(records));
}

} // namespace framescope
