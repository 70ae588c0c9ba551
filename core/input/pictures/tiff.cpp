// Which pages a TIFF file has.
#include "core/base/cancellation.hpp"
#include "core/input/file_types.hpp"
#include "core/input/limits.hpp"
#include "core/input/pictures/tiff_page.hpp"

#include <algorithm>
#include <set>

namespace framescope {
namespace {

/// DNG's and TIFF/EP's kinds of sensor data, which libtiff 4.5 does not all name.
constexpr std::uint16_t photometricMosaic = 32803;
constexpr std::uint16_t photometricLinearRaw = 34892;

/// The positions of the pages' directories. libtiff would stop at the first that it cannot make sense of.
Result<std::vector<std::int64_t>> directoryChainOf(const File& file) {
    FS_TRY(header, file.read(0, 4));
    const bool isLittleEndian = header[0] == 'I';
    const bool isBigTiff = header[2] == '+' || header[3] == '+';
    const int offsetBytes = isBigTiff ? 8 : 4;
    const int countBytes = isBigTiff ? 8 : 2;
    const int entryBytes = isBigTiff ? 20 : 12;
    const std::int64_t size = file.size();
    // Whatever cannot be read points at the end of the file, where no page can be.
    const auto numberAt = [&](std::int64_t position, int length) {
        Bytes bytes = file.read(position, length).value_or(Bytes());
        if (isLittleEndian) {
            std::ranges::reverse(bytes);
        }
        return std::ssize(bytes) == length && (length < 8 || bytes[0] == 0)
                   ? std::min(bigEndianAt(bytes, 0, length), size)
                   : size;
    };
    std::vector<std::int64_t> chain;
    std::set<std::int64_t> seen;
    std::int64_t position = numberAt(offsetBytes, offsetBytes);
    while (position != 0 && seen.insert(position).second) {
        if (std::ssize(chain) == mostMarkedFrames) {
            return fail(ErrorCode::Unsupported, "{} has more pages than the limit of {}. Split it.",
                        inQuotes(file.path().string()), mostMarkedFrames);
        }
        chain.push_back(position);
        const std::int64_t linkPosition = position + countBytes + (numberAt(position, countBytes) * entryBytes);
        position = linkPosition < size ? numberAt(linkPosition, offsetBytes) : 0;
    }
    return chain;
}

/// Null if there is no sound directory there.
TiffHandle openTiffPage(const File& file, std::int64_t directory, TiffComplaints& complaints) {
    // Read only, never mapped, and with no directory read yet.
    TiffHandle tiff = openTiff(file, "rmh", complaints);
    if (tiff && TIFFSetSubDirectory(tiff.get(), directory) != 1) {
        tiff.reset();
    }
    return tiff;
}

Result<DecodedPicture> decodeTiffAt(const File& file, std::int64_t directory) {
    TiffComplaints complaints{.error = "it is cut short"};
    const auto unreadable = [&](const Error& cause) {
        return fail(cause.code, "The TIFF picture {} cannot be read ({}). Save it again, or as PNG.",
                    inQuotes(file.path().string()), cause.message.empty() ? complaints.error : cause.message);
    };
    const TiffHandle tiff = openTiffPage(file, directory, complaints);
    if (!tiff) {
        return unreadable({ErrorCode::Corrupt});
    }
    const Result<TiffPage> page = describeTiffPage(tiff.get());
    if (!page) {
        return unreadable(page.error());
    }
    // Warnings up to here are of tags that libtiff does not know.
    complaints.warning.clear();
    Result<DecodedPicture> picture = decodeTiffPage(tiff.get(), *page);
    if (!picture) {
        return unreadable(picture.error());
    }
    // A JPEG decoder makes up what is missing, and only warns.
    if (complaints.warning.starts_with("Corrupt JPEG") || complaints.warning.starts_with("Premature end")) {
        picture->damage = fmt::format("The page is damaged: {}.", complaints.warning);
    }
    return picture;
}

/// Goes through a file's directories, and sorts them into pages and reduced copies.
class TiffSurvey {
public:
    explicit TiffSurvey(const File& file) : m_file(&file) {}

