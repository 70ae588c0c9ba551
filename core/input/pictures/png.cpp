#include "core/base/cancellation.hpp"
#include "core/base/numbers.hpp"
#include "core/input/pictures/picture_readers.hpp"
#include "core/input/pictures/png_chunks.hpp"

#include <algorithm>
#include <cstring>
#include <spng.h>

namespace framescope {
namespace {

/// An fcTL chunk: where a frame of an animation is drawn, and how.
struct FrameControl {
    enum class Disposal : std::uint8_t { Keep, Clear, Restore };

    Size size;
    int left = 0;
    int top = 0;
    Disposal disposal = Disposal::Keep;
    bool blends = false;
};

constexpr std::size_t imageHeaderBytes = 13;

Result<Bytes> imageHeaderOf(const File& file, const PngFrame& frame) {
    if (frame.heading->empty() || frame.heading->front().type != "IHDR" ||
        frame.heading->front().length != imageHeaderBytes) {
        return fail(ErrorCode::Corrupt, "its header is missing");
    }
    return readPngChunk(file, frame.heading->front());
}

Result<Size> canvasSizeOf(const File& file, const PngFrame& frame) {
    FS_TRY(header, imageHeaderOf(file, frame));
    return checkedSize(bigEndianAt(header, 0, 4), bigEndianAt(header, 4, 4));
}

/// A still is drawn over the whole canvas.
Result<FrameControl> controlOf(const File& file, const PngFrame& frame) {
    constexpr std::int64_t controlBytes = 26;
    FS_TRY(canvas, canvasSizeOf(file, frame));
    if (frame.data.empty() || (frame.control && frame.control->length != controlBytes)) {
        return fail(ErrorCode::Corrupt, "the frame's data is missing or cut short");
    }
    if (!frame.control) {
        return FrameControl{canvas};
    }
    FS_TRY(bytes, readPngChunk(file, *frame.control));
    FS_TRY(size, checkedSize(bigEndianAt(bytes, 4, 4), bigEndianAt(bytes, 8, 4)));
    const std::int64_t left = bigEndianAt(bytes, 12, 4);
    const std::int64_t top = bigEndianAt(bytes, 16, 4);
    const std::uint8_t disposal = bytes[24];
    if (left + size.width > canvas.width || top + size.height > canvas.height || disposal > 2) {
        return fail(ErrorCode::Corrupt, "the frame lies outside the picture");
    }
    return FrameControl{size, static_cast<int>(left), static_cast<int>(top),
                        static_cast<FrameControl::Disposal>(disposal), bytes[25] != 0};
}

void appendBigEndian32(Bytes& bytes, std::int64_t value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        bytes.push_back(static_cast<std::uint8_t>(value >> shift));
    }
}

/// With a checksum of zero, since the file's own has been checked.
void appendChunk(Bytes& png, std::string_view type, ByteSpan data) {
    appendBigEndian32(png, std::ssize(data));
    png.insert(png.end(), type.begin(), type.end());
    png.insert(png.end(), data.begin(), data.end());
    appendBigEndian32(png, 0);
}

/// libspng knows no animations, so it is given each frame as a PNG file of its own.
Result<Bytes> asOwnFile(const File& file, const PngFrame& frame, Size size) {
    constexpr std::size_t sequenceNumberBytes = 4;
    FS_TRY(canvasHeader, imageHeaderOf(file, frame));
    Bytes header;
    appendBigEndian32(header, size.width);
    appendBigEndian32(header, size.height);
    header.insert(header.end(), canvasHeader.begin() + std::ssize(header), canvasHeader.end());

    Bytes png(pngSignature.begin(), pngSignature.end());
    appendChunk(png, "IHDR", header);
    for (const PngChunk& chunk : std::span(*frame.heading).subspan(1)) {
        FS_TRY(data, readPngChunk(file, chunk));
        appendChunk(png, chunk.type, data);
    }
    for (const PngChunk& chunk : frame.data) {
        FS_TRY(data, readPngChunk(file, chunk));
        appendChunk(png, "IDAT",
                    ByteSpan(data).subspan(chunk.type == "fdAT" ? std::min(sequenceNumberBytes, data.size()) : 0));
    }
    appendChunk(png, "IEND", {});
    return png;
}

struct PngSamples {
    Size size;
    int channels = 3;
    int depth = 8;
    Bytes bytes;

