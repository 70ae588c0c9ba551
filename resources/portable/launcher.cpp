// The `framescope` at the top of the portable archive. It becomes the bundled loader, which runs the program.
// It is a static program and not a script, because a shell would add to the environment and drop some of it.

#include "resources/portable/hidden_variables.hpp"

#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstring>
#include <string>
#include <vector>

namespace framescope::portable {
namespace {

constexpr int exitError = 2;

int fail(const std::string& message) {
    std::fprintf(stderr, "framescope: error: %s\n", message.c_str());
    return exitError;
}

/// Empty if it cannot be found.
std::string ownFolder() {
    std::string path(PATH_MAX, '\0');
    if (::readlink("/proc/self/exe", path.data(), path.size()) < 0) {
        return {};
    }
    return path.substr(0, path.rfind('/') + 1);
}

/// The libraries that these variables name are the host's, so they are only for the programs that framescope starts.
std::vector<std::string> environmentForLoader() {
    std::vector<std::string> entries;
    for (char** next = environ; *next != nullptr; ++next) {
        std::string entry = *next;
        if (entry.starts_with("LD_PRELOAD=") || entry.starts_with("LD_AUDIT=")) {
            entry.insert(0, hiddenPrefix);
        }
        entries.push_back(entry);
    }
    return entries;
}

std::vector<char*> pointersTo(std::vector<std::string>& strings) {
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (std::string& string : strings) {
        pointers.push_back(string.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

int launch(int argc, char** argv) {
    const std::string top = ownFolder();
    if (top.empty()) {
        return fail("It cannot find its own folder without /proc. Mount /proc.");
    }
    // In a list of folders, the loader splits at the first two and substitutes at the third.
    if (top.find_first_of(":;$") != std::string::npos) {
        return fail("It cannot run from " + top + ", because that path has a ':', ';' or '$'. Move the folder.");
    }
    const std::string loader = top + "lib/ld.so";
    std::vector<std::string> arguments = {loader, "--inhibit-cache"};
    arguments.insert(arguments.end(), {"--library-path", top + "lib"});
    // These go by name alone, since the loader would split a path at its spaces.
    arguments.insert(arguments.end(), {"--audit", "libportable_guard.so"});
    arguments.insert(arguments.end(), {"--preload", "libportable_shim.so"});
    arguments.push_back(top + "lib/framescope-program");
    if (argc > 1) {
        arguments.insert(arguments.end(), argv + 1, argv + argc);
    }
    std::vector<std::string> environment = environmentForLoader();
    ::execve(loader.c_str(), pointersTo(arguments).data(), pointersTo(environment).data());
    const std::string cause = std::strerror(errno);
    return fail("Cannot start " + loader + ": " + cause +
                ". Keep the unpacked folder whole, and link to framescope instead of copying it.");
}

} // namespace
} // namespace framescope::portable

int main(int argc, char** argv) {
    return framescope::portable::launch(argc, argv);
}
