#include "resources/portable/shim/archive.hpp"

#include <fontconfig/fontconfig.h>

namespace framescope::portable {
namespace {

bool loadBundledFontRules() {
    const std::string rules = inArchive("share/fontconfig/fonts.conf");
    FcConfig* const configuration = FcConfigCreate();
    const bool isParsed =
        FcConfigParseAndLoad(configuration, reinterpret_cast<const FcChar8*>(rules.c_str()), FcTrue) == FcTrue;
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
