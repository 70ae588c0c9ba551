#include "resources/portable/shim/archive.hpp"

#include <fontconfig/fontconfig.h>

namespace framescope::portable {
namespace {

bool loadBundledFontRules() {
    FcConfig* const configuration = FcConfigCreate();
    const auto parse = [&](std::string_view name) {
        const std::string rules = inArchive(name);
        return FcConfigParseAndLoad(configuration, reinterpret_cast<const FcChar8*>(rules.c_str()), FcTrue) == FcTrue;
    };
    // Debian's rules make DejaVu the default. An <include> would look for them in the host's /etc/fonts.
    const bool isParsed = parse("share/fontconfig/fonts.conf") && parse("share/fontconfig/conf.d");
    const bool isInUse = isParsed && FcConfigSetCurrent(configuration) == FcTrue;
    FcConfigDestroy(configuration);
    return isInUse;
}

} // namespace
} // namespace framescope::portable

/// Qt calls this before it uses fonts. Whatever FONTCONFIG_FILE says, the original also parses the host's
/// conf.avail, and warns of any rule there that is newer than itself.
extern "C" FcBool FcInit() {
    static const bool isLoaded = framescope::portable::loadBundledFontRules();
    return isLoaded ? FcTrue : FcFalse;
}
