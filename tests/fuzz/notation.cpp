#include "core/format/notation.hpp"
#include "core/codec/converter.hpp"
#include "core/codec/samples.hpp"
#include "core/format/bit_map.hpp"
#include "tests/fuzz/targets.hpp"

namespace framescope::fuzz {

void typedNotation(ByteSpan input) {
    const Result<Format> format = parseNotation(textOf(input));
    const std::string said = format ? summaryOf(*format) : format.error().message;
    if (printable(said) != said) {
        std::abort();
    }
    constexpr Size size{67, 5};
    constexpr std::int64_t largestFrame = 1 << 20;
    const Reading reading{format ? tightLayout(*format, size) : Layout()};
    const std::int64_t length = format ? measure(reading.layout).value().frameBytes : 0;
    if (!format || length > largestFrame) {
        return;
    }
    Bytes bytes(length);
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        bytes[index] = static_cast<std::uint8_t>(index * 167);
    }
    const FrameView view = FrameView::open(Frame::holding(std::move(bytes)), reading).value();
    std::vector<std::uint32_t> pixels(size.pixels());
    Decoder(view, {}).decode({pixels.data(), size.width});
    // The vector kernels read the values, and the exact reader checks what was written from them.
    const FrameView again = convert(view, *format, {}).value();
    for (const Component component : format->storedComponents()) {
        for (int x = 0; x < size.width; ++x) {
            if (readSample(again, component, x, size.height - 1) != readSample(view, component, x, size.height - 1)) {
                std::abort();
            }
        }
    }
}

} // namespace framescope::fuzz
