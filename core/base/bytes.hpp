#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace framescope {

/// Aligned to a cache line, to which kernels store fastest.
void* allocateLines(std::size_t bytes);
void freeLines(void* memory, std::size_t bytes);

/// Leaves new elements unset: frames are megabytes long and are overwritten at once.
template <class T>
struct UnsetAllocator : std::allocator<T> {
    template <class U>
    struct rebind { // NOLINT(readability-identifier-naming): named by the standard.
        using other = UnsetAllocator<U>;
    };

    T* allocate(std::size_t count) { return static_cast<T*>(allocateLines(count * sizeof(T))); }
    void deallocate(T* elements, std::size_t count) { freeLines(elements, count * sizeof(T)); }

    template <class U, class... Args>
    void construct(U* place, Args&&... args) {
        if constexpr (sizeof...(Args) == 0) {
            ::new (static_cast<void*>(place)) U;
        } else {
            std::construct_at(place, std::forward<Args>(args)...);
        }
    }
};

template <class T>
using UnsetVector = std::vector<T, UnsetAllocator<T>>;

using Bytes = UnsetVector<std::uint8_t>;
using ByteSpan = std::span<const std::uint8_t>;

inline ByteSpan bytesOf(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view textOf(ByteSpan bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

bool isAllZero(ByteSpan bytes);

/// The number in `count` bytes from `position` on, which must be there.
constexpr std::int64_t bigEndianAt(ByteSpan bytes, std::size_t position, int count) {
    std::int64_t value = 0;
    for (const std::uint8_t byte : bytes.subspan(position, count)) {
        value = (value << 8) | byte;
    }
    return value;
}

/// Exchanges bytes 0 and 1, 2 and 3, and so on. An odd last byte stays, as with `dd conv=swab`.
void swapBytePairs(std::span<std::uint8_t> bytes);

} // namespace framescope
