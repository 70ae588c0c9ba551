#include "core/analysis/guessing/signatures.hpp"

#include "core/analysis/measures/statistics.hpp"
#include "core/base/file.hpp"

#include <algorithm>
#include <array>

namespace framescope {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::size_t position;
    std::string_view bytes;
    std::string_view name;
};

constexpr auto signatures = std::to_array<Signature>({
    {4, "ftyp", "MP4"},
    {0, "\x1a\x45\xdf\xa3", "Matroska or WebM"},
    {8, "AVI LIST", "AVI"},
    {8, "WEBPVP8", "WebP"},
    {0, "DKIF\0\0"sv, "VP8, VP9 or AV1 in IVF"},
    {0, "YUV4MPEG2 ", "Y4M"},
    {0, "\x89PNG\r\n", "PNG"},
    {0, "GIF89a", "GIF"},
    {0, "\x1f\x8b\x08", "gzip"},
    {0, "\x28\xb5\x2f\xfd", "Zstandard"},
    {0,
     "\xfd"
     "7zXZ",
     "xz"},
    {0, "PK\x03\x04", "zip"},
    {0,
     "\x7f"
     "ELF",
     "an ELF program"},
});

/// In an Annex B stream, each NAL unit follows this, with any number of zeros before it.
constexpr std::string_view nalStartCode = "\0\0\1"sv;

/// Dark 16-bit frames can start with a start code too. But they are full of zeros, and a stream's emulation prevention
/// never lets three zeros come before data.
bool hasZerosOfRawFrames(std::string_view text) {
    constexpr std::string_view zeros = "\0\0\0"sv;
    constexpr double maxZeroShare = 1.0 / 3; // Of the bytes; tuned.
    for (std::size_t at = text.find(zeros); at != std::string_view::npos; at = text.find(zeros, at + 1)) {
        const std::size_t next = at + zeros.size();
        if (next < text.size() && static_cast<unsigned char>(text[next]) > 1) {
            return true;
        }
    }
    return shareOf(std::ranges::count(text, '\0'), std::ssize(text)) > maxZeroShare;
}

/// Names the codec by the header of a stream's first NAL unit, which has at least two bytes.
std::optional<std::string_view> codecOfNalUnit(std::string_view unit) {
    // From H.265: a video or sequence parameter set, an access unit delimiter or SEI, all in the base layer.
    constexpr std::array hevcHeaders = {"\x40\1"sv, "\x42\1"sv, "\x46\1"sv, "\x4e\1"sv};
    // From H.264: a slice, an IDR slice, SEI, the two parameter sets or an access unit delimiter.
    constexpr std::array avcTypes = {1, 5, 6, 7, 8, 9};
    constexpr int avcTypeMask = 0x1f;
    constexpr int avcForbiddenBit = 0x80;
    if (std::ranges::count(hevcHeaders, unit.substr(0, 2)) != 0) {
        return "H.265";
    }
    const auto header = static_cast<unsigned char>(unit[0]);
    if ((header & avcForbiddenBit) == 0 && std::ranges::count(avcTypes, header & avcTypeMask) != 0) {
        return "H.264";
    }
    return std::nullopt;
}

std::optional<std::string_view> annexBKindOf(std::string_view text) {
    if (text.starts_with("\0\0\0"sv)) {
        text.remove_prefix(1);
    }
    if (!text.starts_with(nalStartCode) || hasZerosOfRawFrames(text)) {
        return std::nullopt;
    }
    const std::string_view units = text.substr(nalStartCode.size());
    const bool hasSecondUnit = units.find(nalStartCode) != std::string_view::npos;
    if (!hasSecondUnit) {
        return std::nullopt;
    }
    return codecOfNalUnit(units);
}

} // namespace

std::optional<std::string_view> encodedKindOf(ByteSpan start) {
    constexpr std::size_t examined = 1 << 16; // Bytes; tuned for speed.
    const std::string_view text = textOf(start).substr(0, examined);
    for (const Signature& signature : signatures) {
        if (text.size() > signature.position && text.substr(signature.position).starts_with(signature.bytes)) {
            return signature.name;
        }
    }
    return annexBKindOf(text);
}

} // namespace framescope
