#include "app/output.hpp"

#include "core/base/file.hpp"

#include <cstdio>

namespace framescope::app {
namespace {

void printTo(std::FILE* stream, std::string_view prefix, std::string_view text) {
    std::fprintf(stream, "%.*s%.*s\n", static_cast<int>(prefix.size()), std::to_address(prefix.begin()),
                 static_cast<int>(text.size()), std::to_address(text.begin()));
}

} // namespace

void printLine(std::string_view text) {
    printTo(stdout, "", text.substr(0, text.find_last_not_of(' ') + 1));
}

void printJson(const Json& json) {
    printLine(json.dump(2, ' ', false, Json::error_handler_t::replace));
}

Status flushOutput() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
        return fail(fileError("write", "standard output", errno));
    }
    return {};
}

void printError(std::string_view message) noexcept {
    printTo(stderr, "framescope: error: ", message);
}

void printWarning(std::string_view message) {
    printTo(stderr, "framescope: warning: ", message);
}

void printNote(std::string_view message) {
    printTo(stderr, "framescope: ", message);
}

} // namespace framescope::app
