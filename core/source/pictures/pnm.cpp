#include "core/format/table.hpp"
#include "core/source/pictures/picture_types.hpp"

#include <bit>

namespace framescope {
namespace {

/// Takes the next number off the header, with the blanks and comments before it.
std::optional<std::int64_t> takeHeaderNumber(std::string_view& header) {
    const auto dropUpTo = [&](std::size_t position) { header.remove_prefix(std::min(position, header.size())); };
    for (dropUpTo(header.find_first_not_of(" \t\r\n")); header.starts_with('#');
         dropUpTo(header.find_first_not_of(" \t\r\n"))) {
        dropUpTo(header.find_first_of("\r\n"));
    }
    const std::size_t length = header.find_first_not_of("0123456789");
    const std::optional<std::int64_t> number = parseInteger(header.substr(0, length));
    dropUpTo(length);
    return number;
}

} // namespace

Status writePpm(OutputFile& file, const PictureRows& rows) {
    FS_CHECK(
        file.write(bytesOf(fmt::format("P6\n{} {}\n{}\n", rows.size.width, rows.size.height, (1 << rows.depth) - 1))));
    Bytes line;
    for (int y = 0; y < rows.size.height; ++y) {
        const ByteSpan row = rows.row(y);
        line.assign(row.begin(), row.end());
        for (std::size_t at = 0; rows.depth == 16 && std::endian::native == std::endian::little && at < line.size();
             at += 2) {
            std::swap(line[at], line[at + 1]);
        }
        FS_CHECK(file.write(line));
    }
    return {};
}

Result<ReadOptions> readPnmHeader(const File& file) {
    constexpr std::int64_t longestHeader = 1 << 16;
    FS_TRY(start, file.read(0, longestHeader));
    const bool isGrey = textOf(start).starts_with("P5");
    std::string_view header = textOf(start).substr(std::min<std::size_t>(2, start.size()));
    const auto width = takeHeaderNumber(header);
    const auto height = takeHeaderNumber(header);
    const auto top = takeHeaderNumber(header);
    if (!width || !height || !top || header.empty()) {
        return fail(ErrorCode::Corrupt, "The header of the PGM or PPM picture {} is damaged. Save it again.",
                    inQuotes(file.path().string()));
    }
    FS_TRY(size, checkedSize(*width, *height));
    if (*top < 1 || *top > 0xffff || !std::has_single_bit(static_cast<std::uint64_t>(*top + 1))) {
        return fail(ErrorCode::Unsupported,
                    "{} has the largest value {}, which is not a whole number of bits. "
                    "Save it with one such as 255, 1023 or 65535.",
                    inQuotes(file.path().string()), *top);
    }
    const auto bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(*top)));
    const std::array<std::string_view, 2> byWidth = {isGrey ? "GREY" : "RGB24", isGrey ? "Y16_BE" : "RGB48"};
    return ReadOptions{
        .format = &formatNamed(byWidth[bits > 8 ? 1 : 0]),
        .size = size,
        .offset = std::ssize(start) - std::ssize(header) + 1,
        .corrections = {.swapBytes = !isGrey && bits > 8, .bits = bits % 8 != 0 ? std::optional(bits) : std::nullopt}};
}

} // namespace framescope
