#pragma once

#include <fmt/format.h>
#include <tl/expected.hpp>

#include <cstdint>
#include <string>
#include <utility>

namespace framescope {

enum class ErrorCode : std::uint8_t {
    BadArgument,
    BadLayout,
    NotFound,
    Forbidden,
    Busy,
    Disconnected,
    NoSignal,
    DiskFull,
    Io,
    Incomplete, ///< The frame lacks bytes that are needed.
    Corrupt,
    Unsupported,
    Cancelled,
};

/// The message is plain text for the user: it names the cause, then the cure.
struct Error {
    ErrorCode code = ErrorCode::Io;
    std::string message;

    bool operator==(const Error&) const = default;
};

template <class T>
using Result = tl::expected<T, Error>;
using Status = Result<void>;

template <class... Args>
[[nodiscard]] tl::unexpected<Error> fail(ErrorCode code, fmt::format_string<Args...> text, Args&&... args) {
    return tl::unexpected<Error>(Error{code, fmt::format(text, std::forward<Args>(args)...)});
}

[[nodiscard]] inline tl::unexpected<Error> fail(Error error) {
    return tl::unexpected<Error>(std::move(error));
}

} // namespace framescope

/// Returns the error of a Result from the enclosing function.
#define FS_CHECK(result)                                                                                               \
    do {                                                                                                               \
        if (const auto& checked = (result); !checked) {                                                                \
            return ::framescope::fail(checked.error());                                                                \
        }                                                                                                              \
    } while (false)

/// Declares `name` as the value of a Result, or returns its error from the enclosing function.
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is a declarator.
#define FS_TRY(name, result)                                                                                           \
    auto name##Result = (result);                                                                                      \
    if (!name##Result) {                                                                                               \
        return ::framescope::fail(std::move(name##Result.error()));                                                    \
    }                                                                                                                  \
    auto& name = *name##Result
// NOLINTEND(bugprone-macro-parentheses)
