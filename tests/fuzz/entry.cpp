#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): named by libFuzzer.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    framescope::fuzz::FUZZ_TARGET({data, size});
    return 0;
}
