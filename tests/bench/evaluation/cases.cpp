#include "tests/bench/evaluation/cases.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/samples.hpp"
#include "core/format/table.hpp"
#include "core/input/pattern.hpp"

#include <cstring>

namespace framescope::evaluation {
namespace {

void append(Bytes& bytes, const Bytes& more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
}

Case photographed(Dice& dice, const Format& format, const std::function<void(Scene&, Reading&)>& adjust = {}) {
    Reading reading{tightLayout(format, dice.size())};
    Scene scene = dice.scene(format);
    if (adjust) {
        adjust(scene, reading);
    }
    return {render(scene, reading), reading};
}

/// Stored with one change to the reading, and read without it.
Case storedOtherwise(Dice& dice, std::string_view names, const std::function<void(Scene&, Reading&)>& change) {
    Reading stated;
    Case result = photographed(dice, dice.formatAmong(names), [&](Scene& scene, Reading& reading) {
        stated = reading;
        change(scene, reading);
    });
    result.truth = std::exchange(result.reading, stated);
    return result;
}

/// Each pair is "stated:true".
Case mistaken(Dice& dice, std::string_view pairs) {
    const std::vector<std::string_view> names = split(dice.oneOf(split(pairs, " ")), ":");
    Case result = photographed(dice, formatNamed(names[1]));
    result.truth = result.reading;
    result.reading.layout.format = &formatNamed(names[0]);
    return result;
}

template <class Change>
void changeWords(Bytes& bytes, Change change) {
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        const int word = change(bytes[at] | (bytes[at + 1] << 8));
        bytes[at] = static_cast<std::uint8_t>(word);
        bytes[at + 1] = static_cast<std::uint8_t>(word >> 8);
    }
}

/// Bright enough to use the whole range, without which some faults leave no trace.
void exposeFully(Scene& scene) {
    scene.exposure = 1.1 + scene.exposure;
}

/// Whether each state of a line occurs in 1% of the samples. If not, its fault gives the bytes of another, or none.
bool usesLine(const Case& test, int line) {
    const FrameView view = FrameView::open({.bytes = test.bytes}, test.truth.value_or(test.reading)).value();
    const Component first = view.format().storedComponents().front();
    int set = 0;
    int count = 0;
    for (int y = 0; y < view.size().height; y += 3) {
        for (int x = 0; x < view.size().width; x += 3, ++count) {
            set += (readSample(view, first, x, y).value_or(0) >> line) & 1;
        }
    }
    return view.format().toneDepth() < 8 || 100 * std::min(set, count - set) >= count;
}

Case wrongStride(Dice& dice) {
    if (dice.chance(0.25)) {
        return storedOtherwise(dice, "NV12 NV16 YUV420", [&](Scene& /*scene*/, Reading& reading) {
            reading.layout.planeOffsets[1] = reading.layout.size.pixels() + dice.oneOf(std::array{16, 32, 64});
        });
    }
    return storedOtherwise(
        dice, "RGB24 YUYV GREY Y10 Y10P NV12 SRGGB10 RGB565 XBGR32 SBGGR8",
        [&](Scene& /*scene*/, Reading& reading) { reading.layout.strides[0] = dice.paddedStride(reading.layout); });
}

Case wrongAlignment(Dice& dice) {
    if (dice.chance(0.3)) {
        const int bits = dice.oneOf(std::array{10, 12});
        Case shallow = storedOtherwise(dice, "Y16 SRGGB16", [&](Scene& scene, Reading& reading) {
            exposeFully(scene);
            reading.layout.corrections.bits = bits;
        });
        changeWords(shallow.bytes, [&](int word) { return word & largestValue(bits); });
        return shallow;
    }
    Case result = photographed(dice, dice.formatAmong("Y10 SRGGB10 SGRBG10 Y12"));
    const int depth = result.reading.layout.format->toneDepth();
    const int shift = dice.between(2, maxDepth - depth);
    const bool repeats = dice.chance(0.5);
    changeWords(result.bytes, [&](int value) { return (value << shift) | (repeats ? value >> (depth - shift) : 0); });
    result.truth = result.reading;
    result.truth->layout.corrections.shift = shift;
    return result;
}

Case stuckLine(Dice& dice) {
    Case result = photographed(dice, dice.formatAmong("GREY YUYV Y10 SRGGB10 Y12 SBGGR8 RGB565"),
                               [](Scene& scene, Reading& /*reading*/) { scene.exposure += 0.5; });
    const int depth = std::max(8, result.reading.layout.format->toneDepth());
    const int line = dice.between(1, depth - 1);
    const int mask = depth == 8 ? 0x101 << line : 1 << line;
    const bool isHigh = dice.chance(0.5);
    result.isDecidable = usesLine(result, line);
    changeWords(result.bytes, [&](int word) { return isHigh ? word | mask : word & ~mask; });
    result.mustMention = fmt::format("line {} is stuck at {}", line, isHigh ? 1 : 0);
    return result;
}

Case crossedLines(Dice& dice) {
    Case result = storedOtherwise(dice, "GREY YUYV Y10 SRGGB10 Y12 SBGGR8 RGB565", [&](Scene& scene, Reading& reading) {
        // Two lines that carry only noise cannot be told apart, so one is among the top five.
        const int depth = std::max(8, reading.layout.format->toneDepth());
        const int high = dice.between(depth - 5, depth - 1);
        reading.layout.corrections.swapBits = {{dice.between(std::max(0, high - 4), high - 1), high}};
        scene.exposure += 0.5;
    });
    const auto [low, high] = result.truth->layout.corrections.swapBits.front();
    result.isDecidable = usesLine(result, low) && usesLine(result, high);
    return result;
}

Case signedSamples(Dice& dice) {
    Case result = storedOtherwise(dice, "GREY YUYV Y16 Y12 SRGGB8 NV12 RGB24", [](Scene& scene, Reading& reading) {
        scene.exposure += 0.5;
        reading.layout.corrections.isSigned = true;
    });
    const Format& format = *result.reading.layout.format;
    result.isDecidable = format.has(Component::Cb) || usesLine(result, format.toneDepth() - 1);
    return result;
}

Case wrongRange(Dice& dice) {
    const bool isFull = dice.chance(0.5);
    Case result = storedOtherwise(dice, "YUYV NV12 UYVY YUV420 P010", [&](Scene& scene, Reading& reading) {
        exposeFully(scene);
        reading.colorimetry.range = isFull ? Range::Full : Range::Limited;
    });
    result.reading.colorimetry.range = isFull ? Range::Limited : Range::Full;
    return result;
}

Case metadataRows(Dice& dice) {
    Case result = photographed(dice, dice.formatAmong("Y16 Y12 GREY SRGGB10 SBGGR12 YUYV"));
    const std::int64_t length = dice.between(1, 4) * measure(result.reading.layout).value().planes[0].stride;
    // A few registers and then zeros, or values all the way.
    Bytes telemetry = dice.noiseBytes(dice.chance(0.5) ? length : length / 4);
    telemetry.resize(length, 0);
    std::ranges::copy(telemetry, dice.chance(0.5) ? result.bytes.begin() : result.bytes.end() - length);
    return result;
}

Case mixedFormats(Dice& dice) {
    const Size half = dice.oneOf(std::to_array<Size>({{256, 192}, {384, 288}, {640, 512}}));
    const Scene scene = dice.scene(formatNamed("YUYV"));
    Case result{render(scene, {tightLayout(formatNamed("YUYV"), half)}),
                {tightLayout(formatNamed("YUYV"), {half.width, 2 * half.height})}};
    // Temperatures: a narrow band of the 16 bits.
    Bytes measured = render(scene, {{.format = &formatNamed("Y12"), .size = half}});
    const int coldest = dice.between(17'000, 20'000);
    changeWords(measured, [&](int value) { return coldest + (value / 2); });
    append(result.bytes, measured);
    result.mustMention = "lower half is Y16";
    return result;
}

Case changedBytes(Dice& dice, const Format& format, const std::function<void(Bytes&)>& change) {
    Case result = photographed(dice, format);
    change(result.bytes);
    return result;
}

} // namespace

