#include "core/format/aliases.hpp"

#include "core/format/rows.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <map>

namespace framescope {
namespace {

struct AliasRow {
    struct Names {
        std::string_view drm;
        std::string_view libcamera;
        std::string_view ffmpeg;
        std::string_view gstreamer;
    };

    std::string_view v4l2;
    std::string_view drmFourcc;
    Names names;

    [[nodiscard]] std::string_view nameIn(Ecosystem ecosystem) const {
        switch (ecosystem) {
        case Ecosystem::Drm: return names.drm;
        case Ecosystem::Libcamera: return names.libcamera;
        case Ecosystem::Ffmpeg: return names.ffmpeg;
        case Ecosystem::Gstreamer: return names.gstreamer;
        case Ecosystem::Pfnc: break;
        }
        return {};
    }
};

// DRM and libcamera name channels within a little-endian word; FFmpeg and GStreamer name bytes in memory order.
constexpr auto aliasTable = std::to_array<AliasRow>({
    {"GREY", "R8", {"R8", "R8", "gray", "GRAY8"}},
    {"Y10", "R10", {"R10", "R10", "gray10le", ""}},
    {"Y12", "R12", {"R12", "R12", "gray12le", ""}},
    {"Y14", "", {"", "", "gray14le", ""}},
    {"Y16", "R16", {"R16", "R16", "gray16le", "GRAY16_LE"}},
    {"Y16_BE", "", {"", "", "gray16be", "GRAY16_BE"}},
    {"Y10P", "", {"", "R10_CSI2P", "", ""}},
    {"Y12P", "", {"", "R12_CSI2P", "", ""}},
    {"RGB332", "RGB8", {"RGB332", "", "rgb8", ""}},
    {"XRGB444", "XR12", {"XRGB4444", "", "rgb444le", ""}},
    {"XBGR444", "XB12", {"XBGR4444", "", "bgr444le", ""}},
    {"RGBX444", "RX12", {"RGBX4444", "", "", ""}},
    {"BGRX444", "BX12", {"BGRX4444", "", "", ""}},
    {"ARGB444", "AR12", {"ARGB4444", "", "", ""}},
    {"ABGR444", "AB12", {"ABGR4444", "", "", ""}},
    {"RGBA444", "RA12", {"RGBA4444", "", "", ""}},
    {"BGRA444", "BA12", {"BGRA4444", "", "", ""}},
    {"XRGB555", "XR15", {"XRGB1555", "", "rgb555le", "RGB15"}},
    {"XBGR555", "XB15", {"XBGR1555", "", "bgr555le", "BGR15"}},
    {"RGBX555", "RX15", {"RGBX5551", "", "", ""}},
    {"BGRX555", "BX15", {"BGRX5551", "", "", ""}},
    {"ARGB555", "AR15", {"ARGB1555", "", "", ""}},
    {"ABGR555", "AB15", {"ABGR1555", "", "", ""}},
    {"RGBA555", "RA15", {"RGBA5551", "", "", ""}},
    {"BGRA555", "BA15", {"BGRA5551", "", "", ""}},
    {"XRGB555X", "", {"", "", "rgb555be", ""}},
    {"RGB565", "RG16", {"RGB565", "RGB565", "rgb565le", "RGB16"}},
    {"RGB565X", "", {"", "RGB565_BE", "rgb565be", ""}},
    {"RGB24", "BG24", {"BGR888", "BGR888", "rgb24", "RGB"}},
    {"BGR24", "RG24", {"RGB888", "RGB888", "bgr24", "BGR"}},
    {"ABGR32", "AR24", {"ARGB8888", "ARGB8888", "bgra", "BGRA"}},
    {"XBGR32", "XR24", {"XRGB8888", "XRGB8888", "bgr0", "BGRx"}},
    {"BGRA32", "RA24", {"RGBA8888", "RGBA8888", "abgr", "ABGR"}},
    {"BGRX32", "RX24", {"RGBX8888", "RGBX8888", "0bgr", "xBGR"}},
    {"RGBA32", "AB24", {"ABGR8888", "ABGR8888", "rgba", "RGBA"}},
    {"RGBX32", "XB24", {"XBGR8888", "XBGR8888", "rgb0", "RGBx"}},
    {"ARGB32", "BA24", {"BGRA8888", "BGRA8888", "argb", "ARGB"}},
    {"XRGB32", "BX24", {"BGRX8888", "BGRX8888", "0rgb", "xRGB"}},
    {"ARGB2101010", "AR30", {"ARGB2101010", "", "x2rgb10le", "BGR10A2_LE"}},
    {"RGBA1010102", "RA30", {"RGBA1010102", "", "", ""}},
    {"RGBX1010102", "RX30", {"RGBX1010102", "", "", ""}},
    {"RGB48", "BG48", {"BGR161616", "BGR161616", "rgb48le", ""}},
    {"BGR48", "RG48", {"RGB161616", "RGB161616", "bgr48le", ""}},
    {"RGBA64", "AB48", {"ABGR16161616", "", "rgba64le", "RGBA64_LE"}},
    {"YUYV", "YUYV", {"YUYV", "YUYV", "yuyv422", "YUY2"}},
    {"UYVY", "UYVY", {"UYVY", "UYVY", "uyvy422", "UYVY"}},
    {"YVYU", "YVYU", {"YVYU", "YVYU", "yvyu422", "YVYU"}},
    {"VYUY", "VYUY", {"VYUY", "VYUY", "", "VYUY"}},
    {"Y210", "Y210", {"Y210", "", "y210le", "Y210"}},
    {"Y212", "Y212", {"Y212", "", "y212le", "Y212_LE"}},
    {"Y216", "Y216", {"Y216", "", "y216le", ""}},
    {"YUV24", "VU24", {"VUY888", "", "", "v308"}},
    {"AYUV32", "", {"", "", "ayuv", "AYUV"}},
    {"VUYA32", "AYUV", {"AYUV", "", "vuya", "VUYA"}},
    {"VUYX32", "XYUV", {"XYUV8888", "", "vuyx", ""}},
    {"YUVA32", "AVUY", {"AVUY8888", "AVUY8888", "", ""}},
    {"YUVX32", "XVUY", {"XVUY8888", "XVUY8888", "", ""}},
    {"NV12", "NV12", {"NV12", "NV12", "nv12", "NV12"}},
    {"NV21", "NV21", {"NV21", "NV21", "nv21", "NV21"}},
    {"NV16", "NV16", {"NV16", "NV16", "nv16", "NV16"}},
    {"NV61", "NV61", {"NV61", "NV61", "", "NV61"}},
    {"NV24", "NV24", {"NV24", "NV24", "nv24", "NV24"}},
    {"NV42", "NV42", {"NV42", "NV42", "nv42", ""}},
    {"NV15", "NV15", {"NV15", "", "", ""}},
    {"NV20", "NV20", {"NV20", "", "", ""}},
    {"P010", "P010", {"P010", "", "p010le", "P010_10LE"}},
    {"P012", "P012", {"P012", "", "p012le", "P012_LE"}},
    {"YUV420", "YU12", {"YUV420", "YUV420", "yuv420p", "I420"}},
    {"YVU420", "YV12", {"YVU420", "YVU420", "", "YV12"}},
    {"YUV422P", "YU16", {"YUV422", "YUV422", "yuv422p", "Y42B"}},
    {"YVU422M", "YV16", {"YVU422", "YVU422", "", ""}},
    {"YUV444M", "YU24", {"YUV444", "YUV444", "yuv444p", "Y444"}},
    {"YVU444M", "YV24", {"YVU444", "YVU444", "", ""}},
    {"YUV411P", "YU11", {"YUV411", "", "yuv411p", "Y41B"}},
    {"YUV410", "YUV9", {"YUV410", "", "yuv410p", "YUV9"}},
    {"YVU410", "YVU9", {"YVU410", "", "", "YVU9"}},
    {"YUV420P10", "S010", {"S010", "", "yuv420p10le", "I420_10LE"}},
    {"YUV422P10", "S210", {"S210", "", "yuv422p10le", "I422_10LE"}},
    {"YUV444P10", "S410", {"S410", "", "yuv444p10le", "Y444_10LE"}},
    {"YUV420P12", "S012", {"S012", "", "yuv420p12le", "I420_12LE"}},
    {"YUV422P12", "S212", {"S212", "", "yuv422p12le", "I422_12LE"}},
    {"YUV444P12", "S412", {"S412", "", "yuv444p12le", "Y444_12LE"}},
    {"YUV420P16", "S016", {"S016", "", "yuv420p16le", ""}},
    {"YUV422P16", "S216", {"S216", "", "yuv422p16le", ""}},
    {"YUV444P16", "S416", {"S416", "", "yuv444p16le", "Y444_16LE"}},
    {"SBGGR8", "", {"", "SBGGR8", "bayer_bggr8", "bggr"}},
    {"SBGGR10", "", {"", "SBGGR10", "", ""}},
    {"SBGGR12", "", {"", "SBGGR12", "", ""}},
    {"SBGGR14", "", {"", "SBGGR14", "", ""}},
    {"SBGGR10P", "", {"", "SBGGR10_CSI2P", "", ""}},
    {"SBGGR12P", "", {"", "SBGGR12_CSI2P", "", ""}},
    {"SBGGR14P", "", {"", "SBGGR14_CSI2P", "", ""}},
    {"SBGGR16", "", {"", "SBGGR16", "bayer_bggr16le", "bggr16le"}},
    {"IPU3_SBGGR10", "", {"", "SBGGR10_IPU3", "", ""}},
    {"SGBRG8", "", {"", "SGBRG8", "bayer_gbrg8", "gbrg"}},
    {"SGBRG10", "", {"", "SGBRG10", "", ""}},
    {"SGBRG12", "", {"", "SGBRG12", "", ""}},
    {"SGBRG14", "", {"", "SGBRG14", "", ""}},
    {"SGBRG10P", "", {"", "SGBRG10_CSI2P", "", ""}},
    {"SGBRG12P", "", {"", "SGBRG12_CSI2P", "", ""}},
    {"SGBRG14P", "", {"", "SGBRG14_CSI2P", "", ""}},
    {"SGBRG16", "", {"", "SGBRG16", "bayer_gbrg16le", "gbrg16le"}},
    {"IPU3_SGBRG10", "", {"", "SGBRG10_IPU3", "", ""}},
    {"SGRBG8", "", {"", "SGRBG8", "bayer_grbg8", "grbg"}},
    {"SGRBG10", "", {"", "SGRBG10", "", ""}},
    {"SGRBG12", "", {"", "SGRBG12", "", ""}},
    {"SGRBG14", "", {"", "SGRBG14", "", ""}},
    {"SGRBG10P", "", {"", "SGRBG10_CSI2P", "", ""}},
    {"SGRBG12P", "", {"", "SGRBG12_CSI2P", "", ""}},
    {"SGRBG14P", "", {"", "SGRBG14_CSI2P", "", ""}},
    {"SGRBG16", "", {"", "SGRBG16", "bayer_grbg16le", "grbg16le"}},
    {"IPU3_SGRBG10", "", {"", "SGRBG10_IPU3", "", ""}},
    {"SRGGB8", "", {"", "SRGGB8", "bayer_rggb8", "rggb"}},
    {"SRGGB10", "", {"", "SRGGB10", "", ""}},
    {"SRGGB12", "", {"", "SRGGB12", "", ""}},
    {"SRGGB14", "", {"", "SRGGB14", "", ""}},
    {"SRGGB10P", "", {"", "SRGGB10_CSI2P", "", ""}},
    {"SRGGB12P", "", {"", "SRGGB12_CSI2P", "", ""}},
    {"SRGGB14P", "", {"", "SRGGB14_CSI2P", "", ""}},
    {"SRGGB16", "", {"", "SRGGB16", "bayer_rggb16le", "rggb16le"}},
    {"IPU3_SRGGB10", "", {"", "SRGGB10_IPU3", "", ""}},
});

/// A further spelling, or a name that means something else in one project.
struct OtherName {
    std::optional<Ecosystem> ecosystem;
    std::string_view name;
    std::string_view v4l2;        ///< Empty for a layout that the table lacks.
    std::string_view description; ///< Of such a layout.
    double bitsPerPixel = 0;      ///< Of such a layout.
};

constexpr std::optional<Ecosystem> commonUse;

constexpr auto otherNames = std::to_array<OtherName>({
    {Ecosystem::Drm, "BGRH", "", "half-float RGB", 48},
    {Ecosystem::Libcamera, "RGB6", "SRGGB16"},
    {Ecosystem::Libcamera, "BA14", "SGRBG14"},
    {Ecosystem::Ffmpeg, "RGB32", "ABGR32"},
    {Ecosystem::Ffmpeg, "BGR32", "RGBA32"},
    {Ecosystem::Ffmpeg, "gray8", "GREY"},
    {Ecosystem::Ffmpeg, "gray10", "Y10"},
    {Ecosystem::Ffmpeg, "gray12", "Y12"},
    {Ecosystem::Ffmpeg, "gray14", "Y14"},
    {Ecosystem::Ffmpeg, "gray16", "Y16"},
    {Ecosystem::Ffmpeg, "pal8", "", "8-bit indices with a palette after each frame", 8},
    // These two are FFmpeg's codecs, not its pixel formats.
    {Ecosystem::Ffmpeg, "v308", "", "8-bit Y'CbCr 4:4:4 in the bytes Cr,Y,Cb", 24},
    {Ecosystem::Ffmpeg, "y41p", "", "packed 8-bit Y'CbCr 4:1:1 with its rows from the bottom up", 12},
    {commonUse, "Y8", "GREY"},
    {commonUse, "Y800", "GREY"},
    {commonUse, "IYUV", "YUV420"},
    {commonUse, "SAND128", "NV12_COL128"},
});

struct KnownAlias {
    Ecosystem ecosystem = Ecosystem::Drm;
    std::string_view name;
    const Format* format = nullptr;
    bool isFourcc = false;
};

/// By project. Within one, the table above comes before the families.
std::vector<KnownAlias> collectAliases() {
    std::vector<KnownAlias> aliases;
    for (const AliasRow& row : aliasTable) {
        const Format* format = &formatNamed(row.v4l2);
        aliases.push_back({Ecosystem::Drm, row.drmFourcc, format, /*isFourcc=*/true});
        for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
            aliases.push_back({ecosystem.value, row.nameIn(ecosystem.value), format});
        }
    }
    std::map<std::string_view, const Format*> byNotation;
    for (const Format& format : allFormats()) {
        byNotation.emplace(format.notation, &format);
    }
    for (const rows::Alias& alias : rows::rareRows().aliases) {
        aliases.push_back({alias.ecosystem, alias.name, byNotation.at(alias.notation), alias.isFourcc});
    }
    std::erase_if(aliases, [](const KnownAlias& alias) { return alias.name.empty(); });
    std::ranges::stable_sort(aliases, {}, &KnownAlias::ecosystem);
    return aliases;
}

const std::vector<KnownAlias>& knownAliases() {
    static const std::vector<KnownAlias> aliases = collectAliases();
    return aliases;
}

} // namespace

