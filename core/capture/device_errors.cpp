#include "core/capture/device_errors.hpp"

#include "core/base/text.hpp"

#include <system_error>

namespace framescope {
namespace {

std::optional<Error> streamOnError(const std::string& name, int errorNumber, bool usesMediaController) {
    if (errorNumber == ENOSPC) {
        return Error{ErrorCode::Io,
                     fmt::format("{} cannot stream: the USB bus lacks the bandwidth. Choose a smaller size, "
                                 "a lower frame rate or MJPEG, or move the camera to another port.",
                                 name)};
    }
    if (errorNumber == ENOLINK) {
        return Error{ErrorCode::Io,
                     fmt::format("{} refused to stream (VIDIOC_STREAMON): its media-controller pipeline has a link "
                                 "that is not enabled. Show the pipeline with `media-ctl -p`, then enable each link "
                                 "from the sensor on with `media-ctl --links`.",
                                 name)};
    }
    if (errorNumber == EPIPE || (usesMediaController && errorNumber == EINVAL)) {
        return Error{ErrorCode::Io, fmt::format("{} refused to stream (VIDIOC_STREAMON): its media-controller pipeline "
                                                "has formats that do not match. Show the pipeline with `media-ctl -p`, "
                                                "then give each pad this size and format with `media-ctl --set-v4l2`.",
                                                name)};
    }
    return std::nullopt;
}

} // namespace

Error deviceError(const std::string& path, std::string_view step, int errorNumber, bool usesMediaController) {
    const std::string name = inQuotes(path);
    if (step == "VIDIOC_STREAMON") {
        if (std::optional<Error> error = streamOnError(name, errorNumber, usesMediaController)) {
            return *error;
        }
    }
    switch (errorNumber) {
    case ENOENT:
        if (step != "open") {
            break;
        }
        return {ErrorCode::NotFound,
                fmt::format("There is no such device as {}. Check that the camera is plugged in and "
                            "its driver is loaded; `framescope devices` lists those present.",
                            name)};
    case ENODEV:
    case ENXIO:
        return {ErrorCode::Disconnected, fmt::format("{} was disconnected. Plug it in again, then start again; "
                                                     "it may come back under another name.",
                                                     name)};
    case EACCES:
    case EPERM:
        return {ErrorCode::Forbidden, fmt::format("Permission denied for {}. Join the group that owns it, usually with "
                                                  "`sudo usermod -aG video \"$USER\"`, and log in again.",
                                                  name)};
    case EBUSY:
        return {ErrorCode::Busy, fmt::format("{} is busy: another program is using it. Close that program; "
                                             "`fuser -v {}` names it.",
                                             name, shellWord(path))};
    case ENOMEM:
        return {ErrorCode::Io,
                fmt::format("{} has no memory for its buffers ({}). Choose a smaller size.", name, step)};
    default: break;
    }
    return {ErrorCode::Io, fmt::format("{} failed on {}: {}. Start again; if it fails again, the kernel log (`dmesg`) "
                                       "may say why the driver refuses.",
                                       step, name, std::generic_category().message(errorNumber))};
}

std::optional<Error> signalError(const std::string& path, int errorNumber) {
    const auto error = [&](std::string_view cause, std::string_view cure) {
        return Error{ErrorCode::NoSignal, fmt::format("{} has {} on this input. {}.", inQuotes(path), cause, cure)};
    };
    switch (errorNumber) {
    case ENOLINK: return error("no signal", "Check the cable and that the source is on, or choose another input");
    case ENOLCK: return error("an unstable signal", "Check the cable, or wait for the source to settle");
    case ERANGE: return error("a signal out of its range", "Set the source to a lower resolution or rate");
    default: return std::nullopt;
    }
}

} // namespace framescope