Dump unknownDump(Dice& dice) {
    const Format& format = dice.anyFormat();
    Dump dump{.layout = tightLayout(format, dice.size())};
    dump.layout.strides[0] = dice.chance(0.4) ? dice.paddedStride(dump.layout) : 0;
    dump.layout.offset = dice.chance(0.15) ? dice.oneOf(std::array{8, 16, 32, 64, 100, 128, 512}) : 0;
    dump.bytes = dice.noiseBytes(dump.layout.offset);
    Scene scene = dice.scene(format);
    for (int frames = dice.chance(0.25) ? dice.between(2, 4) : 1; frames > 0; --frames) {
        append(dump.bytes, render(scene, {dump.layout}));
        scene.left = std::clamp(scene.left + 0.01, 0.0, 1.0);
        ++scene.seed;
    }
    return dump;
}

DiagnosisInput Case::diagnosisInput() const {
    const std::int64_t frameBytes = measure(reading.layout).value().frameBytes;
    std::vector<Frame> frames;
    for (std::int64_t at = 0; at < std::ssize(bytes) && std::ssize(frames) < framesInSequence; at += frameBytes) {
        frames.push_back(
            {.bytes = ByteSpan(bytes).subspan(at, std::min(frameBytes, std::ssize(bytes) - at)), .position = at});
    }
    DiagnosisInput result{FrameView::open(frames.front(), reading).value(), std::ssize(bytes)};
    std::ranges::transform(frames, std::back_inserter(result.sequence), &digestOf);
    return result;
}

