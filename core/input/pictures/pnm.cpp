#include "core/base/numbers.hpp"
#include "core/format/table.hpp"
#include "core/input/limits.hpp"
#include "core/input/pictures/picture_types.hpp"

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

Result<File> withBinarySamples(const File& file, std::int64_t offset, std::int64_t count, std::int64_t top) {
    if (file.size() > longestText) {
        return fail(ErrorCode::Unsupported, "{} is over the limit of {} MiB for text. Save it in binary.",
                    inQuotes(file.path().string()), longestText >> 20);
    }
    FS_TRY(content, file.read(offset, longestText));
    Bytes samples;
    for (std::string_view rest = textOf(content); count > 0; --count) {
        const std::optional<std::int64_t> value = takeHeaderNumber(rest);
        if (!value && rest.empty()) {
            break;
        }
        if (value.value_or(top + 1) > top) {
            FS_TRY(before, file.read(0, offset + std::ssize(content) - std::ssize(rest)));
            return fail(
                ErrorCode::Corrupt,
                "Line {} of {} has a sample that is no number from 0 to {}. Mend it, or save the picture again.",
                std::ranges::count(before, '\n') + 1, inQuotes(file.path().string()), top);
        }
        samples.resize(samples.size() + (top > 0xff ? 1 : 0), static_cast<std::uint8_t>(*value >> 8));
        samples.push_back(static_cast<std::uint8_t>(*value));
    }
    return File::inMemory(samples, file.path());
}

/// ffmpeg's image2pipe writes pictures one after another, each with the same header.
Result<std::optional<std::int64_t>> repeatedFrameSize(const File& file, ByteSpan header, std::int64_t pixelBytes) {
    FS_TRY(next, file.read(std::ssize(header) + pixelBytes, std::ssize(header)));
    return std::ranges::equal(next, header) ? std::optional(std::ssize(header) + pixelBytes) : std::nullopt;
}

} // namespace

Status writePpm(OutputFile& file, const PictureRows& rows) {
    FS_CHECK(
        file.write(bytesOf(fmt::format("P6\n{} {}\n{}\n", rows.size.width, rows.size.height, (1 << rows.depth) - 1))));
    Bytes line;
    for (int y = 0; y < rows.size.height; ++y) {
        FS_TRY(row, rows.row(y));
        line.assign(row.begin(), row.end());
        for (std::size_t at = 0; rows.depth == 16 && std::endian::native == std::endian::little && at < line.size();
             at += 2) {
            std::swap(line[at], line[at + 1]);
        }
        FS_CHECK(file.write(line));
    }
    return {};
}

Status readPnm(File& file, ClipInfo& info) {
    constexpr std::int64_t longestHeader = 1 << 16;
    FS_TRY(start, file.read(0, longestHeader));
    const bool isGrey = textOf(start).starts_with("P5") || textOf(start).starts_with("P2");
    std::string_view header = textOf(start).substr(std::min<std::size_t>(2, start.size()));
    const auto width = takeHeaderNumber(header);
    const auto height = takeHeaderNumber(header);
    const auto top = takeHeaderNumber(header);
    if (!width || !height || top.value_or(0) < 1 || top > 0xffff || header.empty()) {
        return fail(ErrorCode::Corrupt, "The header of the PGM or PPM picture {} is damaged. Save it again.",
                    inQuotes(file.path().string()));
    }
    FS_TRY(size, checkedSize(*width, *height));
    const auto bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(*top)));
    if (*top != largestValue(bits)) {
        info.warnings.push_back(
            fmt::format("The picture's white is {}, and it is read as {} bits. Set the white point to that (--white).",
                        *top, bits));
    }
    const std::array<std::string_view, 2> byWidth = {isGrey ? "GREY" : "RGB24", isGrey ? "Y16_BE" : "RGB48"};
    info.stated = {
        .format = &formatNamed(byWidth[bits > 8 ? 1 : 0]),
        .size = size,
        .corrections = {.swapBytes = !isGrey && bits > 8, .bits = bits % 8 != 0 ? std::optional(bits) : std::nullopt}};
    const std::int64_t samples = size.pixels() * (isGrey ? 1 : 3);
    const std::int64_t sampleBytes = samples * (bits > 8 ? 2 : 1);
    std::int64_t offset = std::ssize(start) - std::ssize(header) + 1;
    if (start[1] < '5') {
        FS_TRY(binary, withBinarySamples(file, offset, samples, *top));
        file = std::move(binary);
        info.origin = "PGM or PPM picture, in text";
        info.isUnpacked = true;
        return {};
    }
    // One byte ends the header, but a program on Windows may have written two.
    offset += header.starts_with("\r\n") && file.size() > offset + sampleBytes ? 1 : 0;
    FS_TRY(frameSize, repeatedFrameSize(file, ByteSpan(start).first(offset), sampleBytes));
    info.stated.offset = offset;
    info.stated.frameSize = frameSize;
    info.origin = "PGM or PPM picture, read in place";
    return {};
}

} // namespace framescope
