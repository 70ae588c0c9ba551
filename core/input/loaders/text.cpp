#include "core/input/limits.hpp"
#include "core/input/loaders/loader.hpp"
#include "core/input/text/text_dump.hpp"
#include "core/input/text/text_encoding.hpp"

namespace framescope::loaders {
namespace {

Result<std::optional<TextDump>> dumpInFile(const LoaderInput& input) {
    if (input.file->size() > longestText) {
        return fail(ErrorCode::Unsupported,
                    "it is over the limit of {} MiB for text. Split it, or turn it into bytes with `xxd -r`.",
                    longestText >> 20);
    }
    std::string text;
    {
        FS_TRY(bytes, input.file->read(0, longestText));
        text = decodeText(bytes);
    }
    const Format* format = input.known.format;
    return parseTextDump(std::move(text),
                         {input.frameBytes(), format != nullptr ? format->planeSlots[0].wordBytes : 0, input.radix});
}

/// A dim picture's bytes are all characters too, but it has no line ends and no such name.
Result<bool> showsItselfAsText(const LoaderInput& input) {
    FS_TRY(ending, input.file->read(std::max<std::int64_t>(0, input.file->size() - 2), 2));
    const auto hasLineEnd = [](ByteSpan bytes) {
        return textOf(bytes).find_first_of("\r\n") != std::string_view::npos;
    };
    const std::string extension = upperCase(input.file->path().extension().string());
    const bool isNamedSo = std::ranges::count(split(".TXT .HEX .LOG .CSV .H .C", " "), extension) != 0;
    // One whole frame of bytes is too short to be one in text.
    return input.isText || input.radix != 0 || isNamedSo ||
           ((hasLineEnd(input.start) || hasLineEnd(ending)) && input.file->size() != input.frameBytes());
}

Loaded rawWithNote(std::string note) {
    return {{.origin = "Raw file", .notes = {std::move(note)}}};
}

} // namespace

Result<std::optional<Loaded>> loadText(const LoaderInput& input) {
    if (!looksLikeText(input.start)) {
        return std::nullopt;
    }
    FS_TRY(isText, showsItselfAsText(input));
    if (!isText && input.file->size() > longestText) {
        return std::nullopt;
    }
    Result<std::optional<TextDump>> parsed = dumpInFile(input);
    if (!parsed) {
        if (isText || (input.frameBytes() != 0 && !input.fitsAsRaw() && !looksFlat(input.start))) {
            return input.refuse("text", parsed.error());
        }
        return rawWithNote("The bytes are read as raw. They also look like text, but " + parsed.error().message);
    }
    if (!*parsed) {
        if (isText && !input.fitsAsRaw()) {
            return input.refuse("text",
                                {ErrorCode::Unsupported, "it holds no hex dump, list of whole numbers or C array."});
        }
        return isText
                   ? std::optional(rawWithNote("The bytes are read as raw. They look like text, but not like a dump."))
                   : std::nullopt;
    }
    if (!isText &&
        (looksFlat(input.start) || (input.fitsAsRaw() && std::ssize((*parsed)->bytes) < input.frameBytes()))) {
        return rawWithNote(
            fmt::format("The bytes are read as raw. If they are {}, end the file's name in .txt, or give --radix 16.",
                        (*parsed)->style));
    }
    TextDump& dump = **parsed;
    FS_TRY(unpacked, File::inMemory(dump.bytes, input.file->path()));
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
