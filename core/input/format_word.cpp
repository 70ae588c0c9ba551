#include "core/input/format_word.hpp"

#include "core/base/text.hpp"
#include "core/format/aliases.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// Whether the next word makes it the name of another layout, as in NV12_4L4, I420_10BE or RGB8_Planar.
bool namesVariant(const FormatWord& word, const Format& format) {
    std::string letters = upperCase(word.next);
    std::erase_if(letters, [](char c) { return c >= '0' && c <= '9'; });
    const bool startsWithNumber = !letters.empty() && word.next.front() >= '1' && word.next.front() <= '9';
    const bool endsWithNumber = !letters.empty() && word.next.back() >= '0' && word.next.back() <= '9';
    const bool isTiled =
        startsWithNumber && (letters == "LS" || (endsWithNumber && (letters == "L" || letters == "Z")));
    const bool isDeepBigEndian = startsWithNumber && letters == "BE" && format.planeCount > 1;
    const bool isPlanarRgb = equalIgnoringCase(word.next, "PLANAR") && format.model() == ColourModel::Rgb;
    const bool isCompressedBayer = equalIgnoringCase(word.next, "PISP") && format.model() == ColourModel::Bayer;
    return isTiled || isDeepBigEndian || isPlanarRgb || isCompressedBayer;
}

/// DRM names the channels of a little-endian word, so its RGB888 has its bytes in the opposite order to its letters.
std::string noteOnLetterOrder(const std::string& word, const Format& taken) {
    std::vector<std::string> bytes;
    const std::string takenBytes = byteListOf(taken).value_or("");
    for (const std::string_view byte : split(takenBytes, ",")) {
        bytes.emplace(bytes.begin(), byte);
    }
    const std::string reversed = joined(bytes, ",");
    std::string other = fmt::format("{} ({:.4g} bits a pixel)", reversed, taken.bitsPerPixel());
    const auto known = std::ranges::find_if(usualFormats(), [&](const Format& format) {
        return format.alphaMeaning == AlphaMeaning::Defined && byteListOf(format) == reversed;
    });
    if (known != usualFormats().end()) {
        other = describedName(*known);
    }
    return fmt::format("{} is taken as DRM and libcamera mean it: {}. Others mean the bytes in the order of the "
                       "letters: {}.",
                       word, describedName(taken), other);
}

} // namespace

std::string noteOnWord(const FormatWord& word, const Format& taken) {
    if (const std::optional<std::string> others = otherMeaningsOf(word.text)) {
        return *others;
    }
    if (word.text.ends_with("888")) {
        return noteOnLetterOrder(word.text, taken);
    }
    // GenICam's name is also FFmpeg's planar format with a depth after it.
    if (equalIgnoringCase(word.text, "YUV422_8")) {
        return fmt::format("{} is taken as in GenICam: {}. Others mean {}.", word.text, describedName(taken),
                           describedName(formatNamed("YUV422P")));
    }
    return {};
}

Result<const Format*> formatOfWord(const FormatWord& word) {
    const Result<const Format*> format = findFormat(word.text);
    if (!format) {
        return fail(format.error().code, "In its name, {}", format.error().message);
    }
    if (equalIgnoringCase(word.text, "YUV444")) {
        return fail(ErrorCode::BadArgument, "Its name says YUV444, which in V4L2 is {}. Others mean {} or {}.",
                    describedName(**format), describedName(formatNamed("YUV444M")),
                    describedName(formatNamed("YUV24")));
    }
    if (namesVariant(word, **format)) {
        return fail(ErrorCode::Unsupported, "Its name says {}_{}, which is another layout than {}.", word.text,
                    word.next, describedName(**format));
    }
    return *format;
}

} // namespace framescope
