#include "core/analysis/guessing/signatures.hpp"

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

/// Dark 16-bit frames can start like a start code too, but a video stream never holds three zeros and then data.
std::optional<std::string_view> annexBKindOf(std::string_view text) {
    constexpr std::string_view startCode = "\0\0\1"sv;
    const std::size_t first = text.find(startCode);
    if (first > 1 || text.size() < first + 5 || text.find_first_not_of('\0') != first + 2) {
        return std::nullopt;
    }
    for (std::size_t at = text.find("\0\0\0"sv); at != std::string_view::npos; at = text.find("\0\0\0"sv, at + 1)) {
        if (at + 3 < text.size() && static_cast<unsigned char>(text[at + 3]) > 1) {
            return std::nullopt;
        }
    }
    const auto header = static_cast<unsigned char>(text[first + 3]);
    const bool isHevc = text[first + 4] == 1 && (header == 0x40 || header == 0x42 || header == 0x46 || header == 0x4e);
    const bool isAvc = header < 0x80 && std::ranges::count(std::array{1, 5, 6, 7, 8, 9}, header & 0x1f) != 0;
    if (text.find(startCode, first + 3) == std::string_view::npos || (!isHevc && !isAvc) ||
        std::ranges::count(text, '\0') > std::ssize(text) / 3) {
        return std::nullopt;
    }
    return isHevc ? "H.265" : "H.264";
}

} // namespace

std::optional<std::string_view> encodedKindOf(ByteSpan start) {
    constexpr std::size_t examined = 1 << 16;
    const std::string_view text = textOf(start).substr(0, examined);
    for (const Signature& signature : signatures) {
        if (text.size() > signature.position && text.substr(signature.position).starts_with(signature.bytes)) {
            return signature.name;
        }
    }
    return annexBKindOf(text);
}

} // namespace framescope
