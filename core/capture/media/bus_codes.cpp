#include "core/capture/media/bus_codes.hpp"

#include "core/format/names.hpp"

#include <algorithm>

namespace framescope {
namespace {

struct BusCode {
    std::uint32_t code = 0;
    std::string_view name;
    std::string_view usualFormat;
};

// The numbers are the kernel's, as of Linux 6.12, since older headers lack some. SENSOR_DATA is Raspberry Pi's own.
constexpr auto busCodes = std::to_array<BusCode>({
    {0x0001, "FIXED"},
    {0x1001, "RGB444_2X8_PADHI_BE"},
    {0x1002, "RGB444_2X8_PADHI_LE"},
    {0x1003, "RGB555_2X8_PADHI_BE"},
    {0x1004, "RGB555_2X8_PADHI_LE"},
    {0x1005, "BGR565_2X8_BE"},
    {0x1006, "BGR565_2X8_LE"},
    {0x1007, "RGB565_2X8_BE", "RGB565X"},
    {0x1008, "RGB565_2X8_LE", "RGB565"},
    {0x1009, "RGB666_1X18"},
    {0x100a, "RGB888_1X24", "RGB24"},
    {0x100b, "RGB888_2X12_BE", "RGB24"},
    {0x100c, "RGB888_2X12_LE", "RGB24"},
    {0x100d, "ARGB8888_1X32", "ARGB32"},
    {0x100e, "RBG888_1X24"},
    {0x100f, "RGB888_1X32_PADHI", "RGB24"},
    {0x1010, "RGB666_1X7X3_SPWG"},
    {0x1011, "RGB888_1X7X4_SPWG", "RGB24"},
    {0x1012, "RGB888_1X7X4_JEIDA", "RGB24"},
    {0x1013, "BGR888_1X24", "BGR24"},
    {0x1014, "GBR888_1X24", "RGB24"},
    {0x1015, "RGB666_1X24_CPADHI"},
    {0x1016, "RGB444_1X12"},
    {0x1017, "RGB565_1X16", "RGB565"},
    {0x1018, "RGB101010_1X30"},
    {0x1019, "RGB121212_1X36"},
    {0x101a, "RGB161616_1X48"},
    {0x101b, "BGR888_3X8", "BGR24"},
    {0x101c, "RGB888_3X8", "RGB24"},
    {0x101d, "RGB888_3X8_DELTA"},
    {0x101e, "RGB666_1X30_CPADLO"},
    {0x101f, "RGB888_1X30_CPADLO"},
    {0x1020, "RGB666_1X36_CPADLO"},
    {0x1021, "RGB888_1X36_CPADLO"},
    {0x1022, "RGB565_1X24_CPADHI"},
    {0x1023, "BGR666_1X18"},
    {0x1024, "BGR666_1X24_CPADHI"},
    {0x1025, "RGB666_2X9_BE"},
    {0x2001, "Y8_1X8", "GREY"},
    {0x2002, "UYVY8_1_5X8", "NV12"},
    {0x2003, "VYUY8_1_5X8", "NV12"},
    {0x2004, "YUYV8_1_5X8", "NV12"},
    {0x2005, "YVYU8_1_5X8", "NV12"},
    {0x2006, "UYVY8_2X8", "UYVY"},
    {0x2007, "VYUY8_2X8", "VYUY"},
    {0x2008, "YUYV8_2X8", "YUYV"},
    {0x2009, "YVYU8_2X8", "YVYU"},
    {0x200a, "Y10_1X10", "Y10"},
    {0x200b, "YUYV10_2X10"},
    {0x200c, "YVYU10_2X10"},
    {0x200d, "YUYV10_1X20"},
    {0x200e, "YVYU10_1X20"},
    {0x200f, "UYVY8_1X16", "UYVY"},
    {0x2010, "VYUY8_1X16", "VYUY"},
    {0x2011, "YUYV8_1X16", "YUYV"},
    {0x2012, "YVYU8_1X16", "YVYU"},
    {0x2013, "Y12_1X12", "Y12"},
    {0x2014, "YDYUYDYV8_1X16"},
    {0x2015, "UV8_1X8"},
    {0x2016, "YUV10_1X30"},
    {0x2017, "AYUV8_1X32"},
    {0x2018, "UYVY10_2X10"},
    {0x2019, "VYUY10_2X10"},
    {0x201a, "UYVY10_1X20"},
    {0x201b, "VYUY10_1X20"},
    {0x201c, "UYVY12_2X12"},
    {0x201d, "VYUY12_2X12"},
    {0x201e, "YUYV12_2X12"},
    {0x201f, "YVYU12_2X12"},
    {0x2020, "UYVY12_1X24"},
    {0x2021, "VYUY12_1X24"},
    {0x2022, "YUYV12_1X24"},
    {0x2023, "YVYU12_1X24"},
    {0x2024, "VUY8_1X24", "YUV24"},
    {0x2025, "YUV8_1X24", "YUYV"},
    {0x2026, "UYYVYY8_0_5X24"},
    {0x2027, "UYYVYY10_0_5X30"},
    {0x2028, "UYYVYY12_0_5X36"},
    {0x2029, "YUV12_1X36"},
    {0x202a, "YUV16_1X48"},
    {0x202b, "UYYVYY16_0_5X48"},
    {0x202c, "Y10_2X8_PADHI_LE"},
    {0x202d, "Y14_1X14", "Y14"},
    {0x202e, "Y16_1X16", "Y16"},
    {0x3001, "SBGGR8_1X8", "SBGGR8"},
    {0x3002, "SGRBG8_1X8", "SGRBG8"},
    {0x3003, "SBGGR10_2X8_PADHI_BE"},
    {0x3004, "SBGGR10_2X8_PADHI_LE"},
    {0x3005, "SBGGR10_2X8_PADLO_BE"},
    {0x3006, "SBGGR10_2X8_PADLO_LE"},
    {0x3007, "SBGGR10_1X10", "SBGGR10"},
    {0x3008, "SBGGR12_1X12", "SBGGR12"},
    {0x3009, "SGRBG10_DPCM8_1X8"},
    {0x300a, "SGRBG10_1X10", "SGRBG10"},
    {0x300b, "SBGGR10_DPCM8_1X8"},
    {0x300c, "SGBRG10_DPCM8_1X8"},
    {0x300d, "SRGGB10_DPCM8_1X8"},
    {0x300e, "SGBRG10_1X10", "SGBRG10"},
    {0x300f, "SRGGB10_1X10", "SRGGB10"},
    {0x3010, "SGBRG12_1X12", "SGBRG12"},
    {0x3011, "SGRBG12_1X12", "SGRBG12"},
    {0x3012, "SRGGB12_1X12", "SRGGB12"},
    {0x3013, "SGBRG8_1X8", "SGBRG8"},
    {0x3014, "SRGGB8_1X8", "SRGGB8"},
    {0x3015, "SBGGR10_ALAW8_1X8"},
    {0x3016, "SGBRG10_ALAW8_1X8"},
    {0x3017, "SGRBG10_ALAW8_1X8"},
    {0x3018, "SRGGB10_ALAW8_1X8"},
    {0x3019, "SBGGR14_1X14", "SBGGR14"},
    {0x301a, "SGBRG14_1X14", "SGBRG14"},
    {0x301b, "SGRBG14_1X14", "SGRBG14"},
    {0x301c, "SRGGB14_1X14", "SRGGB14"},
    {0x301d, "SBGGR16_1X16", "SBGGR16"},
    {0x301e, "SGBRG16_1X16", "SGBRG16"},
    {0x301f, "SGRBG16_1X16", "SGRBG16"},
    {0x3020, "SRGGB16_1X16", "SRGGB16"},
    {0x4001, "JPEG_1X8", "JPEG"},
    {0x5001, "S5C_UYVY_JPEG_1X8"},
    {0x6001, "AHSV8888_1X32"},
    {0x7001, "METADATA_FIXED"},
    {0x7002, "SENSOR_DATA"},
    {0x8001, "META_8"},
    {0x8002, "META_10"},
    {0x8003, "META_12"},
    {0x8004, "META_14"},
    {0x8005, "META_16"},
    {0x8006, "META_20"},
    {0x8007, "META_24"},
});

const BusCode* findBusCode(std::uint32_t code) {
    const auto* found = std::ranges::find(busCodes, code, &BusCode::code);
    return found != busCodes.end() ? found : nullptr;
}

} // namespace

std::string nameOfBusCode(std::uint32_t code) {
    if (const BusCode* known = findBusCode(code)) {
        return std::string(known->name);
    }
    return code == 0 ? "unknown" : fmt::format("{:#06x}", code);
}

std::optional<std::uint32_t> busCodeNamed(std::string_view name) {
    const auto* found = std::ranges::find(busCodes, name, &BusCode::name);
    return found != busCodes.end() ? std::optional(found->code) : std::nullopt;
}

bool isBayerCode(std::uint32_t code) {
    constexpr std::uint32_t firstBayerCode = 0x3000;
    constexpr std::uint32_t firstJpegCode = 0x4000;
    return code >= firstBayerCode && code < firstJpegCode;
}

std::uint32_t withBayerOrderOf(std::uint32_t code, std::uint32_t other) {
    if (!isBayerCode(code) || !isBayerCode(other) || findBusCode(code) == nullptr || findBusCode(other) == nullptr) {
        return code;
    }
    constexpr std::size_t orderLength = std::string_view("SRGGB").size();
    return busCodeNamed(nameOfBusCode(other).substr(0, orderLength) + nameOfBusCode(code).substr(orderLength))
        .value_or(code);
}

bool isMetadataCode(std::uint32_t code) {
    constexpr std::uint32_t firstMetadataCode = 0x7000;
    constexpr std::uint32_t pastMetadataCodes = 0x9000;
    return code >= firstMetadataCode && code < pastMetadataCodes;
}

std::optional<std::uint32_t> usualFourccFor(std::uint32_t code, const DriverHabits& habits) {
    const BusCode* known = findBusCode(code);
    if (known == nullptr || known->usualFormat.empty()) {
        return std::nullopt;
    }
    const std::string_view name = known->usualFormat;
    const Result<const Format*> packed = findFormat(fmt::format("{}{}{}", habits.rawPrefix, name, habits.rawSuffix));
    const bool isRaw = isBayerCode(code) || name.starts_with("Y1");
    const Result<const Format*> format = isRaw && packed ? packed : findFormat(name);
    return format ? std::optional((*format)->fourcc) : std::nullopt;
}

} // namespace framescope
