#include "core/analysis/guessing/encoded_data.hpp"

#include "core/analysis/guessing/known_values.hpp"
#include "core/format/table.hpp"
#include "core/frame/jpeg.hpp"
#include "core/input/file_types.hpp"

#include <utility>

namespace framescope {
namespace {

/// Empty unless the bytes start with a JPEG that can be decoded.
std::optional<Size> sizeOfFirstJpeg(ByteSpan head) {
    if (!startsLikeJpeg(head)) {
        return std::nullopt;
    }
    const auto length = jpegLength(head);
    if (!length) {
        return std::nullopt;
    }
    const Result<DecodedJpeg> jpeg = decodeJpeg(head.first(*length));
    if (!jpeg) {
        return std::nullopt;
    }
    return jpeg->size;
}

Guess guessJpeg(const ReadOptions& known, Size size) {
    const bool describesRawRows = known.strides || known.planeOffsets || known.corrections != Corrections{} ||
                                  known.rowOrder.value_or(RowOrder::TopDown) != RowOrder::TopDown;
    if (describesRawRows || known.size.value_or(size) != size) {
        return {.verdict = fmt::format("This is a JPEG picture of {}, which cannot have {} given.", toText(size),
                                       namesOfKnownValues(known))};
    }
    const Format* format = &formatNamed("MJPEG");
    const Format* synonym = &formatNamed("JPEG");
    if (known.format == synonym) {
        std::swap(format, synonym);
    }
    const Layout layout{
        .format = format, .size = size, .offset = known.offset.value_or(0), .frameSize = known.frameSize.value_or(0)};
    return {.candidates = {{.layout = layout, .frames = 0, .confidence = 1, .sameAs = {synonym}}}};
}

} // namespace

std::optional<Guess> guessEncodedData(const GuessInput& input) {
    const Format* format = input.known().format;
    if (format != nullptr && !format->isCompressed()) {
        return std::nullopt;
    }
    const ByteSpan head = input.storedHead().bytes;
    if (const std::optional<Size> size = sizeOfFirstJpeg(head)) {
        return guessJpeg(input.known(), *size);
    }
    if (const std::optional<FileType> type = fileTypeOf(head); type && type->isCompressed) {
        return Guess{.verdict = fmt::format("This is {}, not raw frames. {}", type->name, type->advice)};
    }
    if (format != nullptr) {
        return Guess{
            .verdict = fmt::format(
                "Cannot tell: the format given is {}, but the bytes do not start with a JPEG picture.", format->name)};
    }
    return std::nullopt;
}

} // namespace framescope
