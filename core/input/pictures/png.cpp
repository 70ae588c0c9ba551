#include "core/input/pictures/picture_types.hpp"

#include <spng.h>

#include <cstring>

namespace framescope {
namespace {

using PngContext = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

struct PngSink {
    OutputFile* file;
    Status status;
};

int writePngBytes(spng_ctx* /*context*/, void* user, void* bytes, std::size_t length) {
    auto* sink = static_cast<PngSink*>(user);
    sink->status = sink->file->write({static_cast<const std::uint8_t*>(bytes), length});
    return sink->status ? 0 : SPNG_IO_ERROR;
}

/// Takes 16-bit RGBA to RGB in place. Returns whether any pixel was not opaque.
bool dropDeepAlpha(Bytes& bytes) {
    constexpr std::size_t withAlpha = 8;
    constexpr std::size_t without = 6;
    const std::size_t pixels = bytes.size() / withAlpha;
    bool lostAlpha = false;
    for (std::size_t pixel = 0; pixel < pixels; ++pixel) {
        const std::uint8_t* from = &bytes[pixel * withAlpha];
        lostAlpha = lostAlpha || from[without] != 0xff || from[without + 1] != 0xff;
        std::memmove(&bytes[pixel * without], from, without);
    }
    bytes.resize(pixels * without);
    return lostAlpha;
}

} // namespace

Status writePng(OutputFile& file, const PictureRows& rows) {
    const PngContext context(spng_ctx_new(SPNG_CTX_ENCODER), &spng_ctx_free);
    PngSink sink{&file, {}};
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

Result<DecodedPicture> readPng(const File& file) {
    FS_TRY(content, file.read(0, file.size()));
    const PngContext context(spng_ctx_new(0), &spng_ctx_free);
    const auto damaged = [&](int problem) {
        return fail(ErrorCode::Corrupt, "The PNG picture {} is damaged ({}). Save or copy it again.",
                    inQuotes(file.path().string()), spng_strerror(problem));
    };
    spng_set_png_buffer(context.get(), content.data(), content.size());
    spng_ihdr header{};
    if (const int problem = spng_get_ihdr(context.get(), &header)) {
        return damaged(problem);
    }
    FS_TRY(size, checkedSize(header.width, header.height));
    spng_trns transparency{};
    const bool hasAlpha = header.color_type == SPNG_COLOR_TYPE_TRUECOLOR_ALPHA ||
                          header.color_type == SPNG_COLOR_TYPE_GRAYSCALE_ALPHA ||
                          spng_get_trns(context.get(), &transparency) == 0;
    const bool isGrey = header.color_type == SPNG_COLOR_TYPE_GRAYSCALE && !hasAlpha && header.bit_depth >= 8;

    DecodedPicture picture{.size = size, .depth = std::max<int>(header.bit_depth, 8)};
    int layout = SPNG_FMT_RGB8;
    if (isGrey) {
        layout = SPNG_FMT_PNG;
        picture.channels = 1;
    } else if (picture.depth == 16) {
        layout = SPNG_FMT_RGBA16;
    } else if (hasAlpha) {
        layout = SPNG_FMT_RGBA8;
        picture.channels = 4;
    }
    std::size_t length = 0;
    int problem = spng_decoded_image_size(context.get(), layout, &length);
    if (problem == 0) {
        picture.bytes.resize(length);
        problem =
            spng_decode_image(context.get(), picture.bytes.data(), length, layout, hasAlpha ? SPNG_DECODE_TRNS : 0);
    }
    if (problem != 0) {
        return damaged(problem);
    }
    if (layout == SPNG_FMT_RGBA16 && dropDeepAlpha(picture.bytes)) {
        picture.warnings.emplace_back(deepAlphaWarning);
    }
    return picture;
}

} // namespace framescope
