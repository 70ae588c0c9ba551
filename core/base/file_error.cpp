#include "core/base/file_error.hpp"

#include "core/base/text.hpp"

#include <system_error>

namespace framescope {

Error fileError(std::string_view verb, const Path& path, int errorNumber) {
    const auto error = [&](ErrorCode code, std::string_view causeAndCure) {
        return Error{code, fmt::format("Cannot {} {}: {}", verb, inQuotes(path.string()), causeAndCure)};
    };
    switch (errorNumber) {
    case ENOENT:
    case ENOTDIR: return error(ErrorCode::NotFound, "no such file or directory. Check the path.");
    case EACCES:
    case EPERM:
        return error(ErrorCode::Forbidden, "permission denied. Check its owner and mode, and those of its folder.");
    case EROFS: return error(ErrorCode::Forbidden, "the file system is read-only. Choose another folder.");
    case EISDIR: return error(ErrorCode::BadArgument, "it is a directory. Name a file in it.");
    case ENOSPC:
    case EDQUOT:
        return error(ErrorCode::DiskFull, "the disk is full (no space left). Free some space or choose another disk.");
    case EFBIG:
        return error(ErrorCode::DiskFull, "the file is too large for this file system or limit. Choose another disk.");
    case EPIPE: return error(ErrorCode::Cancelled, "the program reading it has stopped.");
    default: return error(ErrorCode::Io, std::generic_category().message(errorNumber) + ".");
    }
}

} // namespace framescope