    /// Returns the directories that hang from this one.
    Result<std::vector<std::int64_t>> visit(std::int64_t directory) {
        throwIfCancelled();
        TiffComplaints complaints;
        const TiffHandle tiff = openTiffPage(*m_file, directory, complaints);
        if (!tiff) {
            m_pages.push_back(directory);
            return {};
        }
        FS_CHECK(checkIsNoSensorData(tiff.get()));
        const bool isReduced = (tiffField<std::uint32_t>(tiff.get(), TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
        std::vector<std::int64_t>& list = isReduced ? m_reduced : m_pages;
        list.push_back(directory);
        if (const Result<TiffPage> page = describeTiffPage(tiff.get())) {
            addNew(page->notes, m_set.notes);
            addNew(page->omissions, m_set.omissions);
        }
        noteExtent(tiff.get(), directory);
        std::uint16_t count = 0;
        const std::uint64_t* children = nullptr;
        TIFFGetField(tiff.get(), TIFFTAG_SUBIFD, &count, &children);
        return std::vector<std::int64_t>(children, children + count);
    }

    Result<PictureSet> finish(const std::shared_ptr<const File>& file) && {
        if (!m_reduced.empty() && !m_pages.empty()) {
            m_set.notes.push_back(
                fmt::format("The frames from {} on are its reduced copies, such as thumbnails.", m_pages.size()));
        }
        if (m_declaredPictures > std::ssize(m_pages)) {
            m_set.omissions.push_back(fmt::format("Its description speaks of more pictures than the {} that it lists, "
                                                  "and only those are read. Save it with a page for each.",
                                                  counted(std::ssize(m_pages), "page")));
        }
        FS_TRY(signature, m_file->read(0, 4));
        FS_TRY(second, m_file->find(textOf(signature), m_end, m_file->size()));
        if (second && m_declaredPictures <= std::ssize(m_pages)) {
            m_set.omissions.push_back(fmt::format(
                "Another TIFF file seems to start at byte {}, and is left out. Split the file there.", *second));
        }
        std::ranges::copy(m_reduced, std::back_inserter(m_pages));
        m_set.count = std::ssize(m_pages);
        m_set.decode = [file, directories = std::move(m_pages)](std::int64_t index) {
            return decodeTiffAt(*file, directories[index]);
        };
        return std::move(m_set);
    }

private:
    static void addNew(const std::vector<std::string>& sentences, std::vector<std::string>& all) {
        for (const std::string& sentence : sentences) {
            if (std::ranges::count(all, sentence) == 0) {
                all.push_back(sentence);
            }
        }
    }

    /// The first page of a camera's raw file is a thumbnail, which must not pass for its picture.
    [[nodiscard]] Status checkIsNoSensorData(TIFF* tiff) const {
        const std::uint8_t* version = nullptr;
        const bool isDng = TIFFGetField(tiff, TIFFTAG_DNGVERSION, &version) != 0;
        const auto photometric = tiffField<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
        if (!isDng && photometric != photometricMosaic && photometric != photometricLinearRaw) {
            return {};
        }
        const FileType type{isDng ? "a DNG file" : "a camera's raw file", FileType::Reader::None, cameraRawAdvice};
        return fail(ErrorCode::Unsupported, "{}", cannotReadType(type, m_file->path().string()));
    }

    /// ImageJ and tifffile can put a stack's other pictures behind the first, with no page for them.
    void noteExtent(TIFF* tiff, std::int64_t directory) {
        const std::uint32_t blocks = TIFFIsTiled(tiff) != 0 ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
        const std::uint64_t dataEnd =
            blocks == 0 ? 0 : TIFFGetStrileOffset(tiff, blocks - 1) + TIFFGetStrileByteCount(tiff, blocks - 1);
        m_end = std::max({m_end, directory, static_cast<std::int64_t>(std::min<std::uint64_t>(dataEnd, maxByteCount))});
        const char* text = nullptr;
        if (TIFFGetField(tiff, TIFFTAG_IMAGEDESCRIPTION, &text) == 0) {
            return;
        }
        constexpr std::string_view countKey = "\nimages=";
        const std::string_view description = text;
        if (const std::size_t key = description.find(countKey);
            description.starts_with("ImageJ") && key != std::string_view::npos) {
            const std::string_view rest = description.substr(key + countKey.size());
            m_declaredPictures = parseInteger(rest.substr(0, rest.find('\n'))).value_or(0);
        } else if (description.find("\"truncated\": true") != std::string_view::npos) {
            m_declaredPictures = maxByteCount;
        }
    }

    const File* m_file;
    PictureSet m_set;
    std::vector<std::int64_t> m_pages;
    std::vector<std::int64_t> m_reduced;
    std::int64_t m_end = 1;
    std::int64_t m_declaredPictures = 0;
};

} // namespace

Result<PictureSet> readTiff(const std::shared_ptr<const File>& file) {
    // libtiff reads the descriptor itself.
    FS_CHECK(file->fetchAll());
    FS_TRY(chain, directoryChainOf(*file));
    if (chain.empty()) {
        return fail(ErrorCode::Corrupt, "The TIFF picture {} has no page. Save it again.",
                    inQuotes(file->path().string()));
    }
    TiffSurvey survey(*file);
    std::set<std::int64_t> seen(chain.begin(), chain.end());
    for (const std::int64_t directory : chain) {
        FS_TRY(children, survey.visit(directory));
        for (const std::int64_t child : children) {
            if (child > 0 && seen.insert(child).second) {
                FS_CHECK(survey.visit(child));
            }
        }
    }
    return std::move(survey).finish(file);
}

} // namespace framescope
