#include "core/store/sidecar_json.hpp"

#include "core/input/limits.hpp"
#include "core/store/sidecar.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace framescope {
namespace {

/// Where the comment or the string that starts here ends. Any other character ends where it stands.
std::size_t lastOfToken(const std::string& text, std::size_t at) {
    if (text[at] == '/' && text[at + 1] == '/') {
        return std::min(text.find('\n', at), text.size());
    }
    if (text[at] == '/' && text[at + 1] == '*') {
        return std::min(text.find("*/", at + 2), text.size()) + 1;
    }
    if (text[at] == '"') {
        ++at;
        while (at < text.size() && text[at] != '"') {
            const bool isEscape = text[at] == '\\';
            at += isEscape ? 2 : 1;
        }
    }
    return at;
}

/// Blanks the commas that an edit leaves before a closing bracket, and refuses deep nesting before it costs memory.
Status tidyJson(std::string& text) {
    int depth = 0;
    std::size_t pendingComma = std::string::npos;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        at = lastOfToken(text, at);
        if (c == '{' || c == '[') {
            ++depth;
        } else if (c == '}' || c == ']') {
            --depth;
            if (pendingComma != std::string::npos) {
                text[pendingComma] = ' ';
            }
        }
        if (depth > deepestJson) {
            return fail(ErrorCode::Corrupt, "it is nested deeper than the limit of {} levels.", deepestJson);
        }
        const bool isBlankOrComment = c <= ' ' || c == '/';
        if (c == ',') {
            pendingComma = at;
        } else if (!isBlankOrComment) {
            pendingComma = std::string::npos;
        }
    }
    return {};
}

std::optional<nlohmann::json> parsedIfValid(const std::string& text) {
    nlohmann::json json = nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false, /*ignore_comments=*/true);
    if (json.is_discarded()) {
        return std::nullopt;
    }
    return std::make_optional(std::move(json));
}

/// The text of an interrupted recording, closed after its last whole frame. Empty if that is not what it is.
std::optional<nlohmann::json> parsedUpToLastFrame(const std::string& text) {
    // The last whole entry may be followed by what is left of the tail that the next was replacing.
    constexpr int mostBracesTried = 3;
    const std::size_t list = text.find("\"frames\": [");
    if (list == std::string::npos) {
        return std::nullopt;
    }
    const std::size_t entriesStart = text.find('[', list) + 1;
    std::size_t end = text.size();
    for (int attempt = 0; attempt < mostBracesTried && end >= entriesStart; ++attempt) {
        const std::size_t brace = text.rfind('}', end - 1);
        const bool closesEntry = brace != std::string::npos && brace > entriesStart;
        end = closesEntry ? brace : entriesStart - 1;
        std::optional<nlohmann::json> json = parsedIfValid(text.substr(0, end + 1) + std::string(sidecarTail));
        if (json.has_value()) {
            return json;
        }
    }
    return std::nullopt;
}

} // namespace

Result<nlohmann::json> parseSidecarJson(std::string text) {
    FS_CHECK(tidyJson(text));
    std::optional<nlohmann::json> json = parsedIfValid(text);
    if (!json.has_value()) {
        json = parsedUpToLastFrame(text);
    }
    if (json.has_value()) {
        return std::move(*json);
    }
    // Only the exception says where the syntax is wrong.
    return nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
}

} // namespace framescope
