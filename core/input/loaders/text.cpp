#include "core/input/limits.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/text/text_dump.hpp"
#include "core/input/text/text_encoding.hpp"

namespace framescope::loaders {
namespace {

Result<std::optional<TextDump>> dumpInFile(const Offer& offer) {
    if (offer.file->size() > longestText) {
        return fail(ErrorCode::Unsupported,
                    "it is over the limit of {} MiB for text. Split it, or turn it into bytes with `xxd -r`.",
                    longestText >> 20);
    }
    std::string text;
    {
        FS_TRY(bytes, offer.file->read(0, longestText));
        text = decodeText(bytes);
    }
    const Format* format = offer.known.format;
    return parseTextDump(std::move(text),
                         {offer.frameBytes(), format != nullptr ? format->planeSlots[0].wordBytes : 0, offer.radix});
}

/// A dim picture's bytes are all characters too, but it has no line ends and no such name.
Result<bool> showsItselfAsText(const Offer& offer) {
    FS_TRY(ending, offer.file->read(std::max<std::int64_t>(0, offer.file->size() - 2), 2));
    const auto hasLineEnd = [](ByteSpan bytes) {
        return textOf(bytes).find_first_of("\r\n") != std::string_view::npos;
    };
    const std::string extension = upperCase(offer.file->path().extension().string());
    const bool isNamedSo = std::ranges::count(split(".TXT .HEX .LOG .CSV .H .C", " "), extension) != 0;
    // One whole frame of bytes is too short to be one in text.
    return offer.isText || offer.radix != 0 || isNamedSo ||
           ((hasLineEnd(offer.start) || hasLineEnd(ending)) && offer.file->size() != offer.frameBytes());
}

Loaded rawWithNote(std::string note) {
    return {{.origin = "Raw file", .notes = {std::move(note)}}};
}

} // namespace

Result<std::optional<Loaded>> loadText(const Offer& offer) {
    if (!looksLikeText(offer.start)) {
        return std::nullopt;
    }
    FS_TRY(isText, showsItselfAsText(offer));
    if (!isText && offer.file->size() > longestText) {
        return std::nullopt;
    }
    Result<std::optional<TextDump>> parsed = dumpInFile(offer);
    if (!parsed) {
        if (isText || (offer.frameBytes() != 0 && !offer.fitsAsRaw() && !looksFlat(offer.start))) {
            return offer.refuse("text", parsed.error());
        }
        return rawWithNote("The bytes are read as raw. They also look like text, but " + parsed.error().message);
    }
    if (!*parsed) {
        if (isText && !offer.fitsAsRaw()) {
            return offer.refuse("text",
                                {ErrorCode::Unsupported, "it holds no hex dump, list of whole numbers or C array."});
        }
        return isText
                   ? std::optional(rawWithNote("The bytes are read as raw. They look like text, but not like a dump."))
                   : std::nullopt;
    }
    if (!isText &&
        (looksFlat(offer.start) || (offer.fitsAsRaw() && std::ssize((*parsed)->bytes) < offer.frameBytes()))) {
        return rawWithNote(
            fmt::format("The bytes are read as raw. If they are {}, end the file's name in .txt, or give --radix 16.",
                        (*parsed)->style));
    }
    TextDump& dump = **parsed;
    FS_TRY(unpacked, File::inMemory(dump.bytes, offer.file->path()));
    const std::string reading = fmt::format("{}, holding {}", dump.style, counted(std::ssize(dump.bytes), "byte"));
    return Loaded{.info = {.origin = "Text: " + reading,
                           .warnings = std::move(dump.warnings),
                           .omissions = std::move(dump.omissions),
                           .notes = {fmt::format(
                               "It is read as text: {}.{}", reading,
                               !isText ? " If it is binary, use --raw, or Read as raw bytes in the File menu." : "")},
                           .isList = dump.isList},
                  .unpacked = std::move(unpacked)};
}

} // namespace framescope::loaders
