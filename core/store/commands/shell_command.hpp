#pragma once

#include "core/store/commands.hpp"

#include <string>
#include <vector>

namespace framescope {

/// One program with its arguments. Every word is quoted, so that no text from a file or a name can act in the shell.
class ShellCommand {
public:
    explicit ShellCommand(const std::vector<std::string>& words) { add(words); }

    void add(const std::vector<std::string>& words);
    [[nodiscard]] std::string text() const;

private:
    std::vector<std::string> m_quotedWords;
};

/// The source as an argument. A path is made absolute, since a relative one could be taken for an option or a protocol.
std::string sourceArgument(const CommandSubject& subject);

} // namespace framescope
