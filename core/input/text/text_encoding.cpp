#include "core/input/text/text_encoding.hpp"

#include "core/base/file.hpp"

#include <iconv.h>

#include <algorithm>
#include <optional>

namespace framescope {
namespace {

std::optional<std::string> toUtf8(const char* encoding, std::string text) {
    iconv_t opened = ::iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, decltype(&::iconv_close)> converter(opened, &::iconv_close);
    constexpr std::size_t mostGrowth = 3; // One byte of Windows-1252 takes up to three of UTF-8.
    std::string result(text.size() * mostGrowth, '\0');
    char* in = text.data();
    char* out = result.data();
    std::size_t inLeft = text.size();
    std::size_t outLeft = result.size();
    const std::size_t status = ::iconv(converter.get(), &in, &inLeft, &out, &outLeft);
    // EINVAL means a last character that is cut in two, as in a truncated file.
    if (status == static_cast<std::size_t>(-1) && errno != EINVAL) {
        return std::nullopt;
    }
    result.resize(result.size() - outLeft);
    return result;
}

const char* likelyEncoding(std::string_view text) {
    if (text.size() >= 2 && (text.starts_with("\xff\xfe") || (text[0] != '\0' && text[1] == '\0'))) {
        return "UTF-16LE";
    }
    if (text.size() >= 2 && (text.starts_with("\xfe\xff") || (text[0] == '\0' && text[1] != '\0'))) {
        return "UTF-16BE";
    }
    return "UTF-8";
}

} // namespace

std::string decodeText(ByteSpan bytes) {
    std::string raw(textOf(bytes));
    // Dumps are large and nearly always ASCII, which needs no second copy.
    if (std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte != 0 && byte < 0x80; })) {
        return raw;
    }
    std::optional<std::string> decoded = toUtf8(likelyEncoding(raw), raw);
    if (!decoded) {
        decoded = toUtf8("WINDOWS-1252", raw);
    }
    std::string text = std::move(decoded).value_or(raw);
    constexpr std::string_view mark = "\xef\xbb\xbf";
    if (text.starts_with(mark)) {
        text.erase(0, mark.size());
    }
    return text;
}

} // namespace framescope
