#include "core/base/cancellation.hpp"
#include "core/format/table.hpp"
#include "core/input/limits.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/npy_header.hpp"
#include "core/input/loaders/signatures.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace framescope::loaders {
namespace {

/// An array as frames of rows. A last axis of up to four is taken for channels.
struct ArrayRows {
    std::int64_t rows = 0; ///< Zero for a flat array.
    std::int64_t columns = 0;
    std::int64_t channels = 1;
};

ArrayRows rowsOf(const NpyArray& array) {
    constexpr std::int64_t mostChannels = 4;
    std::vector<std::int64_t> shape = array.shape;
    ArrayRows result;
    if (shape.size() >= 3 && shape.back() <= mostChannels) {
        result.channels = shape.back();
        shape.pop_back();
    }
    if (shape.size() >= 2) {
        result.rows = shape[shape.size() - 2];
        result.columns = shape.back();
    }
    return result;
}

const Format* usualFormatFor(const NpyArray& array) {
    static constexpr std::array<std::string_view, 4> ofBytes = {"GREY", "YUYV", "RGB24", "RGBA32"};
    static constexpr std::array<std::string_view, 4> ofWords = {"Y16", "Y16I", "RGB48", "RGBA64"};
    const std::int64_t channels = rowsOf(array).channels;
    switch (array.elementBytes) {
    case 1: return &formatNamed(ofBytes[channels - 1]);
    case 2: return &formatNamed(ofWords[channels - 1]);
    default: return nullptr;
    }
}

/// Plain bytes can hold anything. Wider elements, or channels, show how long a pixel is.
bool elementsSuit(const NpyArray& array, const Format& format) {
    const ArrayRows rows = rowsOf(array);
    const std::int64_t pixelBytes = array.elementBytes * rows.channels;
    const Plane& plane = format.planeSlots[0];
    return pixelBytes == 1 || rows.rows == 0 ||
           (!format.isCompressed() && plane.groupBytes == pixelBytes * plane.groupPixels);
}

/// The largest picture that the array's rows hold, where later planes lie below the first.
Result<Size> wholeSizeOf(const NpyArray& array, const Format& format) {
    const ArrayRows rows = rowsOf(array);
    const Plane& plane = format.planeSlots[0];
    const std::int64_t rowBytes = rows.columns * rows.channels * array.elementBytes;
    const double firstPlaneShare = 8.0 * plane.groupBytes / plane.groupPixels / format.bitsPerPixel();
    return checkedSize(rowBytes / plane.groupBytes * plane.groupPixels,
                       std::lround(static_cast<double>(rows.rows) * firstPlaneShare));
}

/// Whether a picture of this size is the whole less some padding, which never takes half of a row.
bool isPaddedTo(Size size, Size whole) {
    return size.width <= whole.width && size.height <= whole.height && 2 * size.width > whole.width;
}

/// The user's format, or else the name's if the elements suit it, or else the usual one.
const Format* formatOfArray(const NpyArray& array, const LoaderInput& input, std::vector<std::string>& notes) {
    if (input.given.format != nullptr) {
        return input.given.format;
    }
    const Format* named = input.known.format;
    const Format* usual = usualFormatFor(array);
    if (named != nullptr && elementsSuit(array, *named)) {
        if (named != usual) {
            notes.push_back(fmt::format("The array is read as {}, as its name says.", named->name));
        }
        return named;
    }
    if (named != nullptr) {
        notes.push_back(fmt::format("Its name says {}, which the array's elements do not suit, so the name is ignored.",
                                    named->name));
    }
    if (usual != nullptr && rowsOf(array).channels > 1) {
        notes.push_back(fmt::format(
            "The array does not say what its channels are, so {} is assumed. OpenCV's have blue first.", usual->name));
    }
    return usual;
}

Size sizeOfArray(Size whole, const LoaderInput& input, std::vector<std::string>& notes) {
    const Size size = input.known.size.value_or(whole);
    if (input.given.size || size == whole) {
        return size;
    }
    const bool isPadded = isPaddedTo(size, whole) && 2 * size.height > whole.height;
    if (isPadded) {
        notes.push_back(fmt::format("Its name says {}, so the rest of the array's {} is taken for padding.",
                                    toText(size), toText(whole)));
        return size;
    }
    notes.push_back(
        fmt::format("Its name says {}, but the array's shape gives {}, which is used.", toText(size), toText(whole)));
    return whole;
}

/// The array gives rows of bytes. Under a format that the user names, they may hold packed pixels, padding or planes.
Result<ReadOptions> layoutOfArray(const NpyArray& array, const LoaderInput& input, std::vector<std::string>& notes) {
    ReadOptions options{.format = formatOfArray(array, input, notes), .offset = array.offset};
    const ArrayRows rows = rowsOf(array);
    if (rows.rows == 0 || options.format == nullptr || options.format->isCompressed()) {
        // A flat array says nothing of its pixels, so no format is assumed for it.
        if (input.known.format == nullptr) {
            options.format = nullptr;
        }
        return options;
    }
    FS_TRY(whole, wholeSizeOf(array, *options.format));
    options.size = sizeOfArray(whole, input, notes);
    const std::int64_t rowBytes = rows.columns * rows.channels * array.elementBytes;
    if (isPaddedTo(*options.size, whole)) {
        options.strides = {rowBytes};
        options.frameSize = rowBytes * rows.rows;
    }
    return options.withoutImpliedValues();
}

/// How big-endian elements come to be read as their values.
enum class ByteOrderFix : std::uint8_t { None, SwapBytes, ReverseElements };

ByteOrderFix byteOrderFixFor(const NpyArray& array, const Format* format) {
    if (!array.isBigEndian || array.elementBytes == 1) {
        return ByteOrderFix::None;
    }
    const Plane plane = format != nullptr ? format->planeSlots[0] : Plane{};
    if (plane.bigEndian && plane.wordBytes == array.elementBytes) {
        return ByteOrderFix::None;
    }
    const int swappedBytes = plane.wordBytes == 4 ? 4 : 2;
    return swappedBytes == array.elementBytes ? ByteOrderFix::SwapBytes : ByteOrderFix::ReverseElements;
}

/// Where the file holds each byte of the array as it is read: row after row, with the last index running fastest.
PositionMap filePositionsOf(const NpyArray& array, bool reversesElements) {
    return [array, reversesElements](std::int64_t position) {
        if (position < array.offset || position >= array.end()) {
            return position;
        }
        std::int64_t element = (position - array.offset) / array.elementBytes;
        const std::int64_t byte = (position - array.offset) % array.elementBytes;
        if (array.isColumnMajor) {
            std::int64_t rest = element;
            element = 0;
            for (const std::int64_t extent : std::views::reverse(array.shape)) {
                element = (element * extent) + (rest % extent);
                rest /= extent;
            }
        }
        return array.offset + (element * array.elementBytes) +
               (reversesElements ? array.elementBytes - 1 - byte : byte);
    };
}

Result<File> reorderedCopy(const File& file, const NpyArray& array, const PositionMap& positions) {
    if (array.end() > file.size() || array.end() > mostUnpackedBytes / 2) {
        return fail(ErrorCode::Unsupported, "its bytes must be put in order, and it is cut short or over 1 GiB. Save "
                                            "it after np.ascontiguousarray(), in little-endian order.");
    }
    constexpr std::int64_t bytesBetweenChecks = 1 << 20;
    FS_TRY(bytes, file.read(0, array.end()));
    bytes.resize(array.end(), 0);
    Bytes ordered(bytes.size());
    for (std::int64_t position = 0; position < array.end(); ++position) {
        if (position % bytesBetweenChecks == 0) {
            throwIfCancelled();
        }
        ordered[position] = bytes[positions(position)];
    }
    return File::inMemory(ordered, file.path());
}

std::vector<std::string> omissionsOfArray(const NpyArray& array, std::int64_t fileSize) {
    if (fileSize < array.end()) {
        return {fmt::format("The array is cut short: it lacks its last {}.", counted(array.end() - fileSize, "byte"))};
    }
    if (fileSize > array.end()) {
        return {fmt::format("Only the first array is read, and the {} after it are left out. Save the frames as one "
                            "array, with np.stack().",
                            counted(fileSize - array.end(), "byte"))};
    }
    return {};
}

Result<Loaded> loadedArray(const LoaderInput& input) {
    FS_TRY(array, parseNpyHeader(input.start));
    Loaded loaded{.info = {.kind = ClipInfo::Kind::Container,
                           .origin = "NumPy array",
                           .omissions = omissionsOfArray(array, input.file->size()),
                           .dataEnd = array.end()}};
    std::vector<std::string>& notes = loaded.info.notes;
    FS_TRY(stated, layoutOfArray(array, input, notes));
    const ByteOrderFix fix = byteOrderFixFor(array, stated.format);
    stated.corrections.swapBytes = fix == ByteOrderFix::SwapBytes;
    loaded.info.stated = stated;
    if (stated.corrections.swapBytes && input.given.corrections.swapBytes) {
        notes.emplace_back(
            "The array is big-endian, so its bytes are swapped already. --no-swap-bytes reads them the other way.");
    }
    if (array.isSigned && !input.known.corrections.isSigned) {
        notes.emplace_back("The array's type is signed, and is read as unsigned. If it has negative "
                           "values, read it as signed (--signed).");
    }
    if (array.isColumnMajor || fix == ByteOrderFix::ReverseElements) {
        loaded.info.filePositions =
            std::make_shared<const PositionMap>(filePositionsOf(array, fix == ByteOrderFix::ReverseElements));
        FS_TRY(ordered, reorderedCopy(*input.file, array, *loaded.info.filePositions));
        loaded.unpacked = std::move(ordered);
        loaded.info.origin += array.isColumnMajor ? ", turned from Fortran order" : ", turned from big-endian order";
    }
    return loaded;
}

} // namespace

Result<std::optional<Loaded>> loadNpy(const LoaderInput& input) {
    if (!textOf(input.start).starts_with(npySignature)) {
        return std::nullopt;
    }
    Result<Loaded> loaded = loadedArray(input);
    if (!loaded) {
        return input.refuse("a NumPy array", loaded.error());
    }
    return std::move(*loaded);
}

} // namespace framescope::loaders
