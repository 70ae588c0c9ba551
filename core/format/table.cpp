#include "core/format/table.hpp"

#include "core/format/notation.hpp"

namespace framescope {
namespace {

using notation::be;
using notation::bytes;
using notation::le;
using notation::lowBitsFirst;
using notation::require;
using notation::subsampled;
using enum Family;

template <class... Planes>
constexpr Format row(std::string_view name, std::string_view code, Family family, const Planes&... planes) {
    const std::uint32_t fourcc = makeFourcc(code) | (code.ends_with("-BE") ? bigEndianFourccBit : 0);
    return {
        .name = name, .fourcc = fourcc, .family = family, .planeCount = sizeof...(planes), .planeSlots = {planes...}};
}

constexpr Format with(AlphaMeaning meaning, Format format) {
    format.alphaMeaning = meaning;
    return format;
}

constexpr Format with(PlaneStorage storage, Format format) {
    format.storage = storage;
    return format;
}

/// For a layout that V4L2 lacks. Its code is DRM's, or where DRM lacks it too, our own.
constexpr Format outsideV4l2(Format format) {
    format.isInV4l2 = false;
    return format;
}

constexpr Plane holding(Component component, Plane plane) {
    for (Sample& sample : plane.samples()) {
        sample.component = component;
    }
    return plane;
}

/// Bayer packs like luma, and its name spells the filter: the BGGR of SBGGR10P.
constexpr Format bayer(std::string_view name, std::string_view code, const Plane& plane) {
    Format format = row(name, code, Bayer, holding(Component::Site, plane));
    const std::string_view sites = name.substr(name.find('S') + 1, format.filter.size());
    for (std::size_t site = 0; site < sites.size(); ++site) {
        const std::size_t colour = std::string_view("RGB").find(sites[site]);
        require(colour != std::string_view::npos, "the name spells the filter");
        format.filter[site] = std::array{Component::R, Component::G, Component::B}[colour];
    }
    return format;
}

constexpr auto alphaUndefined = AlphaMeaning::Undefined;
constexpr auto alphaOrPadding = AlphaMeaning::AlphaOrPadding;
constexpr auto separateBuffers = PlaneStorage::SeparateBuffers;

constexpr Plane y8 = bytes("Y:8");
constexpr Plane y10 = le(16, "0:6 Y:10");
constexpr Plane y12 = le(16, "0:4 Y:12");
constexpr Plane y14 = le(16, "0:2 Y:14");
constexpr Plane y16 = le(16, "Y:16");
constexpr Plane y10High = le(16, "Y:10 0:6");
constexpr Plane y12High = le(16, "Y:12 0:4");
constexpr Plane y10Stream = lowBitsFirst(40, "Y:10*4");
constexpr Plane y12Stream = lowBitsFirst(24, "Y:12*2");
constexpr Plane y10Ipu3 = lowBitsFirst(256, "Y:10*25 0:6");
constexpr Plane y10Mipi = bytes("Y0[9:2] Y1[9:2] Y2[9:2] Y3[9:2] Y3[1:0] Y2[1:0] Y1[1:0] Y0[1:0]");
constexpr Plane y12Mipi = bytes("Y0[11:4] Y1[11:4] Y1[3:0] Y0[3:0]");
constexpr Plane y14Mipi = bytes("Y0[13:6] Y1[13:6] Y2[13:6] Y3[13:6] Y1[1:0] Y0[5:0] Y2[3:0] Y1[5:2] Y3[5:0] Y2[5:4]");

constexpr Plane cbCr8 = bytes("Cb:8 Cr:8");
constexpr Plane crCb8 = bytes("Cr:8 Cb:8");
constexpr Plane cbCr10High = le(16, "Cb:10 0:6 Cr:10 0:6");
constexpr Plane cbCr12High = le(16, "Cb:12 0:4 Cr:12 0:4");
constexpr Plane cbCr10Stream = lowBitsFirst(40, "Cb:10 Cr:10 Cb:10 Cr:10");

constexpr Format planar(std::string_view name, std::string_view code, int across, int down) {
    const Plane cb = subsampled(across, down, bytes("Cb:8"));
    const Plane cr = subsampled(across, down, bytes("Cr:8"));
    if (name.starts_with("YVU")) {
        return row(name, code, PlanarYuv, y8, cr, cb);
    }
    return row(name, code, PlanarYuv, y8, cb, cr);
}

/// What software codecs and Y4M hold. V4L2 has no such formats, so the codes are DRM's.
constexpr Format deepPlanar(std::string_view name, std::string_view code, int across, int down, const Plane& luma) {
    Format format = row(name, code, PlanarYuv, luma, subsampled(across, down, holding(Component::Cb, luma)),
                        subsampled(across, down, holding(Component::Cr, luma)));
    format.isInV4l2 = false;
    return format;
}

constexpr std::array formatTable = {
    row("GREY", "GREY", Luma, y8),
    row("Y4", "Y04 ", Luma, bytes("Y:4 0:4")),
    row("Y6", "Y06 ", Luma, bytes("Y:6 0:2")),
    row("Y10", "Y10 ", Luma, y10),
    row("Y10P", "Y10P", Luma, y10Mipi),
    row("Y10BPACK", "Y10B", Luma, be(40, "Y:10*4")),
    outsideV4l2(row("Y10_LSB", "lYAA", Luma, y10Stream)),
    row("IPU3_Y10", "ip3y", Luma, y10Ipu3),
    row("Y12", "Y12 ", Luma, y12),
    row("Y012", "Y012", Luma, y12High),
    row("Y12P", "Y12P", Luma, y12Mipi),
    outsideV4l2(row("Y12_LSB", "lYCC", Luma, y12Stream)),
    row("Y14", "Y14 ", Luma, y14),
    row("Y14P", "Y14P", Luma, y14Mipi),
    row("Y16", "Y16 ", Luma, y16),
    row("Y16_BE", "Y16 -BE", Luma, be(16, "Y:16")),

    row("RGB332", "RGB1", Rgb, bytes("R:3 G:3 B:2")),
    with(alphaOrPadding, row("RGB444", "R444", Rgb, le(16, "A:4 R:4 G:4 B:4"))),
    row("ARGB444", "AR12", Rgb, le(16, "A:4 R:4 G:4 B:4")),
    row("XRGB444", "XR12", Rgb, le(16, "x:4 R:4 G:4 B:4")),
    row("RGBA444", "RA12", Rgb, le(16, "R:4 G:4 B:4 A:4")),
    row("RGBX444", "RX12", Rgb, le(16, "R:4 G:4 B:4 x:4")),
    row("ABGR444", "AB12", Rgb, le(16, "A:4 B:4 G:4 R:4")),
    row("XBGR444", "XB12", Rgb, le(16, "x:4 B:4 G:4 R:4")),
    row("BGRA444", "GA12", Rgb, le(16, "B:4 G:4 R:4 A:4")),
    row("BGRX444", "BX12", Rgb, le(16, "B:4 G:4 R:4 x:4")),
    with(alphaOrPadding, row("RGB555", "RGBO", Rgb, le(16, "A:1 R:5 G:5 B:5"))),
    row("ARGB555", "AR15", Rgb, le(16, "A:1 R:5 G:5 B:5")),
    row("XRGB555", "XR15", Rgb, le(16, "x:1 R:5 G:5 B:5")),
    row("RGBA555", "RA15", Rgb, le(16, "R:5 G:5 B:5 A:1")),
    row("RGBX555", "RX15", Rgb, le(16, "R:5 G:5 B:5 x:1")),
    row("ABGR555", "AB15", Rgb, le(16, "A:1 B:5 G:5 R:5")),
    row("XBGR555", "XB15", Rgb, le(16, "x:1 B:5 G:5 R:5")),
    row("BGRA555", "BA15", Rgb, le(16, "B:5 G:5 R:5 A:1")),
    row("BGRX555", "BX15", Rgb, le(16, "B:5 G:5 R:5 x:1")),
    with(alphaOrPadding, row("RGB555X", "RGBQ", Rgb, be(16, "A:1 R:5 G:5 B:5"))),
    row("ARGB555X", "AR15-BE", Rgb, be(16, "A:1 R:5 G:5 B:5")),
    row("XRGB555X", "XR15-BE", Rgb, be(16, "x:1 R:5 G:5 B:5")),
    row("RGB565", "RGBP", Rgb, le(16, "R:5 G:6 B:5")),
    row("RGB565X", "RGBR", Rgb, be(16, "R:5 G:6 B:5")),
    row("BGR666", "BGRH", Rgb, be(32, "B:6 G:6 R:6 x:14")),
    row("RGB24", "RGB3", Rgb, bytes("R:8 G:8 B:8")),
    row("BGR24", "BGR3", Rgb, bytes("B:8 G:8 R:8")),
    with(alphaOrPadding, row("BGR32", "BGR4", Rgb, bytes("B:8 G:8 R:8 A:8"))),
    row("ABGR32", "AR24", Rgb, bytes("B:8 G:8 R:8 A:8")),
    row("XBGR32", "XR24", Rgb, bytes("B:8 G:8 R:8 x:8")),
    row("BGRA32", "RA24", Rgb, bytes("A:8 B:8 G:8 R:8")),
    row("BGRX32", "RX24", Rgb, bytes("x:8 B:8 G:8 R:8")),
    row("RGBA32", "AB24", Rgb, bytes("R:8 G:8 B:8 A:8")),
    row("RGBX32", "XB24", Rgb, bytes("R:8 G:8 B:8 x:8")),
    with(alphaOrPadding, row("RGB32", "RGB4", Rgb, bytes("A:8 R:8 G:8 B:8"))),
    row("ARGB32", "BA24", Rgb, bytes("A:8 R:8 G:8 B:8")),
    row("XRGB32", "BX24", Rgb, bytes("x:8 R:8 G:8 B:8")),
    row("RGBA1010102", "RA30", Rgb, le(32, "R:10 G:10 B:10 A:2")),
    row("RGBX1010102", "RX30", Rgb, le(32, "R:10 G:10 B:10 x:2")),
    row("ARGB2101010", "AR30", Rgb, le(32, "A:2 R:10 G:10 B:10")),
    row("BGR48_12", "B312", Rgb, le(16, "B:12 0:4 G:12 0:4 R:12 0:4")),
    row("ABGR64_12", "B412", Rgb, le(16, "B:12 0:4 G:12 0:4 R:12 0:4 A:12 0:4")),
    row("RGB48", "RGB6", Rgb, le(16, "R:16 G:16 B:16")),
    row("BGR48", "BGR6", Rgb, le(16, "B:16 G:16 R:16")),
    outsideV4l2(row("RGBA64", "AB48", Rgb, le(16, "R:16 G:16 B:16 A:16"))),

    row("YUYV", "YUYV", PackedYuv, bytes("Y:8 Cb:8 Y:8 Cr:8")),
    row("UYVY", "UYVY", PackedYuv, bytes("Cb:8 Y:8 Cr:8 Y:8")),
    row("YVYU", "YVYU", PackedYuv, bytes("Y:8 Cr:8 Y:8 Cb:8")),
    row("VYUY", "VYUY", PackedYuv, bytes("Cr:8 Y:8 Cb:8 Y:8")),
    row("Y210", "Y210", PackedYuv, le(16, "Y:10 0:6 Cb:10 0:6 Y:10 0:6 Cr:10 0:6")),
    row("Y212", "Y212", PackedYuv, le(16, "Y:12 0:4 Cb:12 0:4 Y:12 0:4 Cr:12 0:4")),
    row("Y216", "Y216", PackedYuv, le(16, "Y:16 Cb:16 Y:16 Cr:16")),
    row("Y41P", "Y41P", PackedYuv, bytes("Cb:8 Y:8 Cr:8 Y:8 Cb:8 Y:8 Cr:8 Y:8*5")),
    with(alphaUndefined, row("YUV444", "Y444", PackedYuv, le(16, "A:4 Y:4 Cb:4 Cr:4"))),
    with(alphaUndefined, row("YUV555", "YUVO", PackedYuv, le(16, "A:1 Y:5 Cb:5 Cr:5"))),
    row("YUV565", "YUVP", PackedYuv, le(16, "Y:5 Cb:6 Cr:5")),
    row("YUV24", "YUV3", PackedYuv, bytes("Y:8 Cb:8 Cr:8")),
    row("YUV32", "YUV4", PackedYuv, bytes("A:8 Y:8 Cb:8 Cr:8")),
    row("AYUV32", "AYUV", PackedYuv, bytes("A:8 Y:8 Cb:8 Cr:8")),
    row("XYUV32", "XYUV", PackedYuv, bytes("x:8 Y:8 Cb:8 Cr:8")),
    row("VUYA32", "VUYA", PackedYuv, bytes("Cr:8 Cb:8 Y:8 A:8")),
    row("VUYX32", "VUYX", PackedYuv, bytes("Cr:8 Cb:8 Y:8 x:8")),
    row("YUVA32", "YUVA", PackedYuv, bytes("Y:8 Cb:8 Cr:8 A:8")),
    row("YUVX32", "YUVX", PackedYuv, bytes("Y:8 Cb:8 Cr:8 x:8")),
    row("YUV48_12", "Y312", PackedYuv, le(16, "Y:12 0:4 Cb:12 0:4 Cr:12 0:4")),

    row("NV12", "NV12", SemiPlanarYuv, y8, subsampled(2, 2, cbCr8)),
    row("NV21", "NV21", SemiPlanarYuv, y8, subsampled(2, 2, crCb8)),
    row("NV16", "NV16", SemiPlanarYuv, y8, subsampled(2, 1, cbCr8)),
    row("NV61", "NV61", SemiPlanarYuv, y8, subsampled(2, 1, crCb8)),
    row("NV24", "NV24", SemiPlanarYuv, y8, cbCr8),
    row("NV42", "NV42", SemiPlanarYuv, y8, crCb8),
    row("NV15", "NV15", SemiPlanarYuv, y10Stream, subsampled(2, 2, cbCr10Stream)),
    row("NV20", "NV20", SemiPlanarYuv, y10Stream, subsampled(2, 1, cbCr10Stream)),
    row("P010", "P010", SemiPlanarYuv, y10High, subsampled(2, 2, cbCr10High)),
    row("P012", "P012", SemiPlanarYuv, y12High, subsampled(2, 2, cbCr12High)),
    with(separateBuffers, row("NV12M", "NM12", SemiPlanarYuv, y8, subsampled(2, 2, cbCr8))),
    with(separateBuffers, row("NV21M", "NM21", SemiPlanarYuv, y8, subsampled(2, 2, crCb8))),
    with(separateBuffers, row("NV16M", "NM16", SemiPlanarYuv, y8, subsampled(2, 1, cbCr8))),
    with(separateBuffers, row("NV61M", "NM61", SemiPlanarYuv, y8, subsampled(2, 1, crCb8))),
    with(separateBuffers, row("P012M", "PM12", SemiPlanarYuv, y12High, subsampled(2, 2, cbCr12High))),
    with(PlaneStorage::InterleavedRows, row("M420", "M420", SemiPlanarYuv, y8, subsampled(2, 2, cbCr8))),

    planar("YUV420", "YU12", 2, 2),
    planar("YVU420", "YV12", 2, 2),
    planar("YUV422P", "422P", 2, 1),
    planar("YUV411P", "411P", 4, 1),
    planar("YUV410", "YUV9", 4, 4),
    planar("YVU410", "YVU9", 4, 4),
    with(separateBuffers, planar("YUV420M", "YM12", 2, 2)),
    with(separateBuffers, planar("YVU420M", "YM21", 2, 2)),
    with(separateBuffers, planar("YUV422M", "YM16", 2, 1)),
    with(separateBuffers, planar("YVU422M", "YM61", 2, 1)),
    with(separateBuffers, planar("YUV444M", "YM24", 1, 1)),
    with(separateBuffers, planar("YVU444M", "YM42", 1, 1)),
    deepPlanar("YUV420P10", "S010", 2, 2, y10),
    deepPlanar("YUV422P10", "S210", 2, 1, y10),
    deepPlanar("YUV444P10", "S410", 1, 1, y10),
    deepPlanar("YUV420P12", "S012", 2, 2, y12),
    deepPlanar("YUV422P12", "S212", 2, 1, y12),
    deepPlanar("YUV444P12", "S412", 1, 1, y12),
    deepPlanar("YUV420P16", "S016", 2, 2, y16),
    deepPlanar("YUV422P16", "S216", 2, 1, y16),
    deepPlanar("YUV444P16", "S416", 1, 1, y16),

    bayer("SBGGR8", "BA81", y8),
    bayer("SGBRG8", "GBRG", y8),
    bayer("SGRBG8", "GRBG", y8),
    bayer("SRGGB8", "RGGB", y8),
    bayer("SBGGR10", "BG10", y10),
    bayer("SGBRG10", "GB10", y10),
    bayer("SGRBG10", "BA10", y10),
    bayer("SRGGB10", "RG10", y10),
    bayer("SBGGR10P", "pBAA", y10Mipi),
    bayer("SGBRG10P", "pGAA", y10Mipi),
    bayer("SGRBG10P", "pgAA", y10Mipi),
    bayer("SRGGB10P", "pRAA", y10Mipi),
    outsideV4l2(bayer("SBGGR10_LSB", "lBAA", y10Stream)),
    outsideV4l2(bayer("SGBRG10_LSB", "lGAA", y10Stream)),
    outsideV4l2(bayer("SGRBG10_LSB", "lgAA", y10Stream)),
    outsideV4l2(bayer("SRGGB10_LSB", "lRAA", y10Stream)),
    bayer("SBGGR12", "BG12", y12),
    bayer("SGBRG12", "GB12", y12),
    bayer("SGRBG12", "BA12", y12),
    bayer("SRGGB12", "RG12", y12),
    bayer("SBGGR12P", "pBCC", y12Mipi),
    bayer("SGBRG12P", "pGCC", y12Mipi),
    bayer("SGRBG12P", "pgCC", y12Mipi),
    bayer("SRGGB12P", "pRCC", y12Mipi),
    outsideV4l2(bayer("SBGGR12_LSB", "lBCC", y12Stream)),
    outsideV4l2(bayer("SGBRG12_LSB", "lGCC", y12Stream)),
    outsideV4l2(bayer("SGRBG12_LSB", "lgCC", y12Stream)),
    outsideV4l2(bayer("SRGGB12_LSB", "lRCC", y12Stream)),
    bayer("SBGGR14", "BG14", y14),
    bayer("SGBRG14", "GB14", y14),
    bayer("SGRBG14", "GR14", y14),
    bayer("SRGGB14", "RG14", y14),
    bayer("SBGGR14P", "pBEE", y14Mipi),
    bayer("SGBRG14P", "pGEE", y14Mipi),
    bayer("SGRBG14P", "pgEE", y14Mipi),
    bayer("SRGGB14P", "pREE", y14Mipi),
    bayer("SBGGR16", "BYR2", y16),
    bayer("SGBRG16", "GB16", y16),
    bayer("SGRBG16", "GR16", y16),
    bayer("SRGGB16", "RG16", y16),
    bayer("IPU3_SBGGR10", "ip3b", y10Ipu3),
    bayer("IPU3_SGBRG10", "ip3g", y10Ipu3),
    bayer("IPU3_SGRBG10", "ip3G", y10Ipu3),
    bayer("IPU3_SRGGB10", "ip3r", y10Ipu3),

    row("HSV24", "HSV3", Hsv, bytes("H:8 S:8 V:8")),
    row("HSV32", "HSV4", Hsv, bytes("x:8 H:8 S:8 V:8")),

    row("Z16", "Z16 ", DepthStereo, le(16, "Z:16")),
    row("Y8I", "Y8I ", DepthStereo, bytes("Y:8 Yr:8")),
    row("Y12I", "Y12I", DepthStereo, le(24, "Yr:12 Y:12")),
    row("Y16I", "Y16I", DepthStereo, le(16, "Y:16 Yr:16")),
};

constexpr std::array compressedTable = {row("MJPEG", "MJPG", Compressed), row("JPEG", "JPEG", Compressed)};

constexpr bool namesAndCodesAreUnique() {
    for (std::size_t i = 0; i < formatTable.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (formatTable[i].fourcc == formatTable[j].fourcc || formatTable[i].name == formatTable[j].name) {
                return false;
            }
        }
    }
    return true;
}
static_assert(namesAndCodesAreUnique());

template <class Matches>
const Format* firstFormat(Matches matches) {
    for (const std::span<const Format> formats : {allFormats(), compressedFormats()}) {
        const auto found = std::ranges::find_if(formats, matches);
        if (found != formats.end()) {
            return &*found;
        }
    }
    return nullptr;
}

} // namespace