    [[nodiscard]] std::int64_t pixelBytes() const { return std::int64_t{channels} * (depth > 8 ? 2 : 1); }
    [[nodiscard]] std::int64_t offsetOf(int x, int y) const {
        return ((std::int64_t{y} * size.width) + x) * pixelBytes();
    }
};

/// Row by row, so that it can be cancelled. Returns libspng's error, or zero.
int decodeRows(spng_ctx* context, int format, int flags, PngSamples& samples) {
    const std::int64_t rowBytes = samples.size.width * samples.pixelBytes();
    samples.bytes.resize(rowBytes * samples.size.height);
    int problem = spng_decode_image(context, nullptr, 0, format, flags | SPNG_DECODE_PROGRESSIVE);
    while (problem == 0) {
        throwIfCancelled();
        spng_row_info row{};
        problem = spng_get_row_info(context, &row);
        if (problem == 0) {
            problem = spng_decode_row(context, &samples.bytes[row.row_num * rowBytes], rowBytes);
        }
    }
    return problem == SPNG_EOI ? 0 : problem;
}

Result<PngSamples> decodePng(ByteSpan png, Size size) {
    const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> context(spng_ctx_new(0), &spng_ctx_free);
    spng_set_crc_action(context.get(), SPNG_CRC_USE, SPNG_CRC_USE);
    spng_set_png_buffer(context.get(), png.data(), png.size());
    spng_ihdr header{};
    if (const int problem = spng_get_ihdr(context.get(), &header)) {
        return fail(ErrorCode::Corrupt, "{}", spng_strerror(problem));
    }
    spng_trns transparency{};
    const bool hasAlpha = header.color_type == SPNG_COLOR_TYPE_TRUECOLOR_ALPHA ||
                          header.color_type == SPNG_COLOR_TYPE_GRAYSCALE_ALPHA ||
                          spng_get_trns(context.get(), &transparency) == 0;
    const bool isDeep = header.bit_depth == 16;
    PngSamples samples{.size = size, .depth = isDeep ? 16 : 8};
    int format = isDeep ? SPNG_FMT_PNG : SPNG_FMT_RGB8;
    if (hasAlpha) {
        samples.channels = 4;
        format = isDeep ? SPNG_FMT_RGBA16 : SPNG_FMT_RGBA8;
    } else if (header.color_type == SPNG_COLOR_TYPE_GRAYSCALE) {
        samples.channels = 1;
        samples.depth = header.bit_depth;
        format = header.bit_depth >= 8 ? SPNG_FMT_PNG : SPNG_FMT_G8;
    }
    if (const int problem = decodeRows(context.get(), format, hasAlpha ? SPNG_DECODE_TRNS : 0, samples)) {
        return fail(ErrorCode::Corrupt, "{}", spng_strerror(problem));
    }
    if (samples.depth < 8) {
        // libspng repeats the stored bits to fill a byte.
        for (std::uint8_t& sample : samples.bytes) {
            sample = static_cast<std::uint8_t>(sample >> (8 - samples.depth));
        }
    }
    return samples;
}

/// Porter and Duff's "over", for samples that are not premultiplied.
template <class Sample>
void blendPixel(const std::uint8_t* source, std::uint8_t* target) {
    constexpr std::uint64_t opaque = largestValue(8 * sizeof(Sample));
    std::array<Sample, 4> over{};
    std::array<Sample, 4> under{};
    std::memcpy(over.data(), source, sizeof(over));
    std::memcpy(under.data(), target, sizeof(under));
    const std::uint64_t overWeight = over[3] * opaque;
    const std::uint64_t underWeight = under[3] * (opaque - over[3]);
    const std::uint64_t total = overWeight + underWeight;
    if (overWeight == 0) {
        return;
    }
    for (int channel = 0; channel < 3; ++channel) {
        under[channel] =
            static_cast<Sample>(((over[channel] * overWeight) + (under[channel] * underWeight) + (total / 2)) / total);
    }
    under[3] = static_cast<Sample>((total + (opaque / 2)) / opaque);
    std::memcpy(target, under.data(), sizeof(under));
}

void drawOnto(PngSamples& canvas, const PngSamples& frame, const FrameControl& control) {
    const auto blend = frame.depth == 16 ? &blendPixel<std::uint16_t> : &blendPixel<std::uint8_t>;
    for (int y = 0; y < frame.size.height; ++y) {
        const std::uint8_t* source = &frame.bytes[frame.offsetOf(0, y)];
        std::uint8_t* target = &canvas.bytes[canvas.offsetOf(control.left, control.top + y)];
        if (!control.blends || frame.channels != 4) {
            std::copy_n(source, frame.size.width * frame.pixelBytes(), target);
            continue;
        }
        for (int x = 0; x < frame.size.width; ++x) {
            blend(source + (x * frame.pixelBytes()), target + (x * frame.pixelBytes()));
        }
    }
}

void clearUnder(PngSamples& canvas, const FrameControl& control) {
    for (int y = 0; y < control.size.height; ++y) {
        std::fill_n(&canvas.bytes[canvas.offsetOf(control.left, control.top + y)],
                    control.size.width * canvas.pixelBytes(), 0);
    }
}

/// A frame of an animation is drawn over those before it, so this keeps the canvas that the last one left.
class PngPlayer {
public:
    PngPlayer(std::shared_ptr<const File> file, std::vector<PngFrame> frames)
        : m_file(std::move(file)), m_frames(std::move(frames)) {}