Case healthyCase(Dice& dice) {
    const Format& format = dice.anyFormat();
    const int variety = dice.between(0, 9);
    if (variety == 0) {
        const Reading reading{tightLayout(format, dice.size())};
        const auto clip = openPattern(dice.oneOf(patternChoices).value, ReadOptions::stating(reading)).value();
        return {*clip->read(dice.between(0, 99), reading.layout).value().storage, reading, "(pattern)"};
    }
    return photographed(dice, format, [&](Scene& scene, Reading& reading) {
        reading.layout.strides[0] = dice.chance(0.4) ? dice.paddedStride(reading.layout) : 0;
        switch (variety) {
        case 1: scene.exposure = dice.real(0.02, 0.2); break;
        case 2: scene.zoom = 1e-4; break;
        case 3: scene.exposure = dice.real(2, 6); break;
        case 4: scene.noise = dice.real(0.03, 0.15); break;
        default: break;
        }
    });
}

const std::vector<Injection>& injections() {
    static const std::vector<Injection> all = {
        {"stride", &wrongStride},
        {"short-frame",
         [](Dice& dice) {
             return changedBytes(dice, dice.anyFormat(),
                                 [&](Bytes& bytes) { bytes.resize(bytes.size() * dice.between(50, 99) / 100); });
         }},
        {"trailing-bytes",
         [](Dice& dice) {
             return changedBytes(dice, dice.anyFormat(),
                                 [&](Bytes& bytes) { append(bytes, dice.noiseBytes(dice.between(1, 9000))); });
         }},
        {"byte-order",
         [](Dice& dice) {
             return storedOtherwise(
                 dice, "RGB565 RGB565X XRGB555 Y16 Y10 Y12 SRGGB10 SBGGR12 SRGGB16 P010",
                 [](Scene& /*scene*/, Reading& reading) { reading.layout.corrections.swapBytes = true; });
         }},
        {"component-order",
         [](Dice& dice) {
             return mistaken(dice,
                             "YUYV:UYVY UYVY:YUYV YVYU:VYUY YUYV:Y10 YUYV:Y12 UYVY:Y10 XRGB32:XBGR32 XBGR32:XRGB32");
         }},
        {"packing",
         [](Dice& dice) {
             return mistaken(
                 dice, "Y10:Y10P Y12:Y12P SRGGB10:SRGGB10P SBGGR12:SBGGR12P Y10BPACK:Y10P Y10P:Y10BPACK Y10P:Y10");
         }},
        {"bit-alignment", &wrongAlignment},
        {"padding-not-zero",
         [](Dice& dice) {
             return changedBytes(
                 dice, dice.formatAmong("Y10 Y12 SRGGB10 Y14"), [&, share = dice.real(0.001, 1)](Bytes& bytes) {
                     changeWords(bytes, [&](int word) { return dice.chance(share) ? word | 0x8000 : word; });
                 });
         }},
        {"stuck-line", &stuckLine},
        {"crossed-lines", &crossedLines},
        {"signed", &signedSamples},
        {"range", &wrongRange},
        {"bayer-order",
         [](Dice& dice) {
             return mistaken(dice, "SRGGB8:SGRBG8 SGRBG10:SRGGB10 SBGGR12:SGBRG12 SGBRG10P:SBGGR10P SRGGB16:SGBRG16");
         }},
        {"metadata-rows", &metadataRows},
        {"mixed-formats", &mixedFormats},
        {"repeated-frames",
         [](Dice& dice) {
             return changedBytes(dice, dice.formatAmong("YUYV NV12 Y10 SRGGB10P RGB24"), [](Bytes& bytes) {
                 const Bytes one = bytes;
                 append(bytes, one);
                 append(bytes, one);
             });
         }},
    };
    return all;
}

} // namespace framescope::evaluation
