#include "core/store/commands/shell_command.hpp"

#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <filesystem>

namespace framescope {

void ShellCommand::add(const std::vector<std::string>& words) {
    for (const std::string& word : words) {
        m_quotedWords.push_back(shellWord(word));
    }
}

std::string ShellCommand::text() const {
    return joined(m_quotedWords, " ");
}

std::string sourceArgument(const CommandSubject& subject) {
    if (subject.kind == SourceKind::Pattern || subject.request.source == "-" || isRemote(subject.request.source)) {
        return subject.request.source;
    }
    std::error_code ignored;
    return std::filesystem::absolute(subject.request.source, ignored).string();
}

} // namespace framescope
