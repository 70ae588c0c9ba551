#include "core/input/remote_address.hpp"

#include "core/base/text.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr int highestPort = 65535;
constexpr std::size_t longestHostOrUser = 255;
constexpr std::string_view homeInUrl = "/~/";

/// ssh puts the host and the user into a ProxyCommand, which a shell runs. So only these are let through.
bool isPlainName(std::string_view name, std::string_view punctuation) {
    const auto isPlain = [&](char c) {
        const bool isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        return isLetter || (c >= '0' && c <= '9') || punctuation.find(c) != std::string_view::npos;
    };
    return !name.empty() && name.size() <= longestHostOrUser && !name.starts_with('-') &&
           std::ranges::all_of(name, isPlain);
}

/// A percent sign that starts no escape stands for itself.
std::string percentDecoded(std::string_view text) {
    constexpr std::size_t escapeLength = 3;
    std::string decoded;
    while (!text.empty()) {
        const bool mayBeEscape = text.size() >= escapeLength && text.front() == '%';
        const std::int64_t code = mayBeEscape ? parseInteger(fmt::format("0x{}", text.substr(1, 2))).value_or(-1) : -1;
        const bool isEscape = code >= 0 && std::isxdigit(static_cast<unsigned char>(text[1])) != 0;
        decoded += isEscape ? static_cast<char>(code) : text.front();
        text.remove_prefix(isEscape ? escapeLength : 1);
    }
    return decoded;
}

/// Returns what is wrong, or nothing.
std::string_view readHostAndPort(std::string_view text, RemoteAddress& address) {
    const std::size_t closing = text.starts_with('[') ? text.find(']') : std::string_view::npos;
    const bool isIpv6 = closing != std::string_view::npos;
    const std::size_t hostEnd = isIpv6 ? closing + 1 : std::min(text.find(':'), text.size());
    address.host = isIpv6 ? text.substr(1, closing - 1) : text.substr(0, hostEnd);
    if (address.host.empty()) {
        return "it names no host";
    }
    if (!isPlainName(address.host, isIpv6 ? ":.%_-" : "._-+")) {
        return "a host has only letters, digits, dots, hyphens and underscores, and does not start with a hyphen";
    }
    const std::string_view rest = text.substr(hostEnd);
    // Those who are used to scp write a colon before the path.
    if (rest.empty() || rest == ":") {
        return {};
    }
    const bool isNumber = rest.starts_with(':') && rest.find_first_not_of("0123456789", 1) == std::string_view::npos;
    const std::int64_t port = isNumber ? parseInteger(rest.substr(1)).value_or(0) : 0;
    if (port < 1 || port > highestPort) {
        return "a port is a number from 1 to 65535";
    }
    address.port = static_cast<int>(port);
    return {};
}

/// Returns what is wrong, or nothing.
std::string_view readAddress(std::string_view text, RemoteAddress& address) {
    const std::size_t pathStart = std::min(text.find('/'), text.size());
    std::string_view authority = text.substr(0, pathStart);
    if (const std::size_t at = authority.rfind('@'); at != std::string_view::npos) {
        address.user = authority.substr(0, at);
        authority.remove_prefix(at + 1);
        if (!isPlainName(address.user, "._-+@")) {
            return "a user has only letters, digits, dots, hyphens and underscores, does not start with a hyphen, and "
                   "has no password after it";
        }
    }
    const std::string_view path = text.substr(pathStart);
    const bool dropsSlash = path == "/" || path.starts_with(homeInUrl);
    address.path = percentDecoded(path.substr(dropsSlash ? 1 : 0));
    if (address.path.find('\0') != std::string::npos) {
        return "a path cannot hold a zero byte";
    }
    return readHostAndPort(authority, address);
}

} // namespace

std::string RemoteAddress::machineUrl() const {
    const bool isIpv6 = host.find_first_of(":%") != std::string::npos;
    return fmt::format("{}{}{}{}", remotePrefix, user.empty() ? "" : user + "@", isIpv6 ? "[" + host + "]" : host,
                       port ? fmt::format(":{}", *port) : "");
}

std::string RemoteAddress::urlOf(std::string_view otherPath) const {
    std::string url = machineUrl() + (otherPath.starts_with('/') ? "" : "/");
    for (const char c : otherPath) {
        url += c == '%' ? std::string("%25") : std::string(1, c);
    }
    return url;
}

Result<RemoteAddress> parseRemoteAddress(std::string_view url) {
    RemoteAddress address;
    const std::string_view fault =
        isRemote(url) ? readAddress(url.substr(remotePrefix.size()), address) : "it does not start with ssh://";
    if (!fault.empty()) {
        return fail(ErrorCode::BadArgument, "{} cannot be used: {}. Write ssh://[USER@]HOST[:PORT]/PATH.",
                    inQuotes(url), fault);
    }
    return address;
}

std::string pathOnItsMachine(const std::string& source) {
    const Result<RemoteAddress> address = parseRemoteAddress(source);
    return address ? address->path : source;
}

bool namesOnlyMachine(const std::string& source) {
    return isRemote(source) && pathOnItsMachine(source).empty();
}

} // namespace framescope
