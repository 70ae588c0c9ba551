#include "core/store/picture_writers.hpp"

#include "core/base/text.hpp"
#include "core/input/pictures/tiff_handle.hpp"

#include <bit>
#include <spng.h>

namespace framescope {
namespace {

struct PngSink {
    OutputFile* file;
    Status status;
};

int writePngBytes(spng_ctx* /*context*/, void* user, void* bytes, std::size_t length) {
    auto* sink = static_cast<PngSink*>(user);
    sink->status = sink->file->write({static_cast<const std::uint8_t*>(bytes), length});
    return sink->status ? 0 : SPNG_IO_ERROR;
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

} // namespace

Status writePng(OutputFile& file, const PictureRows& rows) {
    const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> context(spng_ctx_new(SPNG_CTX_ENCODER), &spng_ctx_free);
    PngSink sink{.file = &file, .status = {}};
    spng_ihdr header{.width = static_cast<std::uint32_t>(rows.size.width),
                     .height = static_cast<std::uint32_t>(rows.size.height),
                     .bit_depth = static_cast<std::uint8_t>(rows.depth),
                     .color_type = static_cast<std::uint8_t>(rows.channels == 4 ? SPNG_COLOR_TYPE_TRUECOLOR_ALPHA
                                                                                : SPNG_COLOR_TYPE_TRUECOLOR)};
    spng_set_png_stream(context.get(), &writePngBytes, &sink);
    spng_set_ihdr(context.get(), &header);
    // Sensor noise barely compresses, so more effort costs seconds and saves little.
    spng_set_option(context.get(), SPNG_IMG_COMPRESSION_LEVEL, 2);
    int problem =
        spng_encode_image(context.get(), nullptr, 0, SPNG_FMT_PNG, SPNG_ENCODE_PROGRESSIVE | SPNG_ENCODE_FINALIZE);
    for (int y = 0; problem == 0 && y < rows.size.height; ++y) {
        FS_TRY(row, rows.row(y));
        problem = spng_encode_row(context.get(), row.data(), row.size());
    }
    FS_CHECK(sink.status);
    if (problem != SPNG_EOI) {
        return fail(ErrorCode::Io, "Cannot write {} as PNG: {}.", inQuotes(file.path().string()),
                    spng_strerror(problem));
    }
    return {};
}

Status writePpm(OutputFile& file, const PictureRows& rows) {
    FS_CHECK(
        file.write(bytesOf(fmt::format("P6\n{} {}\n{}\n", rows.size.width, rows.size.height, (1 << rows.depth) - 1))));
    Bytes line;
    for (int y = 0; y < rows.size.height; ++y) {
        FS_TRY(row, rows.row(y));
        line.assign(row.begin(), row.end());
        if (rows.depth == 16 && std::endian::native == std::endian::little) {
            swapBytePairs(line);
        }
        FS_CHECK(file.write(line));
    }
    return {};
}

Status writeTiff(OutputFile& file, const PictureRows& rows) {
    // libtiff seeks, and the output may be a pipe.
    FS_TRY(scratch, File::inMemory({}, file.path()));
    constexpr std::int64_t mostClassicTiffBytes = 4'000'000'000; // Its offsets have 32 bits; the rest is for its tags.
    const bool needsBigTiff = rows.size.pixels() * rows.channels * rows.depth / 8 > mostClassicTiffBytes;
    TiffComplaints complaints;
    TiffHandle tiff = openTiff(scratch, needsBigTiff ? "w8" : "w", complaints);
    bool isWritten = false;
    if (tiff) {
        FS_TRY(hasWrittenRows, writeTiffRows(tiff.get(), rows));
        isWritten = hasWrittenRows;
    }
    tiff.reset();
    if (!isWritten) {
        return fail(ErrorCode::Io, "Cannot write {} as TIFF: {}.", inQuotes(file.path().string()), complaints.error);
    }
    constexpr std::int64_t chunk = 16 << 20;
    for (std::int64_t position = 0; position < scratch.size(); position += chunk) {
        FS_TRY(bytes, scratch.read(position, chunk));
        FS_CHECK(file.write(bytes));
    }
    return {};
}

} // namespace framescope
