#include "core/base/bytes.hpp"

#include <sys/mman.h>

#include <bit>

namespace framescope {
namespace {

constexpr std::align_val_t cacheLine{64};

} // namespace

void* allocateLines(std::size_t bytes) {
    void* memory = ::operator new(bytes, cacheLine);
    // Filling a fresh frame takes longer in page faults than in copying, unless its pages are huge.
    constexpr std::size_t hugePage = 2 << 20;
    if (const std::size_t lead = -std::bit_cast<std::uintptr_t>(memory) % hugePage; bytes >= 4 * hugePage) {
        ::madvise(static_cast<char*>(memory) + lead, (bytes - lead) / hugePage * hugePage, MADV_HUGEPAGE);
    }
    return memory;
}

void freeLines(void* memory) {
    ::operator delete(memory, cacheLine);
}

} // namespace framescope
