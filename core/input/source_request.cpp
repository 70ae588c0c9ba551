#include "core/input/source_request.hpp"

#include "core/input/pattern.hpp"
#include "core/input/remote_address.hpp"

#include <sys/stat.h>
#include <sys/sysmacros.h>

namespace framescope {

SourceKind kindOfSource(const std::string& source) {
    constexpr unsigned videoMajor = 81;
    if (source.starts_with(patternPrefix)) {
        return SourceKind::Pattern;
    }
    if (source == "-") {
        return SourceKind::Pipe;
    }
    if (isRemote(source)) {
        // Nothing is known of another machine yet, so the path decides.
        const std::string path = pathOnItsMachine(source);
        const bool isNode = path.starts_with("/dev/") && !path.starts_with("/dev/shm/");
        return isNode || path.empty() ? SourceKind::Device : SourceKind::File;
    }
    struct stat status{};
    if (::stat(source.c_str(), &status) != 0) {
        return source.starts_with("/dev/video") || source.starts_with("/dev/v4l/") ? SourceKind::Device
                                                                                   : SourceKind::File;
    }
    if (S_ISCHR(status.st_mode)) {
        return major(status.st_rdev) == videoMajor ? SourceKind::Device : SourceKind::Pipe;
    }
    return S_ISFIFO(status.st_mode) ? SourceKind::Pipe : SourceKind::File;
}

} // namespace framescope
