#include "core/input/limits.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/loaders/signatures.hpp"

#define ZLIB_CONST
#include <zlib.h>

namespace framescope::loaders {
namespace {

constexpr std::int64_t gzipChunk = 1 << 20;

tl::unexpected<Error> tooLargeUnpacked() {
    return fail(
        ErrorCode::Unsupported,
        "it unpacks to more than the limit of {} GiB. Unpack it first, or read it through `zcat FILE | framescope -`.",
        mostUnpackedBytes >> 30);
}

/// Returns whether the data is whole. Members may follow each other, as `cat a.gz b.gz` makes them.
Result<bool> inflateAll(const File& packed, File& unpacked) {
    z_stream stream{};
    constexpr int expectGzipHeader = 16;
    if (inflateInit2(&stream, MAX_WBITS + expectGzipHeader) != Z_OK) { // NOLINT(*-cast): within the macro.
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, &inflateEnd);
    Bytes input;
    Bytes output(gzipChunk);
    int state = Z_OK;
    for (std::int64_t position = 0; state != Z_BUF_ERROR;) {
        if (stream.avail_in == 0) {
            FS_TRY(more, packed.read(position, gzipChunk));
            input = std::move(more);
            position += std::ssize(input);
            stream.next_in = input.data();
            stream.avail_in = static_cast<uInt>(input.size());
        }
        if (state == Z_STREAM_END) {
            if (stream.avail_in == 0) {
                return true;
            }
            // Tape blocks leave zeros after the last member.
            if (isAllZero({stream.next_in, stream.avail_in})) {
                stream.avail_in = 0;
                continue;
            }
            inflateReset(&stream);
        }
        stream.next_out = output.data();
        stream.avail_out = gzipChunk;
        state = inflate(&stream, Z_NO_FLUSH);
        if (state != Z_OK && state != Z_STREAM_END && state != Z_BUF_ERROR) {
            return fail(ErrorCode::Corrupt, "it is damaged near byte {}: {}. Copy it again.",
                        position - stream.avail_in, stream.msg != nullptr ? stream.msg : "no valid data");
        }
        FS_CHECK(unpacked.append(ByteSpan(output).first(gzipChunk - stream.avail_out)));
        if (unpacked.size() > mostUnpackedBytes) {
            return tooLargeUnpacked();
        }
    }
    return false;
}

} // namespace

Result<std::optional<Loaded>> loadGzip(const LoaderInput& input) {
    if (!textOf(input.start).starts_with(gzipSignature)) {
        return std::nullopt;
    }
    FS_TRY(unpacked, File::temporary(input.file->path()));
    const Result<bool> isWhole = inflateAll(*input.file, unpacked);
    const bool isCutShort = isWhole.has_value() && !*isWhole;
    const bool isDamaged = !isWhole.has_value() && isWhole.error().code == ErrorCode::Corrupt;
    const bool isNamedSo = equalIgnoringCase(input.file->path().extension().string(), ".gz");
    // A raw frame can start with the three bytes of the signature.
    if ((isCutShort || isDamaged) && input.fitsAsRaw() && !isNamedSo) {
        return std::nullopt;
    }
    if (!isWhole.has_value()) {
        return input.refuse("gzip data", isWhole.error());
    }
    if (isCutShort && unpacked.size() == 0) {
        return input.refuse("gzip data", {ErrorCode::Corrupt, "it is cut short. Copy it again."});
    }
    Loaded loaded{.info = {.origin = "gzip data"}, .unpacked = std::move(unpacked)};
    if (isCutShort) {
        loaded.info.omissions.emplace_back("The gzip data is cut short. What there is of it is read.");
    }
    return loaded;
}

} // namespace framescope::loaders
