#include "core/format/names.hpp"
#include "core/input/file_name.hpp"
#include "core/input/text/text_dump.hpp"
#include "core/input/text/text_encoding.hpp"
#include "core/store/presets.hpp"
#include "core/store/sidecar.hpp"
#include "tests/fuzz/targets.hpp"

namespace framescope::fuzz {

void textDump(ByteSpan input) {
    const int choice = static_cast<int>(input.size() % 6);
    const auto dump = parseTextDump(decodeText(input), {choice % 2 == 0 ? 0 : 16, choice % 3, choice == 5 ? 16 : 0});
    // Outside text must not reach a terminal as it is.
    if (!dump && printable(dump.error().message) != dump.error().message) {
        std::abort();
    }
}

void layoutText(ByteSpan input) {
    const std::optional<ReadOptions> options = parseLayoutText(decodeText(input)).value_or(std::nullopt);
    // Whatever can be read can be saved as a preset, and read again.
    if (options && !parseSidecar(sidecarHead({.options = *options}) + std::string(sidecarTail))) {
        std::abort();
    }
}

void fileName(ByteSpan input) {
    // Finding the nearest names takes a hundred times as long as the rest.
    const bool isWorthSuggestions = std::hash<std::string_view>()(textOf(input)) % 64 == 0;
    const NameReading name = readName(textOf(input), std::ssize(input) << 12);
    const Result<Size> size = parseSize(textOf(input));
    if ((name.options.size && name.options.size->pixels() <= 0) || (size && size->pixels() > maxPixels) ||
        (isWorthSuggestions && findFormat(textOf(input)) == nullptr)) {
        std::abort();
    }
}

} // namespace framescope::fuzz
