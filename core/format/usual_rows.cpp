#include "core/base/text.hpp"
#include "core/format/rows.hpp"

#include <algorithm>

namespace framescope::rows {
namespace {

constexpr const char* y8 = "bytes(Y:8)";
constexpr const char* y10 = "le16(0:6 Y:10)";
constexpr const char* y12 = "le16(0:4 Y:12)";
constexpr const char* y14 = "le16(0:2 Y:14)";
constexpr const char* y16 = "le16(Y:16)";
constexpr const char* y10High = "le16(Y:10 0:6)";
constexpr const char* y12High = "le16(Y:12 0:4)";
constexpr const char* y10Stream = "lsb40(Y:10*4)";
constexpr const char* y12Stream = "lsb24(Y:12*2)";
constexpr const char* y10Ipu3 = "lsb256(Y:10*25 0:6)";
constexpr const char* y10Mipi = "bytes(Y0[9:2] Y1[9:2] Y2[9:2] Y3[9:2] Y3[1:0] Y2[1:0] Y1[1:0] Y0[1:0])";
constexpr const char* y12Mipi = "bytes(Y0[11:4] Y1[11:4] Y1[3:0] Y0[3:0])";
constexpr const char* y14Mipi =
    "bytes(Y0[13:6] Y1[13:6] Y2[13:6] Y3[13:6] Y1[1:0] Y0[5:0] Y2[3:0] Y1[5:2] Y3[5:0] Y2[5:4])";

constexpr const char* cbCr8 = "bytes(Cb:8 Cr:8)";
constexpr const char* crCb8 = "bytes(Cr:8 Cb:8)";
constexpr const char* cbCr10High = "le16(Cb:10 0:6 Cr:10 0:6)";
constexpr const char* cbCr12High = "le16(Cb:12 0:4 Cr:12 0:4)";
constexpr const char* cbCr10Stream = "lsb40(Cb:10 Cr:10 Cb:10 Cr:10)";

std::string yuvPlanes(Subsampling chroma, int depth = 8) {
    return SampleWord{depth}.planes("Y Cb Cr", chroma);
}

std::string yvuPlanes(Subsampling chroma) {
    return SampleWord{}.planes("Y Cr Cb", chroma);
}

std::vector<Row> lumaRgbAndYuvRows() {
    return {
        {"GREY", "GREY", y8},
        {"Y4", "Y04 ", "bytes(Y:4 0:4)"},
        {"Y6", "Y06 ", "bytes(Y:6 0:2)"},
        {"Y10", "Y10 ", y10},
        {"Y10P", "Y10P", y10Mipi},
        {"Y10BPACK", "Y10B", "be40(Y:10*4)"},
        {"Y10_LSB", "lYAA", y10Stream, Origin::Elsewhere},
        {"IPU3_Y10", "ip3y", y10Ipu3},
        {"Y12", "Y12 ", y12},
        {"Y012", "Y012", y12High},
        {"Y12P", "Y12P", y12Mipi},
        {"Y12_LSB", "lYCC", y12Stream, Origin::Elsewhere},
        {"Y14", "Y14 ", y14},
        {"Y14P", "Y14P", y14Mipi},
        {"Y16", "Y16 ", y16},
        {"Y16_BE", "Y16 -BE", "be16(Y:16)"},

        {"RGB332", "RGB1", "bytes(R:3 G:3 B:2)"},
        {"RGB444", "R444", "le16(A:4 R:4 G:4 B:4) alpha(or padding)"},
        {"ARGB444", "AR12", "le16(A:4 R:4 G:4 B:4)"},
        {"XRGB444", "XR12", "le16(x:4 R:4 G:4 B:4)"},
        {"RGBA444", "RA12", "le16(R:4 G:4 B:4 A:4)"},
        {"RGBX444", "RX12", "le16(R:4 G:4 B:4 x:4)"},
        {"ABGR444", "AB12", "le16(A:4 B:4 G:4 R:4)"},
        {"XBGR444", "XB12", "le16(x:4 B:4 G:4 R:4)"},
        {"BGRA444", "GA12", "le16(B:4 G:4 R:4 A:4)"},
        {"BGRX444", "BX12", "le16(B:4 G:4 R:4 x:4)"},
        {"RGB555", "RGBO", "le16(A:1 R:5 G:5 B:5) alpha(or padding)"},
        {"ARGB555", "AR15", "le16(A:1 R:5 G:5 B:5)"},
        {"XRGB555", "XR15", "le16(x:1 R:5 G:5 B:5)"},
        {"RGBA555", "RA15", "le16(R:5 G:5 B:5 A:1)"},
        {"RGBX555", "RX15", "le16(R:5 G:5 B:5 x:1)"},
        {"ABGR555", "AB15", "le16(A:1 B:5 G:5 R:5)"},
        {"XBGR555", "XB15", "le16(x:1 B:5 G:5 R:5)"},
        {"BGRA555", "BA15", "le16(B:5 G:5 R:5 A:1)"},
        {"BGRX555", "BX15", "le16(B:5 G:5 R:5 x:1)"},
        {"RGB555X", "RGBQ", "be16(A:1 R:5 G:5 B:5) alpha(or padding)"},
        {"ARGB555X", "AR15-BE", "be16(A:1 R:5 G:5 B:5)"},
        {"XRGB555X", "XR15-BE", "be16(x:1 R:5 G:5 B:5)"},
        {"RGB565", "RGBP", "le16(R:5 G:6 B:5)"},
        {"RGB565X", "RGBR", "be16(R:5 G:6 B:5)"},
        {"BGR666", "BGRH", "be32(B:6 G:6 R:6 x:14)"},
        {"RGB24", "RGB3", "bytes(R:8 G:8 B:8)"},
        {"BGR24", "BGR3", "bytes(B:8 G:8 R:8)"},
        {"BGR32", "BGR4", "bytes(B:8 G:8 R:8 A:8) alpha(or padding)"},
        {"ABGR32", "AR24", "bytes(B:8 G:8 R:8 A:8)"},
        {"XBGR32", "XR24", "bytes(B:8 G:8 R:8 x:8)"},
        {"BGRA32", "RA24", "bytes(A:8 B:8 G:8 R:8)"},
        {"BGRX32", "RX24", "bytes(x:8 B:8 G:8 R:8)"},
        {"RGBA32", "AB24", "bytes(R:8 G:8 B:8 A:8)"},
        {"RGBX32", "XB24", "bytes(R:8 G:8 B:8 x:8)"},
        {"RGB32", "RGB4", "bytes(A:8 R:8 G:8 B:8) alpha(or padding)"},
        {"ARGB32", "BA24", "bytes(A:8 R:8 G:8 B:8)"},
        {"XRGB32", "BX24", "bytes(x:8 R:8 G:8 B:8)"},
        {"RGBA1010102", "RA30", "le32(R:10 G:10 B:10 A:2)"},
        {"RGBX1010102", "RX30", "le32(R:10 G:10 B:10 x:2)"},
        {"ARGB2101010", "AR30", "le32(A:2 R:10 G:10 B:10)"},
        {"BGR48_12", "B312", "le16(B:12 0:4 G:12 0:4 R:12 0:4)"},
        {"ABGR64_12", "B412", "le16(B:12 0:4 G:12 0:4 R:12 0:4 A:12 0:4)"},
        {"RGB48", "RGB6", "le16(R:16 G:16 B:16)"},
        {"BGR48", "BGR6", "le16(B:16 G:16 R:16)"},
        {"RGBA64", "AB48", "le16(R:16 G:16 B:16 A:16)", Origin::Elsewhere},

        {"YUYV", "YUYV", "bytes(Y:8 Cb:8 Y:8 Cr:8)"},
        {"UYVY", "UYVY", "bytes(Cb:8 Y:8 Cr:8 Y:8)"},
        {"YVYU", "YVYU", "bytes(Y:8 Cr:8 Y:8 Cb:8)"},
        {"VYUY", "VYUY", "bytes(Cr:8 Y:8 Cb:8 Y:8)"},
        {"Y210", "Y210", "le16(Y:10 0:6 Cb:10 0:6 Y:10 0:6 Cr:10 0:6)"},
        {"Y212", "Y212", "le16(Y:12 0:4 Cb:12 0:4 Y:12 0:4 Cr:12 0:4)"},
        {"Y216", "Y216", "le16(Y:16 Cb:16 Y:16 Cr:16)"},
        {"Y41P", "Y41P", "bytes(Cb:8 Y:8 Cr:8 Y:8 Cb:8 Y:8 Cr:8 Y:8*5)"},
        {"YUV444", "Y444", "le16(A:4 Y:4 Cb:4 Cr:4) alpha(undefined)"},
        {"YUV555", "YUVO", "le16(A:1 Y:5 Cb:5 Cr:5) alpha(undefined)"},
        {"YUV565", "YUVP", "le16(Y:5 Cb:6 Cr:5)"},
        {"YUV24", "YUV3", "bytes(Y:8 Cb:8 Cr:8)"},
        {"YUV32", "YUV4", "bytes(A:8 Y:8 Cb:8 Cr:8)"},
        {"AYUV32", "AYUV", "bytes(A:8 Y:8 Cb:8 Cr:8)"},
        {"XYUV32", "XYUV", "bytes(x:8 Y:8 Cb:8 Cr:8)"},
        {"VUYA32", "VUYA", "bytes(Cr:8 Cb:8 Y:8 A:8)"},
        {"VUYX32", "VUYX", "bytes(Cr:8 Cb:8 Y:8 x:8)"},
        {"YUVA32", "YUVA", "bytes(Y:8 Cb:8 Cr:8 A:8)"},
        {"YUVX32", "YUVX", "bytes(Y:8 Cb:8 Cr:8 x:8)"},
        {"YUV48_12", "Y312", "le16(Y:12 0:4 Cb:12 0:4 Cr:12 0:4)"},

        {"NV12", "NV12", twoPlanes(y8, cbCr8, {2, 2})},
        {"NV21", "NV21", twoPlanes(y8, crCb8, {2, 2})},
        {"NV16", "NV16", twoPlanes(y8, cbCr8, {2, 1})},
        {"NV61", "NV61", twoPlanes(y8, crCb8, {2, 1})},
        {"NV24", "NV24", twoPlanes(y8, cbCr8, {1, 1})},
        {"NV42", "NV42", twoPlanes(y8, crCb8, {1, 1})},
        {"NV15", "NV15", twoPlanes(y10Stream, cbCr10Stream, {2, 2})},
        {"NV20", "NV20", twoPlanes(y10Stream, cbCr10Stream, {2, 1})},
        {"P010", "P010", twoPlanes(y10High, cbCr10High, {2, 2})},
        {"P012", "P012", twoPlanes(y12High, cbCr12High, {2, 2})},
        {"NV12M", "NM12", twoPlanes(y8, cbCr8, {2, 2}) + " buffers"},
        {"NV21M", "NM21", twoPlanes(y8, crCb8, {2, 2}) + " buffers"},
        {"NV16M", "NM16", twoPlanes(y8, cbCr8, {2, 1}) + " buffers"},
        {"NV61M", "NM61", twoPlanes(y8, crCb8, {2, 1}) + " buffers"},
        {"P012M", "PM12", twoPlanes(y12High, cbCr12High, {2, 2}) + " buffers"},
        {"M420", "M420", twoPlanes(y8, cbCr8, {2, 2}) + " interleaved"},

        {"YUV420", "YU12", yuvPlanes({2, 2})},
        {"YVU420", "YV12", yvuPlanes({2, 2})},
        {"YUV422P", "422P", yuvPlanes({2, 1})},
        {"YUV411P", "411P", yuvPlanes({4, 1})},
        {"YUV410", "YUV9", yuvPlanes({4, 4})},
        {"YVU410", "YVU9", yvuPlanes({4, 4})},
        {"YUV420M", "YM12", yuvPlanes({2, 2}) + " buffers"},
        {"YVU420M", "YM21", yvuPlanes({2, 2}) + " buffers"},
        {"YUV422M", "YM16", yuvPlanes({2, 1}) + " buffers"},
        {"YVU422M", "YM61", yvuPlanes({2, 1}) + " buffers"},
        {"YUV444M", "YM24", yuvPlanes({1, 1}) + " buffers"},
        {"YVU444M", "YM42", yvuPlanes({1, 1}) + " buffers"},
    };
}

/// What software codecs and Y4M hold. V4L2 has no such formats, so the codes are DRM's.
void addDeepPlanarRows(std::vector<Row>& rows) {
    for (const int depth : {10, 12, 16}) {
        for (const auto& [ratio, digit, chroma] :
             {std::tuple{420, 0, Subsampling{2, 2}}, {422, 2, {2, 1}}, {444, 4, {1, 1}}}) {
            rows.push_back({fmt::format("YUV{}P{}", ratio, depth), fmt::format("S{}{}", digit, depth),
                            yuvPlanes(chroma, depth), Origin::Elsewhere});
        }
    }
}

/// Bayer packs like luma. The codes are in the order of bayerOrders.
void addBayerRows(std::vector<Row>& rows) {
    const auto add = [&](std::string_view name, std::string_view codes, const char* luma,
                         Origin origin = Origin::V4l2) {
        for (std::size_t index = 0; index < bayerOrders.size(); ++index) {
            const std::string_view order = bayerOrders[index];
            rows.push_back({fmt::format(fmt::runtime(name), order), std::string(split(codes, " ")[index]),
                            withMosaic(luma, order), origin});
        }
    };
    add("S{}8", "BA81 GBRG GRBG RGGB", y8);
    add("S{}10", "BG10 GB10 BA10 RG10", y10);
    add("S{}10P", "pBAA pGAA pgAA pRAA", y10Mipi);
    add("S{}10_LSB", "lBAA lGAA lgAA lRAA", y10Stream, Origin::Elsewhere);
    add("S{}12", "BG12 GB12 BA12 RG12", y12);
    add("S{}12P", "pBCC pGCC pgCC pRCC", y12Mipi);
    add("S{}12_LSB", "lBCC lGCC lgCC lRCC", y12Stream, Origin::Elsewhere);
    add("S{}14", "BG14 GB14 GR14 RG14", y14);
    add("S{}14P", "pBEE pGEE pgEE pREE", y14Mipi);
    add("S{}16", "BYR2 GB16 GR16 RG16", y16);
    add("IPU3_S{}10", "ip3b ip3g ip3G ip3r", y10Ipu3);
}

std::vector<Row> hsvAndDepthRows() {
    return {
        {"HSV24", "HSV3", "bytes(H:8 S:8 V:8)"}, {"HSV32", "HSV4", "bytes(x:8 H:8 S:8 V:8)"},

        {"Z16", "Z16 ", "le16(Z:16)"},           {"Y8I", "Y8I ", "bytes(Y:8 Yr:8)"},
        {"Y12I", "Y12I", "le24(Yr:12 Y:12)"},    {"Y16I", "Y16I", "le16(Y:16 Yr:16)"},
    };
}

} // namespace

std::vector<Row> usualRows() {
    std::vector<Row> rows = lumaRgbAndYuvRows();
    addDeepPlanarRows(rows);
    addBayerRows(rows);
    std::ranges::move(hsvAndDepthRows(), std::back_inserter(rows));
    return rows;
}

} // namespace framescope::rows
