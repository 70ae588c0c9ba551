#include "core/capture/media/media_text_formats.hpp"

#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/colour_words.hpp"

namespace framescope::mediactl {
namespace {

/// More than a picture's side, since a pad for metadata gives its bytes as a width.
constexpr std::uint32_t maxPrintedSide = 1U << 28;

/// Until 2016 media-ctl had names of its own. These are the ones that are not just the start of the kernel's.
constexpr auto shortCodeNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"YUYV", "YUYV8_1X16"},
    {"YUYV1_5X8", "YUYV8_1_5X8"},
    {"YUYV2X8", "YUYV8_2X8"},
    {"UYVY", "UYVY8_1X16"},
    {"UYVY1_5X8", "UYVY8_1_5X8"},
    {"UYVY2X8", "UYVY8_2X8"},
    {"VUY24", "VUY8_1X24"},
    {"AYUV32", "AYUV8_1X32"},
    {"RBG24", "RBG888_1X24"},
    {"RGB32", "RGB888_1X32_PADHI"},
    {"ARGB32", "ARGB8888_1X32"},
});

std::optional<std::uint32_t> printedBusCode(std::string_view word) {
    const std::string name = upperCase(word);
    if (name == "UNKNOWN") {
        return 0;
    }
    for (const auto& [shortName, fullName] : shortCodeNames) {
        if (name == shortName) {
            return busCodeNamed(fullName);
        }
    }
    for (const char* busWidth : {"", "_1X8", "_1X10", "_1X12", "_1X14", "_1X16"}) {
        if (const std::optional<std::uint32_t> code = busCodeNamed(name + busWidth)) {
            return code;
        }
    }
    return std::nullopt;
}

bool setPrintedField(Field& field, std::string_view word) {
    const Result<Field> known = parseChoice(fieldChoices, word, "field");
    field = known.value_or(Field::Any);
    return known || word == "any";
}

/// False if the property or its value is not known.
bool setFormatProperty(PadFormat& format, std::string_view key, std::string_view value) {
    if (key == "field") {
        return setPrintedField(format.field, value);
    }
    return setColourProperty(format.colour, key, value) || key == "frame_interval";
}

std::optional<Size> takePrintedSize(Cursor& cursor) {
    const std::optional<std::uint32_t> width = cursor.takeNumber();
    if (!width || !cursor.take("x")) {
        return std::nullopt;
    }
    const std::optional<std::uint32_t> height = cursor.takeNumber();
    if (!height || *width > maxPrintedSide || *height > maxPrintedSide) {
        return std::nullopt;
    }
    return Size{static_cast<int>(*width), static_cast<int>(*height)};
}

/// Until 2025 a negative offset was printed as unsigned, so the number wraps around.
std::optional<int> takeOffset(Cursor& cursor) {
    const bool isNegative = cursor.take("-");
    const std::optional<std::uint32_t> number = cursor.takeNumber();
    if (!number) {
        return std::nullopt;
    }
    return static_cast<int>(isNegative ? 0U - *number : *number);
}

/// (8,8)/3280x2464
std::optional<Rectangle> takeRectangle(Cursor& cursor) {
    const std::optional<int> left = cursor.take("(") ? takeOffset(cursor) : std::nullopt;
    const std::optional<int> top = cursor.take(",") ? takeOffset(cursor) : std::nullopt;
    const std::optional<Size> size = cursor.take(") /") ? takePrintedSize(cursor) : std::nullopt;
    if (!left || !top || !size) {
        return std::nullopt;
    }
    return Rectangle{*left, *top, *size};
}

/// "fmt:SRGGB10_1X10/640x480@1/30", or in the first versions "SRGGB10 640x480".
bool takeCodeAndSize(Cursor& cursor, PrintedFormat& printed) {
    const bool isLabelled = cursor.take("fmt:");
    const std::string_view name = cursor.takeWord("/");
    if (isLabelled && !cursor.take("/")) {
        return false;
    }
    const std::optional<std::uint32_t> code = printedBusCode(name);
    const std::optional<Size> size = takePrintedSize(cursor);
    if (!size || (!code && !isLabelled)) {
        return false;
    }
    if (!code) {
        printed.unknownWords.emplace_back(name);
    }
    printed.values.format.code = code.value_or(0);
    printed.values.format.size = *size;
    // No field is printed where it is "any".
    printed.values.format.field = Field::Any;
    const bool hasInterval = cursor.take("@");
    return !hasInterval || (cursor.takeNumber() && cursor.take("/") && cursor.takeNumber());
}

bool takeFormatProperty(Cursor& cursor, PrintedFormat& printed) {
    // The first versions printed the crop with no label.
    if (cursor.take("crop:") || cursor.rest().starts_with('(')) {
        printed.values.crop = takeRectangle(cursor);
        return printed.values.crop.has_value();
    }
    if (cursor.take("compose:")) {
        printed.values.compose = takeRectangle(cursor);
        return printed.values.compose.has_value();
    }
    if (cursor.take("crop.bounds:") || cursor.take("compose.bounds:")) {
        return takeRectangle(cursor).has_value();
    }
    const std::string_view key = cursor.takeWord(":");
    if (!cursor.take(":")) {
        return false;
    }
    const std::string_view value = cursor.takeWord();
    if (!setFormatProperty(printed.values.format, key, value)) {
        printed.unknownWords.push_back(fmt::format("{}:{}", key, value));
    }
    return true;
}

/// Most versions print the stream inside the brackets, and Intel's before them.
bool takeStreamLabel(Cursor& cursor, int& stream) {
    if (!cursor.take("stream:")) {
        return true;
    }
    const std::optional<std::uint32_t> number = cursor.takeNumber();
    if (!number || *number > maxStreamNumber) {
        return false;
    }
    stream = static_cast<int>(*number);
    return true;
}

std::string signalTroubleFor(std::string_view word) {
    if (word == "no-link") {
        return "no signal";
    }
    if (word == "no-lock") {
        return "an unstable signal";
    }
    return word == "out-of-range" ? "a signal out of its range" : printable(word);
}

} // namespace

std::optional<PrintedFormat> takeFormat(Cursor& cursor) {
    PrintedFormat printed;
    if (!takeStreamLabel(cursor, printed.stream)) {
        return std::nullopt;
    }
    Cursor inside(cursor.takeBrackets().value_or(""));
    if (!takeStreamLabel(inside, printed.stream) || !takeCodeAndSize(inside, printed)) {
        return std::nullopt;
    }
    for (inside.skipBlanks(); !inside.rest().empty(); inside.skipBlanks()) {
        if (!takeFormatProperty(inside, printed)) {
            return std::nullopt;
        }
    }
    return printed;
}

std::optional<PrintedTimings> takeTimings(Cursor& cursor) {
    Cursor inside(cursor.takeBrackets().value_or(""));
    if (inside.take("dv.caps:") || inside.take("dv.current:")) {
        return PrintedTimings{};
    }
    if (inside.take("dv.query:")) {
        return PrintedTimings{.trouble = signalTroubleFor(inside.takeWord())};
    }
    const std::optional<Size> size = inside.take("dv.detect:BT.656/1120") ? takePrintedSize(inside) : std::nullopt;
    if (!size) {
        return std::nullopt;
    }
    return PrintedTimings{.detected = size};
}

} // namespace framescope::mediactl