bool sameLayout(const Format& a, const Format& b) {
    const auto samePlane = [](const Plane& first, const Plane& second) {
        return first.groupBytes == second.groupBytes && first.groupPixels == second.groupPixels &&
               first.rowsServed == second.rowsServed && first.mustBeZero == second.mustBeZero &&
               first.tiling == second.tiling && first.strideAlignment == second.strideAlignment &&
               std::ranges::is_permutation(first.samples(), second.samples());
    };
    const auto isInterleaved = [](const Format& format) { return format.storage == PlaneStorage::InterleavedRows; };
    return !a.isCompressed() && std::ranges::equal(a.planes(), b.planes(), samePlane) && a.filter == b.filter &&
           a.topBitFlipped == b.topBitFlipped && a.coding == b.coding && isInterleaved(a) == isInterleaved(b);
}

std::string_view aliasOf(const Format& format, Ecosystem ecosystem) {
    for (const KnownAlias& alias : std::ranges::equal_range(knownAliases(), ecosystem, {}, &KnownAlias::ecosystem)) {
        if (!alias.isFourcc && alias.format->isFullRange == format.isFullRange && sameLayout(format, *alias.format)) {
            return alias.name;
        }
    }
    return {};
}

std::vector<std::string> aliasListOf(const Format& format) {
    std::vector<std::string> list;
    for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
        const std::string_view alias = aliasOf(format, ecosystem.value);
        if (!alias.empty()) {
            list.push_back(fmt::format("{} {}", ecosystem.label, alias));
        }
    }
    return list;
}

std::string_view Meaning::project() const {
    if (!ecosystem) {
        return "common use";
    }
    return choiceFor(ecosystemChoices, *ecosystem).label;
}

std::vector<Meaning> meaningsOf(std::string_view name) {
    if (name.empty()) {
        return {};
    }
    std::vector<Meaning> meanings;
    const auto add = [&](const Meaning& meaning) {
        const auto isTheSame = [&](const Meaning& other) { return other.ecosystem == meaning.ecosystem; };
        if (std::ranges::none_of(meanings, isTheSame)) {
            meanings.push_back(meaning);
        }
    };
    for (const KnownAlias& alias : knownAliases()) {
        if (equalIgnoringCase(alias.name, name)) {
            add({.ecosystem = alias.ecosystem, .format = alias.format});
        }
    }
    for (const OtherName& other : otherNames) {
        if (equalIgnoringCase(other.name, name)) {
            const Format* format = other.v4l2.empty() ? nullptr : &formatNamed(other.v4l2);
            add({other.ecosystem, format, other.description, other.bitsPerPixel});
        }
    }
    return meanings;
}

} // namespace framescope