    Result<DecodedPicture> operator()(std::int64_t index) {
        std::int64_t start = index;
        while (start != m_next && !startsAfresh(start)) {
            --start;
        }
        if (start != m_next || startsAfresh(start)) {
            m_canvas = {};
            m_damagedFrame.reset();
        }
        // A cancelled decode leaves the canvas in no known state.
        m_next = -1;
        for (std::int64_t earlier = start; earlier < index; ++earlier) {
            std::ignore = play(earlier);
        }
        Result<DecodedPicture> picture = play(index);
        m_next = index + 1;
        return std::move(picture).map_error([&](const Error& error) {
            if (error.code != ErrorCode::Corrupt) {
                return error;
            }
            return Error{error.code, fmt::format("The PNG picture {} is damaged ({}). Save or copy it again.",
                                                 inQuotes(m_file->path().string()), error.message)};
        });
    }

private:
    /// Whether nothing before this frame shows in it or in those after it.
    [[nodiscard]] bool startsAfresh(std::int64_t index) const {
        const PngFrame& frame = m_frames[index];
        if (index == 0 || !frame.control || !m_frames[index - 1].control ||
            m_frames[index - 1].heading != frame.heading) {
            return true;
        }
        const Result<FrameControl> control = controlOf(*m_file, frame);
        const bool coversAll = control && !control->blends && control->size == canvasSizeOf(*m_file, frame);
        return coversAll && control->disposal != FrameControl::Disposal::Restore;
    }

    Result<DecodedPicture> play(std::int64_t index) {
        const std::optional<std::int64_t> damagedBefore = std::exchange(m_damagedFrame, index);
        FS_TRY(control, controlOf(*m_file, m_frames[index]));
        FS_TRY(canvasSize, canvasSizeOf(*m_file, m_frames[index]));
        FS_TRY(png, asOwnFile(*m_file, m_frames[index], control.size));
        FS_TRY(frame, decodePng(png, control.size));
        m_damagedFrame = damagedBefore;
        DecodedPicture picture{{layoutOfSamples(canvasSize, frame.channels, frame.depth)}};
        if (!m_frames[index].control) {
            picture.bytes = std::move(frame.bytes);
            return picture;
        }
        if (m_canvas.bytes.empty()) {
            m_canvas = {canvasSize, frame.channels, frame.depth, Bytes(canvasSize.pixels() * frame.pixelBytes(), 0)};
        }
        PngSamples shown = m_canvas;
        drawOnto(shown, frame, control);
        if (control.disposal != FrameControl::Disposal::Restore) {
            m_canvas = shown;
        }
        if (control.disposal == FrameControl::Disposal::Clear) {
            clearUnder(m_canvas, control);
        }
        const bool hidesAll = control.size == canvasSize && (!control.blends || frame.channels != 4);
        if (damagedBefore && !hidesAll) {
            picture.damage = fmt::format("It is drawn over frame {}, which is damaged.", *damagedBefore);
        }
        picture.bytes = std::move(shown.bytes);
        return picture;
    }

    std::shared_ptr<const File> m_file;
    std::vector<PngFrame> m_frames;
    PngSamples m_canvas;
    std::int64_t m_next = -1; ///< The frame that the canvas is ready for.
    std::optional<std::int64_t> m_damagedFrame;
};

} // namespace

Result<PictureSet> readPng(const std::shared_ptr<const File>& file) {
    FS_TRY(index, indexPng(*file));
    const std::int64_t count = std::ssize(index.frames);
    return PictureSet{count, PngPlayer(file, std::move(index.frames)), std::move(index.notes),
                      std::move(index.omissions)};
}

} // namespace framescope
