#include "core/input/pictures/picture_types.hpp"

#include <fcntl.h>
#include <tiffio.h>
#include <unistd.h>

namespace framescope {
namespace {

using TiffHandle = std::unique_ptr<TIFF, decltype(&TIFFClose)>;

int keepTiffMessage(TIFF* /*tiff*/, void* user, const char* /*module*/, const char* text, va_list arguments) {
    std::array<char, 256> message{};
    if (user != nullptr && std::vsnprintf(message.data(), message.size(), text, arguments) > 0) {
        *static_cast<std::string*>(user) = printable(message.data());
    }
    return 1;
}

/// `complaint` receives libtiff's last error, and must outlive the handle.
TiffHandle openTiff(const File& file, const char* mode, std::string& complaint) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   &TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), &keepTiffMessage, &complaint);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), &keepTiffMessage, nullptr);
    // libtiff reads the header from where the descriptor stands.
    ::lseek(file.descriptor(), 0, SEEK_SET);
    const int descriptor = ::fcntl(file.descriptor(), F_DUPFD_CLOEXEC, 0);
    TiffHandle tiff(TIFFFdOpenExt(descriptor, "TIFF", mode, options.get()), &TIFFClose);
    if (!tiff && descriptor >= 0) {
        ::close(descriptor);
    }
    return tiff;
}

template <class T>
T tiffField(TIFF* tiff, std::uint32_t tag) {
    T value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

/// False if libtiff fails.
Result<bool> writeTiffRows(TIFF* tiff, const PictureRows& rows) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, rows.size.width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, rows.size.height);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, rows.channels);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, rows.depth);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, TIFFDefaultStripSize(tiff, 0));
    if (rows.channels == 4) {
        const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha);
    }
    Bytes scratch; // libtiff may change the row that it is given.
    for (int y = 0; y < rows.size.height; ++y) {
        FS_TRY(row, rows.row(y));
        scratch.assign(row.begin(), row.end());
        if (TIFFWriteScanline(tiff, scratch.data(), y, 0) < 0) {
            return false;
        }
    }
    return TIFFFlush(tiff) == 1;
}

/// Whether its scanlines are already rows of grey, RGB or RGBA samples that a V4L2 format holds.
bool hasPlainScanlines(TIFF* tiff, const DecodedPicture& picture) {
    const auto photometric = tiffField<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
    const bool isGrey = picture.channels == 1 && photometric == PHOTOMETRIC_MINISBLACK;
    const bool isRgb = (picture.channels == 3 || picture.channels == 4) && photometric == PHOTOMETRIC_RGB;
    return (isGrey || isRgb) && (picture.depth == 8 || picture.depth == 16) && TIFFIsTiled(tiff) == 0 &&
           tiffField<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG &&
           tiffField<std::uint16_t>(tiff, TIFFTAG_ORIENTATION) == ORIENTATION_TOPLEFT;
}

bool readScanlines(TIFF* tiff, DecodedPicture& picture) {
    const std::int64_t storedPixelBytes = picture.channels * picture.depth / 8;
    if (picture.channels == 4 && picture.depth == 16) {
        picture.channels = 3;
        picture.warnings.emplace_back(deepAlphaWarning);
    }
    const std::int64_t pixelBytes = picture.channels * picture.depth / 8;
    Bytes line(std::max<std::int64_t>(TIFFScanlineSize(tiff), picture.size.width * storedPixelBytes));
    picture.bytes.resize(picture.size.pixels() * pixelBytes);
    auto out = picture.bytes.begin();
    for (int y = 0; y < picture.size.height; ++y) {
        if (TIFFReadScanline(tiff, line.data(), y, 0) < 0) {
            return false;
        }
        for (int x = 0; x < picture.size.width; ++x) {
            out = std::copy_n(line.begin() + (x * storedPixelBytes), pixelBytes, out);
        }
    }
    return true;
}

bool readAsRgba(TIFF* tiff, DecodedPicture& picture) {
    if (picture.depth > 8) {
        picture.warnings.emplace_back(
            "This kind of TIFF is read at 8 bits. For full depth, save it untiled and interleaved.");
    }
    picture.channels = 4;
    picture.depth = 8;
    picture.bytes.resize(picture.size.pixels() * 4);
    return TIFFReadRGBAImageOriented(tiff, picture.size.width, picture.size.height,
                                     reinterpret_cast<std::uint32_t*>(picture.bytes.data()), ORIENTATION_TOPLEFT,
                                     1) == 1;
}

} // namespace

Status writeTiff(OutputFile& file, const PictureRows& rows) {
    // libtiff seeks, and the output may be a pipe.
    FS_TRY(scratch, File::inMemory({}, file.path()));
    const bool needsBigTiff = rows.size.pixels() * rows.channels * rows.depth / 8 > std::int64_t{4'000'000'000};
    std::string complaint;
    TiffHandle tiff = openTiff(scratch, needsBigTiff ? "w8" : "w", complaint);
    FS_TRY(isWritten, tiff ? writeTiffRows(tiff.get(), rows) : false);
    tiff.reset();
    if (!isWritten) {
        return fail(ErrorCode::Io, "Cannot write {} as TIFF: {}.", inQuotes(file.path().string()), complaint);
    }
    constexpr std::int64_t chunk = 16 << 20;
    for (std::int64_t position = 0; position < scratch.size(); position += chunk) {
        FS_TRY(bytes, scratch.read(position, chunk));
        FS_CHECK(file.write(bytes));
    }
    return {};
}

Result<DecodedPicture> readTiff(const File& file) {
    std::string complaint = "unknown layout";
    const auto unreadable = [&] {
        return fail(ErrorCode::Corrupt, "The TIFF picture {} cannot be read ({}). Save it again, or as PNG.",
                    inQuotes(file.path().string()), complaint);
    };
    const TiffHandle tiff = openTiff(file, "rm", complaint);
    if (!tiff) {
        return unreadable();
    }
    FS_TRY(size, checkedSize(tiffField<std::uint32_t>(tiff.get(), TIFFTAG_IMAGEWIDTH),
                             tiffField<std::uint32_t>(tiff.get(), TIFFTAG_IMAGELENGTH)));
    if (tiffField<std::uint16_t>(tiff.get(), TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_UINT) {
        complaint = "its samples are not unsigned integers";
        return unreadable();
    }
    DecodedPicture picture{.size = size,
                           .channels = tiffField<std::uint16_t>(tiff.get(), TIFFTAG_SAMPLESPERPIXEL),
                           .depth = tiffField<std::uint16_t>(tiff.get(), TIFFTAG_BITSPERSAMPLE)};
    if (!(hasPlainScanlines(tiff.get(), picture) ? readScanlines : readAsRgba)(tiff.get(), picture)) {
        return unreadable();
    }
    return picture;
}

} // namespace framescope
