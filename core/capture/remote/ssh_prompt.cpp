#include "core/capture/remote/ssh_prompt.hpp"

#include "core/base/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

namespace framescope::remote {
namespace {

constexpr const char* promptVariable = "FRAMESCOPE_SSH_PROMPT";

/// It is set before the first connection, and only read after that.
std::optional<Path>& prompter() {
    static std::optional<Path> program;
    return program;
}

bool hasVariable(const char* name) {
    const char* value = std::getenv(name); // NOLINT(concurrency-mt-unsafe): nothing sets it meanwhile.
    return value != nullptr && *value != '\0';
}

} // namespace

void promptThrough(const Path& program) {
    prompter() = program;
}

bool promptsInWindow() {
    return prompter().has_value();
}

bool isStartedAsPrompt() {
    return hasVariable(promptVariable);
}

bool sshMayPrompt() {
    return prompter() || hasVariable("SSH_ASKPASS") || Descriptor(::open("/dev/tty", O_RDWR | O_CLOEXEC));
}

std::vector<std::string> environmentForSsh() {
    std::vector<std::string> added;
    if (const std::optional<Path>& program = prompter()) {
        added = {"SSH_ASKPASS_REQUIRE=force"};
        if (!hasVariable("SSH_ASKPASS")) {
            added.push_back("SSH_ASKPASS=" + program->string());
            added.push_back(fmt::format("{}=1", promptVariable));
        }
        // Before OpenSSH 8.4, ssh asks through a program only if this is set.
        if (!hasVariable("DISPLAY")) {
            added.emplace_back("DISPLAY=:");
        }
    }
    std::vector<std::string> variables = added;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view variable = *entry;
        const std::string_view name = variable.substr(0, variable.find('=') + 1);
        if (std::ranges::none_of(added, [&](const std::string& own) { return own.starts_with(name); })) {
            variables.emplace_back(variable);
        }
    }
    return variables;
}

} // namespace framescope::remote
