#include "core/frame/jpeg.hpp"

#include <turbojpeg.h>

#include <algorithm>

namespace framescope {
namespace {

constexpr std::uint8_t markerPrefix = 0xff;
constexpr std::uint8_t startOfImage = 0xd8;
constexpr std::uint8_t endOfImage = 0xd9;
constexpr std::array<std::uint8_t, 3> jpegStart = {markerPrefix, startOfImage, markerPrefix};

/// Stuffed zeros, fill bytes and restart markers stand alone; every other marker gives its segment's length.
bool markerHasSegment(std::uint8_t marker) {
    return marker >= 0xc0 && marker != markerPrefix && (marker < 0xd0 || marker > endOfImage);
}

} // namespace

Result<DecodedJpeg> decodeJpeg(ByteSpan jpeg) {
    if (!startsLikeJpeg(jpeg)) {
        return fail(ErrorCode::Corrupt, "The frame does not start with a JPEG marker. Read it as another format.");
    }
    const std::unique_ptr<void, decltype(&tjDestroy)> decoder(tjInitDecompress(), &tjDestroy);
    const auto complaint = [&] { return printable(tjGetErrorStr2(decoder.get())); };
    int width = 0;
    int height = 0;
    int subsampling = 0;
    int colourSpace = 0;
    const int headerStatus =
        tjDecompressHeader3(decoder.get(), jpeg.data(), jpeg.size(), &width, &height, &subsampling, &colourSpace);
    if (width <= 0 || height <= 0) {
        return fail(ErrorCode::Corrupt, "The JPEG frame's header is damaged ({}). Try another frame.",
                    headerStatus != 0 ? complaint() : "it gives no size");
    }
    FS_TRY(size, checkedSize(width, height));
    DecodedJpeg decoded{.size = size, .rgb = Bytes(size.pixels() * 3, 0)};
    if (tjDecompress2(decoder.get(), jpeg.data(), jpeg.size(), decoded.rgb.data(), width, 0, height, TJPF_RGB,
                      TJFLAG_ACCURATEDCT | TJFLAG_LIMITSCANS) != 0) {
        if (tjGetErrorCode(decoder.get()) != TJERR_WARNING) {
            return fail(ErrorCode::Corrupt, "The JPEG frame cannot be decoded ({}). Try another frame.", complaint());
        }
        decoded.warning = fmt::format("The JPEG frame is damaged: {}.", complaint());
    }
    return decoded;
}

bool startsLikeJpeg(ByteSpan bytes) {
    return bytes.size() >= jpegStart.size() && std::ranges::equal(bytes.first(jpegStart.size()), jpegStart);
}

std::optional<std::int64_t> jpegLength(ByteSpan bytes) {
    const std::int64_t size = std::ssize(bytes);
    for (std::int64_t at = 2; at + 1 < size;) {
        const std::uint8_t marker = bytes[at + 1];
        if (bytes[at] != markerPrefix || marker == markerPrefix) {
            ++at;
        } else if (marker == endOfImage) {
            return at + 2;
        } else if (marker == startOfImage) {
            return at;
        } else if (!markerHasSegment(marker)) {
            at += 2;
        } else if (at + 3 < size) {
            // Skipping segments whole keeps an embedded thumbnail from ending the frame.
            at += 2 + ((bytes[at + 2] << 8) | bytes[at + 3]);
        } else {
            break;
        }
    }
    return std::nullopt;
}

std::int64_t findJpegStart(ByteSpan bytes) {
    return std::ranges::search(bytes, jpegStart).begin() - bytes.begin();
}

} // namespace framescope