std::span<const Format> allFormats() {
    return formatTable;
}

std::span<const Format> compressedFormats() {
    return compressedTable;
}

const Format& formatAfter(const Format* format, int steps) {
    const auto* found = std::ranges::find_if(formatTable, [&](const Format& each) { return &each == format; });
    if (found == formatTable.end()) {
        return formatTable.front();
    }
    const std::ptrdiff_t count = std::ssize(formatTable);
    const std::ptrdiff_t index = (found - formatTable.begin() + steps) % count;
    return formatTable[index < 0 ? index + count : index];
}

const Format* formatWithFourcc(std::uint32_t fourcc) {
    return firstFormat([&](const Format& format) { return format.fourcc == fourcc; });
}

const Format* deeperPlanar(const Format& format, int depth) {
    const ComponentShape have = format.shapeOf(Component::Cb);
    return firstFormat([&](const Format& other) {
        const ComponentShape its = other.shapeOf(Component::Cb);
        return format.family == PlanarYuv && other.family == PlanarYuv && its.depth == depth &&
               its.plane == have.plane && its.pixelsServed == have.pixelsServed && its.rowsServed == have.rowsServed;
    });
}

const Format& formatNamed(std::string_view name) {
    const Format* found = firstFormat([&](const Format& format) { return format.name == name; });
    if (found == nullptr) {
        throw std::logic_error("no format is named " + std::string(name));
    }
    return *found;
}

} // namespace framescope
