// Takes away what is not data, and offers the rest to each reader. The readers whose style is surest to recognise
// come first; almost anything passes for a list, so that comes last.

#include "core/input/text/text_dump.hpp"

#include "core/input/text/comments.hpp"
#include "core/input/text/log_prefixes.hpp"
#include "core/input/text/memory_files.hpp"
#include "core/input/text/readers.hpp"
#include "core/input/text/spreadsheets.hpp"

namespace framescope {

Result<std::optional<TextDump>> parseTextDump(std::string text, const TextHints& hints) {
    using namespace framescope::text;
    removeTerminalCodes(text);
    blankLogPrefixes(text);
    FS_CHECK(checkIsNoUnreadableMemoryFile(text));
    FS_TRY(intelHex, readIntelHex(text));
    if (intelHex) {
        return std::move(intelHex);
    }
    FS_TRY(memoryDump, readMemoryDump(text));
    if (memoryDump) {
        return std::move(memoryDump);
    }
    // A memory dump's column of characters can hold anything, so comments are looked for only now.
    FS_CHECK(checkHasNoSpreadsheetError(text));
    blankComments(text);
    FS_TRY(array, readCArray(text, hints));
    if (array) {
        return std::move(array);
    }
    FS_CHECK(checkHasNoDecimalCommas(text));
    blankTableHeadings(text);
    FS_TRY(statedRadix, reduceMemoryFileToList(text));
    TextHints listHints = hints;
    listHints.radix = statedRadix.value_or(hints.radix);
    return readNumberList(text, listHints);
}

} // namespace framescope
