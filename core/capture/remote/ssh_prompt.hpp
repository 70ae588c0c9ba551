// Where ssh asks for a password, or about an unknown host key.
#pragma once

#include "core/base/file_error.hpp"

#include <vector>

namespace framescope::remote {

/// From now on ssh asks through this program, and not at the terminal. One that the user has named in SSH_ASKPASS comes
/// first.
void promptThrough(const Path& program);
bool promptsInWindow();
/// True in that program, when ssh has started it. Its one argument is then the question.
bool isStartedAsPrompt();

/// Whether ssh has any way to ask.
bool sshMayPrompt();
/// The user's own, with what makes ssh ask in the right place.
std::vector<std::string> environmentForSsh();

} // namespace framescope::remote
