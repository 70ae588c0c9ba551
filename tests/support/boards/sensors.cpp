#include "tests/support/boards/sensors.hpp"

#include "tests/support/boards/pixel_formats.hpp"

namespace framescope::test::boards {
namespace {

// These are the imx219's. The other raw sensors differ too little to matter.
constexpr std::int64_t leastVerticalBlanking = 32;
constexpr std::int64_t longestFrame = 0xffff;
constexpr std::int64_t leastExposure = 4;
constexpr std::int64_t usualExposure = 1600;
constexpr std::int64_t exposureMargin = 4;

constexpr PadArea imx219Chip = {0, 0, 3296, 2480};
constexpr PadArea imx219Pixels = {8, 8, 3280, 2464};

WireFormat formatOfMode(unsigned code, const Mode& mode) {
    const unsigned colorspace = isBayer(code) ? V4L2_COLORSPACE_RAW : V4L2_COLORSPACE_SRGB;
    return {code, mode.width, mode.height, V4L2_FIELD_NONE, colorspace};
}

} // namespace

Sensor::Sensor(std::string entityName, std::vector<unsigned> sensorCodes, std::vector<Mode> sensorModes)
    : Subdevice(std::move(entityName), MEDIA_ENT_F_CAM_SENSOR, {sourcePad},
                formatOfMode(sensorCodes.front(), sensorModes.front())) {
    codes = std::move(sensorCodes);
    modes = std::move(sensorModes);
}

int Sensor::setFormat(SubdeviceState& state, PadStream where, WireFormat& format) {
    if (isLockedByStreaming && isRunning) {
        return EBUSY;
    }
    const Mode& mode = nearestMode(format.width, format.height);
    format = formatOfMode(accepted(format).code, mode);
    state.pads[where].format = format;
    if (isActive(state)) {
        modeSet(mode);
    }
    return 0;
}

std::vector<unsigned> Sensor::codesOf(SubdeviceState& /*state*/, unsigned /*pad*/) const {
    return codes;
}

void Sensor::start() {
    for (Control& each : controls) {
        each.inForce = each.value;
    }
}

RawSensor::RawSensor(std::string entityName, std::vector<unsigned> sensorCodes, std::vector<Mode> sensorModes,
                     std::int64_t pixelRate, std::int64_t linkFrequency)
    : Sensor(std::move(entityName), std::move(sensorCodes), std::move(sensorModes)) {
    constexpr unsigned readOnly = V4L2_CTRL_FLAG_READ_ONLY;
    const Mode& mode = modes.front();
    const std::int64_t blankColumns = mode.lineLength - mode.width;
    const std::int64_t blankRows = mode.frameLength - mode.height;
    const std::int64_t longest = mode.frameLength - exposureMargin;
    addControl({V4L2_CID_EXPOSURE, "Exposure", leastExposure, longest, std::min(longest, usualExposure)});
    addControl({V4L2_CID_VBLANK, "Vertical Blanking", leastVerticalBlanking, longestFrame - mode.height, blankRows});
    addControl({V4L2_CID_HBLANK, "Horizontal Blanking", blankColumns, blankColumns, blankColumns,
                V4L2_CTRL_TYPE_INTEGER, readOnly});
    addControl({V4L2_CID_ANALOGUE_GAIN, "Analogue Gain", 0, 232, 0});
    addControl({V4L2_CID_LINK_FREQ,
                "Link Frequency",
                0,
                0,
                0,
                V4L2_CTRL_TYPE_INTEGER_MENU,
                readOnly,
                {std::to_string(linkFrequency)}});
    addControl(
        {V4L2_CID_PIXEL_RATE, "Pixel Rate", pixelRate, pixelRate, pixelRate, V4L2_CTRL_TYPE_INTEGER64, readOnly});
    addControl({V4L2_CID_DIGITAL_GAIN, "Digital Gain", 256, 4095, 256});
}

void RawSensor::limitExposure() {
    const std::int64_t longest = activeFormat(0).height + control(V4L2_CID_VBLANK).value - exposureMargin;
    setRange(V4L2_CID_EXPOSURE, leastExposure, longest, std::min(longest, usualExposure));
}

void RawSensor::controlChanged(const Control& changed) {
    if (changed.id == V4L2_CID_VBLANK) {
        limitExposure();
    }
}

void RawSensor::modeSet(const Mode& mode) {
    const std::int64_t blankColumns = mode.lineLength - mode.width;
    const std::int64_t blankRows = mode.frameLength - mode.height;
    setRange(V4L2_CID_VBLANK, leastVerticalBlanking, longestFrame - mode.height, blankRows);
    assign(control(V4L2_CID_VBLANK), blankRows);
    limitExposure();
    setRange(V4L2_CID_HBLANK, blankColumns, blankColumns, blankColumns);
}

double RawSensor::frameRate() const {
    const std::int64_t columns = activeFormat(0).width + control(V4L2_CID_HBLANK).value;
    const std::int64_t rows = activeFormat(0).height + control(V4L2_CID_VBLANK).value;
    return static_cast<double>(control(V4L2_CID_PIXEL_RATE).value) / static_cast<double>(columns * rows);
}

Imx219::Imx219(std::string entityName, bool hasEmbeddedData)
    : RawSensor(std::move(entityName), {MEDIA_BUS_FMT_SRGGB10_1X10, MEDIA_BUS_FMT_SRGGB8_1X8},
                {{3280, 2464, 3448, 3526}, {1920, 1080, 3448, 1763}, {1640, 1232, 3448, 1763}, {640, 480, 3448, 1763}},
                182'400'000, 456'000'000) {
    addControl({V4L2_CID_HFLIP, "Horizontal Flip", 0, 1, 0, V4L2_CTRL_TYPE_BOOLEAN, V4L2_CTRL_FLAG_MODIFY_LAYOUT});
    addControl({V4L2_CID_VFLIP, "Vertical Flip", 0, 1, 0, V4L2_CTRL_TYPE_BOOLEAN, V4L2_CTRL_FLAG_MODIFY_LAYOUT});
    addControl({V4L2_CID_TEST_PATTERN,
                "Test Pattern",
                0,
                4,
                0,
                V4L2_CTRL_TYPE_MENU,
                0,
                {"Disabled", "Color Bars", "Solid Color", "Grey Color Bars", "PN9"}});
    active.at(0).crop = imx219Pixels;
    if (hasEmbeddedData) {
        pads.push_back(sourcePad);
        active.pads[{1, 0}].format = embeddedData;
    }
    defaults = active;
}

unsigned Imx219::flipped(unsigned code) const {
    const auto order = static_cast<unsigned>(control(V4L2_CID_HFLIP).value + (2 * control(V4L2_CID_VFLIP).value));
    return bayerCodes(has(bayerCodes(8), code) ? 8 : 10)[order];
}

WireFormat Imx219::formatIn(const SubdeviceState& state, PadStream where) const {
    WireFormat format = state.pads.at(where).format;
    // Raspberry Pi's driver applies the flips whenever it is asked. Mainline gives the stored code, which is stale
    // until the format is set again.
    const bool isRaspberryPis = pads.size() > 1;
    if (isRaspberryPis && where.first == 0) {
        format.code = flipped(format.code);
    }
    return format;
}

int Imx219::setFormat(SubdeviceState& state, PadStream where, WireFormat& format) {
    if (where.first != 0) {
        format = embeddedData;
        return 0;
    }
    const unsigned code = flipped(format.code);
    RawSensor::setFormat(state, where, format);
    format.code = code;
    const unsigned binning = std::min({imx219Pixels.width / format.width, imx219Pixels.height / format.height, 2U});
    PadArea crop = {0, 0, format.width * binning, format.height * binning};
    crop.left = static_cast<int>(imx219Chip.width - crop.width) / 2;
    crop.top = static_cast<int>(imx219Chip.height - crop.height) / 2;
    state.at(0).format = format;
    state.at(0).crop = crop;
    return 0;
}

std::vector<unsigned> Imx219::codesOf(SubdeviceState& /*state*/, unsigned pad) const {
    if (pad != 0) {
        return {embeddedData.code};
    }
    return {flipped(codes[0]), flipped(codes[1])};
}

int Imx219::getSelection(SubdeviceState& state, PadStream /*where*/, unsigned target, PadArea& area) {
    switch (target) {
    case V4L2_SEL_TGT_CROP: area = state.at(0).crop; return 0;
    case V4L2_SEL_TGT_NATIVE_SIZE: area = imx219Chip; return 0;
    case V4L2_SEL_TGT_CROP_DEFAULT:
    case V4L2_SEL_TGT_CROP_BOUNDS: area = imx219Pixels; return 0;
    default: return EINVAL;
    }
}

void Imx219::start() {
    RawSensor::start();
    setGrabbed(V4L2_CID_HFLIP, true);
    setGrabbed(V4L2_CID_VFLIP, true);
}

void Imx219::stop() {
    setGrabbed(V4L2_CID_HFLIP, false);
    setGrabbed(V4L2_CID_VFLIP, false);
}

} // namespace framescope::test::boards
