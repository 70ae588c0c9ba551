#include "core/input/loaders/npy_header.hpp"

#include "core/base/text.hpp"
#include "core/input/loaders/signatures.hpp"

namespace framescope::loaders {
namespace {

/// What follows a key of the header's Python dictionary, between the first of `open` and the next of `close`.
std::string_view npyValue(std::string_view header, std::string_view key, std::string_view open,
                          std::string_view close) {
    const auto after = [&](std::size_t position) {
        header.remove_prefix(position != std::string_view::npos ? position + 1 : header.size());
    };
    after(header.find(':', header.find(key)));
    after(header.find_first_of(open));
    return header.substr(0, header.find_first_of(close));
}

} // namespace

Result<NpyArray> parseNpyHeader(ByteSpan start) {
    constexpr std::size_t versionAt = npySignature.size();
    constexpr std::size_t shortestFile = 16;
    const std::size_t lengthBytes = start.size() >= shortestFile && start[versionAt] > 1 ? 4 : 2;
    const std::size_t headerAt = versionAt + 2 + lengthBytes;
    const std::size_t length = start.size() >= shortestFile ? start[versionAt + 2] | (start[versionAt + 3] << 8) : 0;
    if (length == 0 || headerAt + length > start.size() ||
        (lengthBytes == 4 && (start[versionAt + 4] | start[versionAt + 5]) != 0)) {
        return fail(ErrorCode::Corrupt, "its header is cut short or damaged. Save it again.");
    }
    const std::string_view header = textOf(start).substr(headerAt, length);
    const std::string_view type = npyValue(header, "descr", "'\"", "'\"");
    if (type.size() != 3 || (type[1] != 'u' && type[1] != 'i') ||
        std::string_view("124").find(type[2]) == std::string_view::npos ||
        trimmed(npyValue(header, "descr", " ", ",")).starts_with('[')) {
        return fail(ErrorCode::Unsupported,
                    "its elements are {}, and pixels are made of integers. Save it after .astype('uint8') or "
                    ".astype('uint16').",
                    inQuotes(type.substr(0, 24)));
    }
    NpyArray array{static_cast<std::int64_t>(headerAt + length), type[2] - '0', type[0] == '>', type[1] == 'i',
                   header.find("True", header.find("fortran_order")) != std::string_view::npos};
    constexpr std::size_t mostDimensions = 4;
    for (std::string_view word : split(npyValue(header, "shape", "(", ")"), ",")) {
        if (word = trimmed(word.substr(0, word.find('L'))); !word.empty()) {
            const std::int64_t extent = parseInteger(word).value_or(0);
            if (extent <= 0 || extent > maxByteCount / 4 / array.elements() || array.shape.size() == mostDimensions) {
                array.shape.clear();
                break;
            }
            array.shape.push_back(extent);
        }
    }
    if (array.shape.empty()) {
        return fail(ErrorCode::Unsupported,
                    "its shape is not rows by columns, with frames before them or channels after. Reshape it.");
    }
    return array;
}

} // namespace framescope::loaders
