// A .npy file starts with a signature, a version, the header's length, and the header, which is a Python dictionary:
//
//     {'descr': '<u2', 'fortran_order': False, 'shape': (480, 640), }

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

/// Empty if the header is cut short or damaged.
std::string_view npyHeaderIn(ByteSpan start) {
    constexpr std::size_t versionAt = npySignature.size();
    constexpr std::size_t lengthAt = versionAt + 2;
    constexpr std::size_t shortestFile = 16; // The format pads its header to a multiple of this.
    if (start.size() < shortestFile) {
        return {};
    }
    const std::size_t lengthBytes = start[versionAt] > 1 ? 4 : 2;
    std::size_t length = 0;
    for (std::size_t byte = 0; byte < lengthBytes; ++byte) {
        length |= std::size_t{start[lengthAt + byte]} << (8 * byte);
    }
    const std::string_view rest = textOf(start).substr(lengthAt + lengthBytes);
    if (length > rest.size()) {
        return {};
    }
    return rest.substr(0, length);
}

/// A type such as <u2 is a byte order, a kind of number, and its bytes.
bool isNpyIntegerType(std::string_view type) {
    if (type.size() != 3) {
        return false;
    }
    const bool isInteger = type[1] == 'u' || type[1] == 'i';
    return isInteger && (type[2] == '1' || type[2] == '2' || type[2] == '4');
}

/// Empty unless it is a shape that frames can have.
std::vector<std::int64_t> npyShapeIn(std::string_view header) {
    constexpr std::size_t mostDimensions = 4; // Frames, rows, columns and channels.
    constexpr std::int64_t widestElement = 4;
    std::vector<std::int64_t> shape;
    std::int64_t elements = 1;
    for (const std::string_view word : split(npyValue(header, "shape", "(", ")"), ",")) {
        // Python 2 writes an L after each number.
        const std::string_view digits = trimmed(word.substr(0, word.find('L')));
        if (digits.empty()) {
            continue;
        }
        const std::int64_t extent = parseInteger(digits).value_or(0);
        if (extent <= 0 || extent > maxByteCount / widestElement / elements || shape.size() == mostDimensions) {
            return {};
        }
        shape.push_back(extent);
        elements *= extent;
    }
    return shape;
}

} // namespace

Result<NpyArray> parseNpyHeader(ByteSpan start) {
    const std::string_view header = npyHeaderIn(start);
    if (header.empty()) {
        return fail(ErrorCode::Corrupt, "its header is cut short or damaged. Save it again.");
    }
    const std::string_view type = npyValue(header, "descr", "'\"", "'\"");
    const bool isStructured = trimmed(npyValue(header, "descr", " ", ",")).starts_with('[');
    if (isStructured || !isNpyIntegerType(type)) {
        constexpr std::size_t longestQuote = 24;
        return fail(ErrorCode::Unsupported,
                    "its elements are {}, and pixels are made of integers. Save it after .astype('uint8') or "
                    ".astype('uint16').",
                    inQuotes(type.substr(0, longestQuote)));
    }
    NpyArray array{.offset = header.end() - textOf(start).begin(),
                   .elementBytes = type[2] - '0',
                   .isBigEndian = type[0] == '>',
                   .isSigned = type[1] == 'i',
                   .isColumnMajor = header.find("True", header.find("fortran_order")) != std::string_view::npos,
                   .shape = npyShapeIn(header)};
    if (array.shape.empty()) {
        return fail(ErrorCode::Unsupported,
                    "its shape is not rows by columns, with frames before them or channels after. Reshape it.");
    }
    return array;
}

} // namespace framescope::loaders
