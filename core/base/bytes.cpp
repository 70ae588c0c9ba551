#include "core/base/bytes.hpp"

#include <sys/mman.h>

#include <bit>
#include <cstring>

namespace framescope {
namespace {

constexpr std::size_t cacheLine = 64;
constexpr std::size_t hugePage = 2 << 20;
/// From this size on we align by hand. glibc's aligned allocation cannot reuse a freed frame for the next of its size,
/// so the heap would grow.
constexpr std::size_t smallestFrame = 1 << 16;

} // namespace

void* allocateLines(std::size_t bytes) {
    if (bytes < smallestFrame) {
        return ::operator new(bytes, std::align_val_t{cacheLine});
    }
    auto* block = static_cast<std::uint8_t*>(::operator new(bytes + cacheLine));
    std::uint8_t* memory = block + cacheLine - (std::bit_cast<std::uintptr_t>(block) % cacheLine);
    // The byte before the memory tells freeLines() where the block starts.
    memory[-1] = static_cast<std::uint8_t>(memory - block);
    // Filling a fresh frame takes longer in page faults than in copying, unless its pages are huge.
    constexpr std::size_t fewestHugePages = 4; // With fewer, much of the frame lies outside whole huge pages.
    if (bytes >= fewestHugePages * hugePage) {
        const std::size_t lead = -std::bit_cast<std::uintptr_t>(memory) % hugePage;
        ::madvise(memory + lead, (bytes - lead) / hugePage * hugePage, MADV_HUGEPAGE);
    }
    return memory;
}

bool isAllZero(ByteSpan bytes) {
    // If the first is zero and each equals the next, all are. memcmp() tests that fastest.
    return bytes.empty() || (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

void swapBytePairs(std::span<std::uint8_t> bytes) {
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        std::swap(bytes[at], bytes[at + 1]);
    }
}

void freeLines(void* memory, std::size_t bytes) {
    if (bytes < smallestFrame) {
        ::operator delete(memory, std::align_val_t{cacheLine});
    } else {
        auto* start = static_cast<std::uint8_t*>(memory);
        ::operator delete(start - start[-1]);
    }
}

} // namespace framescope
