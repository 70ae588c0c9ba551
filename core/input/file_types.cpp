#include "core/input/file_types.hpp"

#include "core/base/file.hpp"
#include "core/base/text.hpp"
#include "core/input/loaders/signatures.hpp"

#include <algorithm>
#include <array>

namespace framescope {
namespace {

using namespace std::string_view_literals;
using TypeReader = FileType::Reader;

constexpr std::string_view unpackFirst = "Unpack it first, or pipe what it holds to `framescope -`.";
constexpr std::string_view decodeFirst = "Decode it first, as in `ffmpeg -i FILE clip.y4m`.";
constexpr std::string_view exportFirst = "Save the frame from it as .npy or as raw bytes.";

bool holdsAt(std::string_view start, std::size_t position, std::string_view bytes) {
    return start.size() >= position && start.substr(position).starts_with(bytes);
}

/// "BM" alone is two ordinary grey pixels, but the header that follows has one of a few lengths.
bool hasBitmapHeader(std::string_view start) {
    constexpr std::size_t headerLengthAt = 14;
    constexpr std::array<char, 8> headerLengths = {12, 16, 40, 52, 56, 64, 108, 124};
    return holdsAt(start, headerLengthAt + 1, "\0\0\0"sv) &&
           std::ranges::count(headerLengths, start[headerLengthAt]) != 0;
}

/// A blank or a comment follows the two letters of any Netpbm picture.
bool hasNetpbmBlank(std::string_view start) {
    return start.find_first_of(" \t\r\n#") == 2;
}

bool hasNetpbmSize(std::string_view start) {
    const std::size_t next = start.find_first_not_of(" \t\r\n", 2);
    return hasNetpbmBlank(start) && next != std::string_view::npos && start.find_first_of("0123456789#", next) == next;
}

/// TGA has no signature, but an uncompressed colour picture starts with these zeros and then has one of a few depths.
bool hasTargaDepth(std::string_view start) {
    constexpr std::size_t depthAt = 16;
    return start.size() > depthAt && (start[depthAt] == 24 || start[depthAt] == 32);
}

/// A transport stream starts with two tables, whose packets are filled up with 0xFF.
bool hasSecondPacket(std::string_view start) {
    constexpr std::size_t packetBytes = 188;
    return holdsAt(start, packetBytes - 2, "\xff\xff\x47\x40");
}

struct TypeSignature {
    std::string_view bytes;
    FileType type;
    std::size_t position = 0;
    bool (*confirms)(std::string_view start) = nullptr; ///< For a signature that is too short to trust.
};

constexpr FileType compressedPictureType(std::string_view name, TypeReader reader = TypeReader::None) {
    return {.name = name, .reader = reader, .isCompressed = true};
}

constexpr FileType videoType(std::string_view name) {
    return {.name = name, .advice = decodeFirst, .isCompressed = true};
}

constexpr FileType archiveType(std::string_view name) {
    return {.name = name, .advice = unpackFirst, .isCompressed = true};
}

constexpr FileType tiffType{"a TIFF picture", TypeReader::Tiff};
constexpr FileType pnmType{"a PGM or PPM picture", TypeReader::Pnm};
constexpr FileType cameraRawType{"a camera's raw file", TypeReader::None, cameraRawAdvice};

/// The first match counts, so a kind of MP4 or TIFF stands before the general one.
constexpr auto typeSignatures = std::to_array<TypeSignature>({
    {"\x89PNG\r\n\x1a\n", compressedPictureType("a PNG picture", TypeReader::Png)},
    {"\x89PNG",
     {"a PNG picture whose line ends were changed on the way", TypeReader::None, "Copy it again, as binary."}},
    {"II*\0\x10\0\0\0CR"sv, cameraRawType},
    {"II*\0"sv, tiffType},
    {"MM\0*"sv, tiffType},
    {"II+\0"sv, tiffType},
    {"MM\0+"sv, tiffType},
    {"P2", pnmType, 0, &hasNetpbmBlank},
    {"P3", pnmType, 0, &hasNetpbmBlank},
    {"P5", pnmType, 0, &hasNetpbmBlank},
    {"P6", pnmType, 0, &hasNetpbmBlank},
    {"\xff\xd8\xff", {"a JPEG picture", TypeReader::Jpeg}},
    {loaders::gzipSignature, {"gzip data", TypeReader::Container, unpackFirst, true}},
    {loaders::npySignature, {"a NumPy array", TypeReader::Container, exportFirst}},
    {loaders::y4mSignature, {"a Y4M clip", TypeReader::Container, decodeFirst}},
    {loaders::streamDumpMark, {"a dump from v4l2-ctl --stream-to-hdr", TypeReader::Container, exportFirst}},

    {"BM", {"a BMP picture"}, 0, &hasBitmapHeader},
    {"GIF87a", compressedPictureType("a GIF picture")},
    {"GIF89a", compressedPictureType("a GIF picture")},
    {"WEBPVP8", compressedPictureType("a WebP picture"), 8},
    {"P1", {"a PBM picture"}, 0, &hasNetpbmSize},
    {"P4", {"a PBM picture"}, 0, &hasNetpbmSize},
    {"PF", {"a PFM picture"}, 0, &hasNetpbmSize},
    {"Pf", {"a PFM picture"}, 0, &hasNetpbmSize},
    {"P7\n", {"a PAM picture"}},
    {"\0\0\0\x0cjP  "sv, {"a JPEG 2000 picture"}},
    {"\xff\x4f\xff\x51", {"a JPEG 2000 picture"}},
    {"\0\0\0\x0cJXL "sv, {"a JPEG XL picture"}},
    {"\x76\x2f\x31\x01", {"an OpenEXR picture"}},
    {"#?RADIANCE", {"a Radiance HDR picture"}},
    {"#?RGBE", {"a Radiance HDR picture"}},
    {"qoif\0"sv, {"a QOI picture"}},
    {"DDS |\0"sv, {"a DDS texture"}},
    {"\xabKTX", {"a KTX texture"}},
    {"8BPS\0"sv, {"a Photoshop picture"}},
    {"SDPX\0"sv, {"a DPX picture"}},
    {"XPDS", {"a DPX picture"}, 0, [](std::string_view start) { return holdsAt(start, 7, "\0V"sv); }},
    {"SIMPLE  =", {"a FITS picture"}},
    {"DICM\x02\0"sv, {"a DICOM picture"}, 128},
    {"\x01\xda",
     {"an SGI picture"},
     0,
     [](std::string_view start) { return holdsAt(start, 4, "\0\x02"sv) || holdsAt(start, 4, "\0\x03"sv); }},
    {"\x59\xa6\x6a\x95", {"a Sun raster picture"}},
    {"/* XPM */", {"an XPM picture"}},
    {"\x80\x2a\x5f\xd7", {"a Cineon picture"}},
    {"\0\0\0\x07\0\0\0\x02\0\0\0"sv, {"an X window dump (XWD)"}, 4},
    {"\x0a\x05\x01\x08\0\0\0\0"sv, {"a PCX picture"}},
    {"\0\0\x02\0\0\0\0\0\0\0\0\0"sv, {"a TGA picture"}, 0, &hasTargaDepth},
    {"farbfeld", {"a farbfeld picture"}},
    {"id=ImageMagick", {"an ImageMagick MIFF picture"}},
    {"# ImageMagick pixel enumeration", {"an ImageMagick list of pixels"}},
    {"%PDF-", {"a PDF document"}},
    {"ftypavi", {"an AVIF picture"}, 4},
    {"ftyphei", {"a HEIF picture"}, 4},
    {"ftypmif1", {"a HEIF picture"}, 4},
    {"ftypcrx ", cameraRawType, 4},
    {"IIRO\x08\0"sv, cameraRawType},
    {"IIU\0\x18\0"sv, cameraRawType},
    {"FUJIFILMCCD-RAW", cameraRawType},

    {"ftyp", videoType("an MP4 or QuickTime video"), 4},
    {"\x1a\x45\xdf\xa3", videoType("a Matroska or WebM video")},
    {"AVI LIST", videoType("an AVI video"), 8},
    {"DKIF\0\0"sv, videoType("a VP8, VP9 or AV1 video in IVF")},
    {"nut/multimedia", videoType("a NUT video")},
    {"OggS\0"sv, videoType("an Ogg video")},
    {"\x30\x26\xb2\x75\x8e\x66\xcf\x11", videoType("an ASF video")},
    {"\0\0\x01\xba"sv, videoType("an MPEG video")},
    {"\0\0\x01\xb3"sv, videoType("an MPEG video")},
    {"\0\0\x01\xb0"sv, videoType("an MPEG video")},
    {"G@", videoType("an MPEG transport stream"), 0, &hasSecondPacket},
    {"FLV\x01", videoType("a Flash video")},
    {"LUCAM-RECORDER", videoType("a SER video")},

    {"\x28\xb5\x2f\xfd", archiveType("Zstandard data")},
    {"\3757zXZ", archiveType("xz data")},
    {"1AY&SY", archiveType("bzip2 data"), 4},
    {"\x04\x22\x4d\x18", archiveType("LZ4 data")},
    {"7z\xbc\xaf\x27\x1c", archiveType("a 7z archive")},
    {"PK\x03\x04", archiveType("a zip archive, such as NumPy's .npz")},
    {"ustar", archiveType("a tar archive"), 257},
    {"\x89HDF\r\n", {"an HDF5 file", TypeReader::None, exportFirst}},
    {"MATLAB 5.0 MAT-file", {"a MATLAB file", TypeReader::None, exportFirst}},
    {"version https://git-lfs", {"a Git LFS pointer", TypeReader::None, "Fetch the file itself with `git lfs pull`."}},
    {"\177ELF", {"an ELF program", TypeReader::None, exportFirst, true}},
});

/// H.264 and H.265 streams (Annex B) start with a start code. Dark 16-bit frames can too, but a video stream has more
/// start codes, few zeros, and never three zeros and then data.
std::optional<FileType> annexBTypeOf(std::string_view start) {
    constexpr std::string_view startCode = "\0\0\1"sv;
    constexpr std::string_view threeZeros = "\0\0\0"sv;
    const std::size_t first = start.find(startCode);
    const std::size_t unitAt = first + startCode.size();
    if (first > 1 || start.size() < unitAt + 2 || start.find_first_not_of('\0') != first + 2) {
        return std::nullopt;
    }
    for (std::size_t at = start.find(threeZeros); at != std::string_view::npos; at = start.find(threeZeros, at + 1)) {
        if (at + 3 < start.size() && static_cast<unsigned char>(start[at + 3]) > 1) {
            return std::nullopt;
        }
    }
    const bool hasFewZeros = std::ranges::count(start, '\0') <= std::ssize(start) / 3;
    if (!hasFewZeros || start.find(startCode, unitAt) == std::string_view::npos) {
        return std::nullopt;
    }
    // The headers of the NAL units that a stream can begin with.
    constexpr std::array hevcHeaders = {0x40, 0x42, 0x46, 0x4e};
    constexpr std::array avcUnitTypes = {1, 5, 6, 7, 8, 9};
    const auto header = static_cast<unsigned char>(start[unitAt]);
    if (start[unitAt + 1] == 1 && std::ranges::count(hevcHeaders, header) != 0) {
        return videoType("an H.265 video");
    }
    if (header < 0x80 && std::ranges::count(avcUnitTypes, header & 0x1f) != 0) {
        return videoType("an H.264 video");
    }
    return std::nullopt;
}

} // namespace

std::optional<FileType> fileTypeOf(ByteSpan start) {
    constexpr std::size_t mostExamined = 1 << 16;
    const std::string_view text = textOf(start).substr(0, mostExamined);
    for (const TypeSignature& signature : typeSignatures) {
        if (holdsAt(text, signature.position, signature.bytes) &&
            (signature.confirms == nullptr || signature.confirms(text))) {
            return signature.type;
        }
    }
    return annexBTypeOf(text);
}

bool beginsSignature(ByteSpan start) {
    return std::ranges::any_of(typeSignatures, [&](const TypeSignature& signature) {
        return signature.position == 0 && signature.bytes.size() > start.size() &&
               signature.bytes.starts_with(textOf(start));
    });
}

std::string rawDespiteSignature(const FileType& type, const std::string& name) {
    return fmt::format(
        "{} starts like {}, but is read as raw frames, header and all. {} If it is raw, --raw says so.", inQuotes(name),
        type.name, type.isPicture() ? "To decode it, give it no format, in options, name or sidecar." : type.advice);
}

std::string cannotReadType(const FileType& type, const std::string& name) {
    return fmt::format("{} is {}, which framescope cannot read. {} To take its bytes as they are, use --raw, or Read "
                       "as raw bytes in the File menu.",
                       inQuotes(name), type.name, type.advice);
}

} // namespace framescope
