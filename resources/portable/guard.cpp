// Keeps the loader from loading anything from outside the archive; see rtld-audit(7).
// The host's name services, graphics drivers and libv4l plugins are built for another C library than the bundled one.
// To the code that asks for them, they are simply not installed.

#include <dlfcn.h>
#include <link.h>

#include <string_view>

namespace {

/// The archive's lib/, with its last slash.
std::string_view libraryFolder() {
    Dl_info self{};
    ::dladdr(reinterpret_cast<void*>(&libraryFolder), &self);
    std::string_view path = self.dli_fname;
    // substr() can throw, which would load a second C++ library into the auditor's namespace.
    path.remove_suffix(path.size() - path.rfind('/') - 1);
    return path;
}

} // namespace

extern "C" unsigned int la_version(unsigned int /*version*/) {
    return LAV_CURRENT;
}

/// The loader calls this with the name that was asked for, and then with each path that it is about to try.
extern "C" char* la_objsearch(const char* name, uintptr_t* /*cookie*/, unsigned int /*flag*/) {
    const std::string_view wanted = name;
    const bool isPath = wanted.find('/') != std::string_view::npos;
    const bool isAllowed = !isPath || wanted.starts_with(libraryFolder());
    return const_cast<char*>(isAllowed ? name : nullptr);
}
