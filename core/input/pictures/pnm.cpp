#include "core/base/cancellation.hpp"
#include "core/base/numbers.hpp"
#include "core/format/table.hpp"
#include "core/input/limits.hpp"
#include "core/input/marked_frames.hpp"
#include "core/input/pictures/picture_readers.hpp"

#include <algorithm>
#include <bit>

namespace framescope {
namespace {

constexpr std::string_view pnmBlanks = " \t\r\n";
constexpr std::int64_t longestPnmHeader = 1 << 16;

struct PnmHeader {
    Size size;
    bool isGrey = true;
    bool isText = false;
    std::int64_t white = 0;
    std::int64_t length = 0; ///< With any blanks before it, and the one that ends it.
    bool endsInCrLf = false;

    [[nodiscard]] int bits() const { return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(white))); }
    [[nodiscard]] int sampleBytes() const { return bits() > 8 ? 2 : 1; }
    [[nodiscard]] std::int64_t samples() const { return size.pixels() * (isGrey ? 1 : 3); }
    [[nodiscard]] std::int64_t dataBytes() const { return samples() * sampleBytes(); }

    /// Words are big-endian.
    [[nodiscard]] Layout layout() const {
        Layout result = layoutOfSamples(size, isGrey ? 1 : 3, bits());
        if (sampleBytes() == 2 && isGrey) {
            result.format = &formatNamed("Y16_BE");
        }
        result.corrections.swapBytes = sampleBytes() == 2 && !isGrey;
        return result;
    }
};

void dropUpTo(std::string_view& text, std::size_t position) {
    text.remove_prefix(std::min(position, text.size()));
}

void dropBlanksAndComments(std::string_view& text) {
    dropUpTo(text, text.find_first_not_of(pnmBlanks));
    while (text.starts_with('#')) {
        dropUpTo(text, text.find_first_of("\r\n"));
        dropUpTo(text, text.find_first_not_of(pnmBlanks));
    }
}

std::optional<std::int64_t> takePnmNumber(std::string_view& text) {
    dropBlanksAndComments(text);
    const std::size_t length = text.find_first_not_of("0123456789");
    const std::optional<std::int64_t> number = parseInteger(text.substr(0, length));
    dropUpTo(text, length);
    return number;
}

/// Empty if the text does not start with a sound one. Fails only for a size past the limits.
Result<std::optional<PnmHeader>> parsePnmHeader(std::string_view start) {
    constexpr std::int64_t largestWhite = 0xffff;
    std::string_view text = start;
    dropUpTo(text, text.find_first_not_of(pnmBlanks));
    if (text.size() < 2 || text[0] != 'P' || std::string_view("2356").find(text[1]) == std::string_view::npos) {
        return std::nullopt;
    }
    const char type = text[1];
    text.remove_prefix(2);
    const auto width = takePnmNumber(text);
    const auto height = takePnmNumber(text);
    const std::int64_t white = takePnmNumber(text).value_or(0);
    if (text.starts_with('#')) {
        dropUpTo(text, text.find_first_of("\r\n"));
    }
    if (!width || !height || white < 1 || white > largestWhite || text.empty()) {
        return std::nullopt;
    }
    FS_TRY(size, checkedSize(*width, *height));
    return PnmHeader{.size = size,
                     .isGrey = type == '2' || type == '5',
                     .isText = type == '2' || type == '3',
                     .white = white,
                     .length = std::ssize(start) - std::ssize(text) + 1,
                     .endsInCrLf = text.starts_with("\r\n")};
}

/// The header at a position, with its true length. Empty if there is none.
Result<std::optional<PnmHeader>> pnmHeaderAt(const File& file, std::int64_t position) {
    constexpr std::int64_t usualHeader = 256;
    FS_TRY(start, file.read(position, usualHeader));
    const std::string_view magic = trimmed(textOf(start));
    if (magic.find_first_of(" \t\r\n#") == 2 && magic.find('#') != std::string_view::npos) {
        FS_TRY(withComments, file.read(position, longestPnmHeader));
        start = std::move(withComments);
    }
    std::optional<PnmHeader> header = parsePnmHeader(textOf(start)).value_or(std::nullopt);
    if (header && header->endsInCrLf) {
        // One byte ends the header, but a program on Windows may have written two. What follows the samples tells.
        FS_TRY(after, file.read(position + header->length + header->dataBytes(), usualHeader));
        const bool nextStartsThere =
            textOf(after).starts_with('P') && parsePnmHeader(textOf(after)).value_or(std::nullopt);
        if (!after.empty() && !nextStartsThere) {
            ++header->length;
        }
    }
    return header;
}

