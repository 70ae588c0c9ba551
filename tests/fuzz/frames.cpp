#include "core/analysis/diagnose.hpp"
#include "core/analysis/guess.hpp"
#include "core/codec/decoder.hpp"
#include "core/format/table.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/open/open.hpp"
#include "tests/fuzz/targets.hpp"

namespace framescope::fuzz {
namespace {

constexpr int mostFrames = 4;

ReadOptions optionsChosenBy(ByteSpan input) {
    const std::array<ReadOptions, 4> choices = {{{},
                                                 {.format = &formatNamed("NV12M"), .size = Size{4, 2}},
                                                 {.format = &formatNamed("Y10P")},
                                                 {.format = &formatNamed("MJPEG")}}};
    return choices[input.size() % choices.size()];
}

void decodeIfSmall(const Frame& bytes, const Reading& reading) {
    constexpr std::int64_t mostPixels = 1 << 16;
    if (reading.layout.size.pixels() <= mostPixels && !reading.layout.format->isCompressed()) {
        FrameView::open(bytes, reading).map([](const FrameView& view) {
            std::vector<std::uint32_t> pixels(view.size().pixels());
            Decoder(view, {}).decode({pixels.data(), view.size().width});
        });
    }
}

} // namespace

void container(ByteSpan input) {
    const SourceRequest request{.source = "input",
                                .options = optionsChosenBy(input),
                                .content = std::make_shared<const File>(File::inMemory(input, "input").value())};
    const auto clip = openClip(request).value_or(nullptr);
    const Result<Reading> reading = (clip ? optionsFor(request, clip->info()) : ReadOptions{}).reading();
    for (int index = 0; reading && index < mostFrames; ++index) {
        clip->read(index, reading->layout).map([&](const Frame& bytes) { decodeIfSmall(bytes, *reading); });
    }
}

void pipe(ByteSpan input) {
    const File file = File::inMemory(input, "input").value();
    PipeReader reader = PipeReader::open(fmt::format("/proc/self/fd/{}", file.descriptor())).value();
    const Result<Reading> reading = (reader.recognise({.options = optionsChosenBy(input)}, nullptr)
                                         ? optionsChosenBy(input).over(reader.info().stated)
                                         : ReadOptions{})
                                        .reading();
    for (int index = 0; reading && index < mostFrames; ++index) {
        if (const std::optional<Frame> bytes = reader.next(reading->layout, nullptr).value_or(std::nullopt)) {
            decodeIfSmall(*bytes, *reading);
        }
    }
}

void frame(ByteSpan input) {
    constexpr std::size_t header = 6;
    if (input.size() < header) {
        return;
    }
    Reading reading{{.format = &allFormats()[(input[0] + (256U * (input[4] >> 4))) % allFormats().size()],
                     .size = {1 + input[1], 1 + input[2]},
                     .strides = {input[3]},
                     .rowOrder = static_cast<RowOrder>(input[4] % rowOrderChoices.size())}};
    reading.layout.corrections = {.swapBytes = (input[5] & 1) != 0, .isSigned = (input[5] & 2) != 0};
    reading.layout.corrections.swapBits.assign((input[5] >> 2) & 1, {input[5] >> 6, 4 + ((input[5] >> 3) & 7)});
    const Frame bytes{.bytes = input.subspan(header)};
    decodeIfSmall(bytes, reading);
    // These take a thousand times as long.
    if (std::hash<std::string_view>()(textOf(input)) % 32 == 0) {
        FrameView::open(bytes, reading).map([&](const FrameView& view) { diagnose({view, bytes.size()}); });
        guessLayout(ByteSource::over(bytes.bytes));
    }
}

} // namespace framescope::fuzz
