#include "core/format/table.hpp"
#include "core/input/limits.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/signatures.hpp"

#include <cmath>
#include <numeric>

namespace framescope::loaders {
namespace {

struct NpyArray {
    std::int64_t offset = 0;
    std::int64_t elementBytes = 1;
    bool isBigEndian = false;
    bool isSigned = false;
    bool isColumnMajor = false;
    std::vector<std::int64_t> shape;

    [[nodiscard]] std::int64_t elements() const {
        return std::reduce(shape.begin(), shape.end(), std::int64_t{1}, std::multiplies<>());
    }
};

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

const Format* usualFormatFor(const NpyArray& array, std::int64_t channels) {
    static constexpr std::array<std::array<std::string_view, 4>, 3> names = {
        {{"GREY", "YUYV", "RGB24", "RGBA32"}, {"Y16", "Y16I", "RGB48", ""}, {"", "", "", ""}}};
    const std::string_view name = names[array.elementBytes / 2][channels - 1];
    return name.empty() ? nullptr : &formatNamed(name);
}

/// The array gives rows of bytes. Under a format that the user names, they may hold packed pixels, padding or planes.
Result<ReadOptions> layoutOfArray(const NpyArray& array, const ReadOptions& known) {
    ReadOptions options{.offset = array.offset,
                        .corrections = {.swapBytes = array.isBigEndian && array.elementBytes > 1}};
    std::vector<std::int64_t> shape = array.shape;
    const bool hasChannels = shape.size() >= 3 && shape.back() <= 4;
    const std::int64_t channels = hasChannels ? shape.back() : 1;
    shape.resize(shape.size() - (hasChannels ? 1 : 0));
    options.format = known.format != nullptr ? known.format : usualFormatFor(array, channels);
    if (shape.size() < 2 || options.format == nullptr || options.format->isCompressed()) {
        return ReadOptions{.format = known.format, .offset = options.offset, .corrections = options.corrections};
    }
    const Plane& plane = options.format->planeSlots[0];
    const std::int64_t rowBytes = shape.back() * channels * array.elementBytes;
    const double lumaShare = 8.0 * plane.groupBytes / plane.groupPixels / options.format->bitsPerPixel();
    FS_TRY(whole, checkedSize(rowBytes / plane.groupBytes * plane.groupPixels,
                              std::lround(static_cast<double>(shape[shape.size() - 2]) * lumaShare)));
    options.size = known.size.value_or(whole);
    if (options.size->width <= whole.width && options.size->height <= whole.height &&
        2 * options.size->width > whole.width) {
        options.strides = {rowBytes};
        options.frameSize = rowBytes * shape[shape.size() - 2];
    }
    return options.withoutImpliedValues();
}

/// A copy with the last index running fastest.
Result<File> inRowMajorOrder(const File& file, const NpyArray& array) {
    const std::int64_t length = array.elements() * array.elementBytes;
    if (length > file.size() - array.offset || length > mostUnpackedBytes / 2) {
        return fail(ErrorCode::Unsupported,
                    "it is in Fortran order, and cut short or over 1 GiB. Save it after np.ascontiguousarray().");
    }
    FS_TRY(bytes, file.read(0, array.offset + length));
    bytes.resize(array.offset + length, 0);
    Bytes ordered(bytes);
    for (std::int64_t from = 0; from < array.elements(); ++from) {
        std::int64_t to = 0;
        std::int64_t rest = from;
        for (const std::int64_t extent : array.shape) {
            to = (to * extent) + (rest % extent);
            rest /= extent;
        }
        std::copy_n(&bytes[array.offset + (from * array.elementBytes)], array.elementBytes,
                    &ordered[array.offset + (to * array.elementBytes)]);
    }
    return File::inMemory(ordered, file.path());
}

Result<Loaded> loadedArray(const Offer& offer) {
    FS_TRY(array, parseNpyHeader(offer.start));
    FS_TRY(stated, layoutOfArray(array, offer.known));
    Loaded loaded{{.kind = ClipInfo::Kind::Container, .stated = stated, .origin = "NumPy array"}};
    if (offer.known.format == nullptr && stated.format != nullptr && stated.format->model() != ColourModel::Grey) {
        loaded.info.notes.push_back(
            fmt::format("The array does not say what its channels are, so {} is assumed. OpenCV's have blue first.",
                        stated.format->name));
    }
    if (array.isSigned && !offer.known.corrections.isSigned) {
        loaded.info.notes.emplace_back("The array's type is signed, and is read as unsigned. If it has negative "
                                       "values, read it as signed (--signed).");
    }
    if (array.isColumnMajor) {
        FS_TRY(ordered, inRowMajorOrder(*offer.file, array));
        loaded.unpacked = std::move(ordered);
        loaded.info.origin += ", turned from Fortran order";
    }
    return loaded;
}

} // namespace

Result<std::optional<Loaded>> loadNpy(const Offer& offer) {
    if (!textOf(offer.start).starts_with(npySignature)) {
        return std::nullopt;
    }
    Result<Loaded> loaded = loadedArray(offer);
    if (!loaded) {
        return offer.refuse("a NumPy array", loaded.error());
    }
    return std::move(*loaded);
}

} // namespace framescope::loaders
