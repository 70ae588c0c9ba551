#pragma once

// The shim is loaded before all other libraries, and points them at the archive's data instead of the host's.
// It leaves the environment as the user had it, so that the programs that framescope starts get no trace of this.

#include <dlfcn.h>

#include <string>
#include <string_view>

namespace framescope::portable {

/// The full path of a file in the archive.
inline std::string inArchive(std::string_view relativePath) {
    Dl_info shim{};
    ::dladdr(reinterpret_cast<void*>(&inArchive), &shim);
    std::string path = shim.dli_fname;
    path.erase(path.rfind("lib/"));
    return path.append(relativePath);
}

/// The C library's own function, of a name that the shim replaces.
template <typename Function>
Function* original(const char* name) {
    return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

} // namespace framescope::portable
