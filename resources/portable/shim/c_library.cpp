// Sets up the bundled C library before the program starts, while there is only one thread.

#include "resources/portable/hidden_variables.hpp"
#include "resources/portable/shim/archive.hpp"

#include <iconv.h>

#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <clocale>
#include <cstdint>

namespace framescope::portable {
namespace {

using SetLocale = char*(int, const char*);

void restoreHiddenVariables() {
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (std::string_view(*entry).starts_with(hiddenPrefix)) {
            *entry += hiddenPrefix.size();
        }
    }
}

/// The first converter that is opened makes the C library read GCONV_PATH, which it never reads again.
void findConverters() {
    iconv_t converter = ::iconv_open("UTF-8", "UTF-8");
    if (reinterpret_cast<std::intptr_t>(converter) != -1) {
        ::iconv_close(converter);
    }
}

/// The C library does not ask the shim's getenv(), so for a moment it is shown another environment.
void loadBundledData() {
    std::string converters = "GCONV_PATH=" + inArchive("lib/gconv");
    std::string locales = "LOCPATH=" + inArchive("lib/locale");
    std::array<char*, 3> bundled = {converters.data(), locales.data(), nullptr};

    char** const users = environ;
    environ = bundled.data();
    findConverters();
    original<SetLocale>("setlocale")(LC_CTYPE, "C.UTF-8");
    environ = users;
}

[[gnu::constructor]] void setUp() {
    restoreHiddenVariables();
    loadBundledData();
    // Otherwise `top` and `pgrep` would know the process as ld.so.
    ::prctl(PR_SET_NAME, "framescope");
}

} // namespace
} // namespace framescope::portable

/// Keeps the bundled locale. The host's may be missing, or in the format of another C library. Qt needs only UTF-8
/// from it, and reads the user's language and number format from the environment.
extern "C" char* setlocale(int category, const char* /*locale*/) noexcept {
    using namespace framescope::portable;
    return original<SetLocale>("setlocale")(category, nullptr);
}