/// Bits above the picture's depth are not read, so a sample that uses them must not pass unseen.
std::string excessSamplesIn(ByteSpan data, const PnmHeader& header) {
    const int width = header.sampleBytes();
    for (std::size_t at = 0; at + width <= data.size(); at += width) {
        if (const std::int64_t value = bigEndianAt(data, at, width); value > largestValue(header.bits())) {
            return fmt::format(
                "A sample is {}, but the header says that white is {}, so only {} bits are read. --no-bits reads all.",
                value, header.white, header.bits());
        }
    }
    return {};
}

std::shared_ptr<const Layout> layoutUnlike(const PnmHeader& header, const PnmHeader& first) {
    return header.layout() == first.layout() ? nullptr : std::make_shared<const Layout>(header.layout());
}

/// Empty if any picture is written as text.
Result<std::optional<std::vector<FrameRecord>>> findBinaryPictures(const File& file, const PnmHeader& first,
                                                                   ClipInfo& info) {
    bool hasText = false;
    const auto locate = [&](std::int64_t position) -> Result<std::optional<FrameRecord>> {
        FS_TRY(header, pnmHeaderAt(file, position));
        hasText = hasText || (header && header->isText);
        if (!header || header->isText) {
            return std::nullopt;
        }
        FrameRecord record{.position = position + header->length,
                           .length = header->dataBytes(),
                           .ownLayout = layoutUnlike(*header, first)};
        if (header->bits() % 8 != 0) {
            FS_TRY(data, file.read(record.position, record.length));
            record.damage = excessSamplesIn(data, *header);
        }
        return record;
    };
    constexpr std::int64_t markLength = 2;
    FS_TRY(mark, file.read(0, markLength));
    ClipInfo found;
    FS_TRY(records, findMarkedFrames(file, 0, {textOf(mark), locate}, found));
    if (hasText) {
        return std::nullopt;
    }
    std::ranges::move(found.omissions, std::back_inserter(info.omissions));
    // --offset counts from the start of the header, as it would in a raw file.
    info.stated.offset = first.length;
    for (FrameRecord& record : records) {
        if (record.length != 0) {
            record.position -= first.length;
            record.length += first.length;
        }
    }
    return std::move(records);
}

/// Turns pictures of either kind into their samples' bytes.
class PnmUnpacker {
public:
    PnmUnpacker(std::string_view text, const PnmHeader& first, std::string name)
        : m_all(text), m_rest(text), m_first(first), m_name(std::move(name)) {}

    void unpackAll() {
        for (dropBlanksAndComments(m_rest); !m_rest.empty(); dropBlanksAndComments(m_rest)) {
            if (const std::optional<PnmHeader> header = headerHere()) {
                unpackPicture(*header);
                continue;
            }
            const std::int64_t line = lineHere();
            const bool isSpareNumber = m_rest.find_first_of("0123456789") == 0;
            skipToNextHeader();
            if (isSpareNumber) {
                records.back().damage = fmt::format(
                    "The picture has more samples than its size takes. Those from line {} on are left out.", line);
            } else {
                records.push_back({.damage = fmt::format("Its header, at line {} of {}, is damaged.", line, m_name)});
            }
        }
    }

    Bytes samples;
    std::vector<FrameRecord> records;

private:
    [[nodiscard]] std::optional<PnmHeader> headerHere() const {
        return parsePnmHeader(m_rest.substr(0, longestPnmHeader)).value_or(std::nullopt);
    }

    /// Counts on from the last call, so that many damaged pictures do not each cost a pass.
    std::int64_t lineHere() {
        const std::size_t here = m_all.size() - m_rest.size();
        m_line += std::ranges::count(m_all.substr(m_counted, here - m_counted), '\n');
        m_counted = here;
        return m_line;
    }

