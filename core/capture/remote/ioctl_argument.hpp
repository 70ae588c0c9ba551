#pragma once

#include "core/base/bytes.hpp"

#include <optional>

namespace framescope::remote {

/// An ioctl's own code holds the size of its structure, and so differs between 32 and 64 bits. This number does not.
/// Empty for one that framescope does not make.
std::optional<std::uint8_t> numberOfIoctl(unsigned long request);

/// An ioctl's argument and all that it points to, seen as the bytes that are the same on every architecture.
class IoctlArgument {
public:
    /// The program's side. The argument must outlive this.
    static IoctlArgument over(std::uint8_t number, void* argument);
    /// The helper's side: an argument in this machine's layout, made from bytes(). Empty if they do not fit the ioctl.
    static std::optional<IoctlArgument> from(std::uint8_t number, ByteSpan bytes);

    [[nodiscard]] unsigned long request() const { return m_request; }
    [[nodiscard]] void* argument() const { return m_argument; }
    [[nodiscard]] Bytes bytes() const;
    /// With an answer. It changes no pointer, and nothing at all unless the length is that of bytes().
    [[nodiscard]] bool overwrite(ByteSpan bytes) const;

    /// For the table of ioctls, which describes each structure by these two. Memory that crosses the link:
    void include(void* start, std::size_t length);
    /// Where a pointer is to lead: where it does now, or on the helper's side to new memory. Null if that is too much.
    void* storage(void* present, std::uint64_t length);

private:
    IoctlArgument() = default;

    unsigned long m_request = 0;
    void* m_argument = nullptr;
    std::vector<std::span<std::uint8_t>> m_parts;
    std::optional<ByteSpan> m_unread; ///< Set on the helper's side.
    std::vector<std::vector<std::uint64_t>> m_owned;
    bool m_isSound = true;
};

} // namespace framescope::remote
