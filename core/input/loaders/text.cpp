// Decides whether a file that looks like text is read as a dump or as raw bytes. Where only its content says text, a
// doubt goes to raw bytes with a note. Where its name, its line ends or the user say so too, a doubt is an error.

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
    const TextHints hints{.frameBytes = input.frameBytes(),
                          .wordBytes = format != nullptr ? format->planeSlots[0].wordBytes : 0,
                          .radix = input.radix};
    return parseTextDump(std::move(text), hints);
}

/// A dim picture's bytes are all characters too, but it has no line ends and no such name.
Result<bool> showsItselfAsText(const LoaderInput& input) {
    FS_TRY(ending, input.file->read(std::max<std::int64_t>(0, input.file->size() - 2), 2));
    const auto hasLineEnd = [](ByteSpan bytes) {
        return textOf(bytes).find_first_of("\r\n") != std::string_view::npos;
    };
    const std::string extension = upperCase(input.file->path().extension().string());
    const bool isNamedSo = std::ranges::count(split(".TXT .HEX .LOG .CSV .H .C", " "), extension) != 0;
    // Text that holds a frame is longer than the frame, so a file of exactly one frame's length is raw.
    const bool hasLines = (hasLineEnd(input.start) || hasLineEnd(ending)) && input.file->size() != input.frameBytes();
    return input.isText || input.radix != 0 || isNamedSo || hasLines;
}

Loaded rawWithNote(std::string note) {
    return {.info = {.origin = "Raw file", .notes = {std::move(note)}}};
}

Result<Loaded> loadedDump(TextDump dump, const LoaderInput& input, bool isSurelyText) {
    FS_TRY(unpacked, File::inMemory(dump.bytes, input.file->path()));
    const std::string content = fmt::format("{}, holding {}", dump.style, counted(std::ssize(dump.bytes), "byte"));
    std::string note = fmt::format("It is read as text: {}.", content);
    if (!isSurelyText) {
        note += " If it is binary, use --raw, or Read as raw bytes in the File menu.";
    }
    return Loaded{.info = {.origin = "Text: " + content,
                           .warnings = std::move(dump.warnings),
                           .omissions = std::move(dump.omissions),
                           .notes = {std::move(note)},
                           .isList = dump.isList},
                  .unpacked = std::move(unpacked)};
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
        const bool isUnlikeRaw = input.frameBytes() != 0 && !input.fitsAsRaw() && !looksFlat(input.start);
        if (isText || isUnlikeRaw) {
            return input.refuse("text", parsed.error());
        }
        return rawWithNote("The bytes are read as raw. They also look like text, but " + parsed.error().message);
    }
    if (!*parsed) {
        if (!isText) {
            return std::nullopt;
        }
        if (input.fitsAsRaw()) {
            return rawWithNote("The bytes are read as raw. They look like text, but not like a dump.");
        }
        return input.refuse("text",
                            {ErrorCode::Unsupported, "it holds no hex dump, list of whole numbers or C array."});
    }
    TextDump& dump = **parsed;
    const bool isFrameOnlyAsRaw = input.fitsAsRaw() && std::ssize(dump.bytes) < input.frameBytes();
    if (!isText && (isFrameOnlyAsRaw || looksFlat(input.start))) {
        return rawWithNote(fmt::format(
            "The bytes are read as raw. If they are {}, end the file's name in .txt, or give --radix 16.", dump.style));
    }
    FS_TRY(loaded, loadedDump(std::move(dump), input, isText));
    return std::move(loaded);
}

} // namespace framescope::loaders