    void skipToNextHeader() {
        while (!m_rest.empty() && !(m_rest.starts_with('P') && headerHere())) {
            dropUpTo(m_rest, m_rest.find('P', 1));
        }
    }

    void unpackPicture(const PnmHeader& header) {
        dropUpTo(m_rest, header.length);
        FrameRecord record{.position = std::ssize(samples), .ownLayout = layoutUnlike(header, m_first)};
        if (header.isText) {
            record.damage = takeTextSamples(header);
        } else {
            const ByteSpan data = bytesOf(m_rest.substr(0, header.dataBytes()));
            samples.insert(samples.end(), data.begin(), data.end());
            dropUpTo(m_rest, data.size());
        }
        record.length = record.damage.empty() ? std::ssize(samples) - record.position : 0;
        records.push_back(std::move(record));
    }

    /// Returns what is wrong with them, if anything. Too few only make a short frame.
    std::string takeTextSamples(const PnmHeader& header) {
        for (std::int64_t left = header.samples(); left > 0; --left) {
            throwIfCancelled();
            const std::optional<std::int64_t> value = takePnmNumber(m_rest);
            if (!value && (m_rest.empty() || headerHere())) {
                break;
            }
            if (!value || *value > header.white) {
                const std::int64_t line = lineHere();
                skipToNextHeader();
                return fmt::format(
                    "Line {} of {} has a sample that is no number from 0 to {}. Mend it, or save the picture again.",
                    line, m_name, header.white);
            }
            if (header.sampleBytes() == 2) {
                samples.push_back(static_cast<std::uint8_t>(*value >> 8));
            }
            samples.push_back(static_cast<std::uint8_t>(*value));
        }
        return {};
    }

    std::string_view m_all;
    std::string_view m_rest;
    PnmHeader m_first;
    std::string m_name;
    std::size_t m_counted = 0;
    std::int64_t m_line = 1;
};

Result<std::vector<FrameRecord>> unpackTextPictures(File& file, const PnmHeader& first) {
    const std::string name = inQuotes(file.path().string());
    if (file.size() > longestText) {
        return fail(ErrorCode::Unsupported, "{} is over the limit of {} MiB for text. Save it in binary.", name,
                    longestText >> 20);
    }
    FS_TRY(content, file.read(0, longestText));
    PnmUnpacker unpacker(textOf(content), first, name);
    unpacker.unpackAll();
    if (unpacker.records.size() == 1 && unpacker.records.front().length == 0 &&
        !unpacker.records.front().damage.empty()) {
        return fail(ErrorCode::Corrupt, "{}", unpacker.records.front().damage);
    }
    FS_TRY(unpacked, File::inMemory(unpacker.samples, file.path()));
    file = std::move(unpacked);
    return std::move(unpacker.records);
}

} // namespace

Result<std::vector<FrameRecord>> readPnm(File& file, ClipInfo& info) {
    FS_TRY(start, file.read(0, longestPnmHeader));
    FS_CHECK(parsePnmHeader(textOf(start)));
    FS_TRY(first, pnmHeaderAt(file, 0));
    if (!first) {
        return fail(ErrorCode::Corrupt, "The header of the PGM or PPM picture {} is damaged. Save it again.",
                    inQuotes(file.path().string()));
    }
    if (first->white != largestValue(first->bits())) {
        info.warnings.push_back(
            fmt::format("The picture's white is {}, and it is read as {} bits. Set the white point to that (--white).",
                        first->white, first->bits()));
    }
    info.stated = ReadOptions::stating({first->layout()});
    info.marksFrames = true;
    if (!first->isText) {
        FS_TRY(records, findBinaryPictures(file, *first, info).map_error([&](const Error& error) {
            return Error{error.code, fmt::format("{} is a PGM or PPM picture, but {}", inQuotes(file.path().string()),
                                                 error.message)};
        }));
        if (records) {
            info.origin = "PGM or PPM picture, read in place";
            return std::move(*records);
        }
    }
    info.origin = "PGM or PPM picture, in text";
    info.isUnpacked = true;
    return unpackTextPictures(file, *first);
}

} // namespace framescope
