#include "core/capture/device_errors.hpp"

#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <optional>
#include <system_error>

namespace framescope {
namespace {

/// What I2C adapters give for a chip that does not acknowledge.
bool isUnansweredTransfer(int errorNumber) {
    return errorNumber == ENXIO || errorNumber == EREMOTEIO;
}

std::optional<Error> streamOnError(const std::string& name, int errorNumber, NodeRole role) {
    const std::string reason = std::generic_category().message(errorNumber);
    if (role == NodeRole::InPipeline && !isUnansweredTransfer(errorNumber) && errorNumber != ENOMEM) {
        // Here the errno does not name the cause. The caller walks the graph, and adds what it finds.
        return Error{errorNumber == EBUSY ? ErrorCode::Busy : ErrorCode::Io,
                     fmt::format("{} refused to stream (VIDIOC_STREAMON: {}).", name, reason)};
    }
    if (role == NodeRole::Usb && errorNumber == EPIPE) {
        return Error{
            ErrorCode::Io,
            fmt::format(
                "{} refused to stream (VIDIOC_STREAMON): the USB camera stalled the request. Try another format "
                "or size, or unplug it and plug it in again.",
                name)};
    }
    if (errorNumber == ENOSPC) {
        return Error{ErrorCode::Io,
                     fmt::format("{} cannot stream: the USB bus lacks the bandwidth. Choose a smaller size, "
                                 "a lower frame rate or MJPEG, or move the camera to another port.",
                                 name)};
    }
    return std::nullopt;
}

} // namespace

std::string commandThatLists(const std::string& path) {
    const Result<RemoteAddress> address = parseRemoteAddress(path);
    return address ? "framescope devices " + shellWord(address->machineUrl()) : "framescope devices";
}

Error disconnection(const std::string& path) {
    return {ErrorCode::Disconnected, fmt::format("{} was disconnected. Plug it in again, then start again; "
                                                 "it may come back under another name.",
                                                 inQuotes(path))};
}

Error loopbackWithoutWriter(const std::string& path) {
    return {ErrorCode::NoSignal, fmt::format("{} is a v4l2loopback node with no writer, so it has no frames. Start the "
                                             "program that writes to it, then start again.",
                                             inQuotes(path))};
}

Error deviceError(const std::string& path, std::string_view step, int errorNumber, NodeRole role) {
    const std::string name = inQuotes(path);
    const bool isOpening = step == "open";
    if (step == "VIDIOC_STREAMON") {
        if (std::optional<Error> error = streamOnError(name, errorNumber, role)) {
            return *error;
        }
    }
    if (role == NodeRole::Loopback && (errorNumber == EINVAL || errorNumber == EIO)) {
        return loopbackWithoutWriter(path);
    }
    if (isOpening && (errorNumber == ENODEV || errorNumber == ENXIO)) {
        return disconnection(path);
    }
    if (isOpening && errorNumber == ENOENT) {
        return {ErrorCode::NotFound,
                fmt::format("There is no such device as {}. Check that the camera is plugged in and "
                            "its driver is loaded; `{}` lists those present.",
                            name, commandThatLists(path))};
    }
    const std::string reason = std::generic_category().message(errorNumber);
    if (isUnansweredTransfer(errorNumber)) {
        return {ErrorCode::Io,
                fmt::format("{} failed on {}: {}. That is what a sensor gives when it does not answer on "
                            "I2C. Check its power, its clock, its reset line and the cable.",
                            step, name, reason)};
    }
    switch (errorNumber) {
    case EACCES:
    case EPERM:
        return {ErrorCode::Forbidden, fmt::format("Permission denied for {}. Join the group that owns it, usually with "
                                                  "`sudo usermod -aG video \"$USER\"`, and log in again.",
                                                  name)};
    case EBUSY:
        return {ErrorCode::Busy, fmt::format("{} is busy: another program is using it. Close that program; "
                                             "`fuser -v {}` names it.",
                                             name, shellWord(pathOnItsMachine(path)))};
    case ENOMEM:
        return {ErrorCode::Io,
                fmt::format("{} has no memory for its buffers ({}). Choose a smaller size.", name, step)};
    default: break;
    }
    return {ErrorCode::Io, fmt::format("{} failed on {}: {}. Start again; if it fails again, the kernel log (`dmesg`) "
                                       "may say why the driver refuses.",
                                       step, name, reason)};
}

} // namespace framescope
