// The rarer formats, derived as families. Most are named as FFmpeg names them, with _BE for big-endian words.

#include "core/base/text.hpp"
#include "core/format/rows.hpp"

#include <span>
#include <tuple>

namespace framescope::rows {
namespace {

/// A layout's names elsewhere. Each is empty, or has several between spaces.
struct NamesElsewhere {
    std::string drm;
    std::string drmFourcc;
    std::string ffmpeg;
    std::string gstreamer;
    std::string pfnc;
};

constexpr Subsampling chroma420{2, 2};
constexpr Subsampling chroma422{2, 1};
constexpr std::array planarDepths = {8, 9, 10, 12, 14, 16};

/// The parts of a name that say how deep its words are, and in which order.
struct Spelling {
    explicit Spelling(SampleWord sample) : word(sample) {}

    [[nodiscard]] std::string depth() const { return word.depth > 8 ? std::to_string(word.depth) : ""; }
    [[nodiscard]] std::string ours() const { return word.isBigEndian ? "_BE" : ""; }
    [[nodiscard]] std::string order() const { return word.isBigEndian ? "BE" : "LE"; }
    [[nodiscard]] std::string ffmpegOrder() const { return word.isBigEndian ? "be" : "le"; }
    [[nodiscard]] std::string ffmpeg() const { return word.depth > 8 ? depth() + ffmpegOrder() : ""; }
    [[nodiscard]] std::string gstreamer() const { return word.depth > 8 ? "_" + depth() + order() : ""; }

    SampleWord word;
};

/// In both byte orders, where a sample has more than a byte.
std::vector<Spelling> spellingsOf(std::span<const int> depths, bool isAtTop = false) {
    std::vector<Spelling> spellings;
    for (const int depth : depths) {
        spellings.emplace_back(SampleWord{depth, /*isBigEndian=*/false, isAtTop});
        if (depth > 8) {
            spellings.emplace_back(SampleWord{depth, /*isBigEndian=*/true, isAtTop});
        }
    }
    return spellings;
}

std::string onlyIf(bool exists, const std::string& name) {
    return exists ? name : "";
}

std::string inLowerCase(std::string_view name) {
    std::string lower(name);
    for (char& letter : lower) {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    return lower;
}

class Families {
public:
    RareRows build() && {
        addTiled();
        addOthersOfV4l2();
        addLuma();
        addRaw();
        addPackedRgb();
        addDeepRgb();
        addPlanarRgb();
        addPackedYuv();
        addSemiPlanarYuv();
        addPlanarYuv();
        return std::move(m_result);
    }

private:
    void name(const std::string& notation, const NamesElsewhere& names) {
        const auto note = [&](Ecosystem ecosystem, const std::string& list, bool isFourcc = false) {
            for (const std::string_view each : split(list, " ")) {
                if (!each.empty()) {
                    m_result.aliases.push_back({ecosystem, std::string(each), notation, isFourcc});
                }
            }
        };
        note(Ecosystem::Drm, names.drm);
        note(Ecosystem::Drm, names.drmFourcc, /*isFourcc=*/true);
        note(Ecosystem::Ffmpeg, names.ffmpeg);
        note(Ecosystem::Gstreamer, names.gstreamer);
        note(Ecosystem::Pfnc, names.pfnc);
    }

    void add(const std::string& ours, const std::string& notation, const NamesElsewhere& names = {}) {
        m_result.rows.push_back({ours, "", notation, Origin::Elsewhere});
        name(notation, names);
    }

    void addOfV4l2(const std::string& ours, const std::string& code, const std::string& notation,
                   const NamesElsewhere& names = {}) {
        m_result.rows.push_back({ours, code, notation});
        name(notation, names);
    }

    void addTiled() {
        const auto tiled = [](std::string_view luma, std::string_view chroma, std::string_view tiles,
                              std::string_view ofChroma = {}) {
            return fmt::format("{} {} + {} subsampled(2x2) {}", luma, tiles, chroma,
                               ofChroma.empty() ? tiles : ofChroma);
        };
        const auto nv12 = [&](std::string_view tiles, std::string_view ofChroma = {}) {
            return tiled("bytes(Y:8)", "bytes(Cb:8 Cr:8)", tiles, ofChroma);
        };
        const std::string deep8L128 = tiled("be40(Y:10*4)", "be40(Cb:10 Cr:10 Cb:10 Cr:10)", "tiles(8x128)");
        addOfV4l2("NV12_4L4", "VT12", nv12("tiles(4x4)"), {.gstreamer = "NV12_4L4"});
        addOfV4l2("NV12_16L16", "HM12", nv12("tiles(16x16)"));
        addOfV4l2("NV12_32L32", "ST12", nv12("tiles(32x32)"), {.gstreamer = "NV12_32L32"});
        addOfV4l2("NV12_8L128", "AT12", nv12("tiles(8x128)"), {.gstreamer = "NV12_8L128"});
        addOfV4l2("NV12M_8L128", "NA12", nv12("tiles(8x128)") + " buffers");
        addOfV4l2("NV12MT", "TM12", nv12("zigzag(64x32)") + " buffers", {.gstreamer = "NV12_64Z32"});
        addOfV4l2("NV12MT_16X16", "VM12", nv12("tiles(16x16)") + " buffers");
        addOfV4l2("MM21", "MM21", nv12("tiles(16x32)", "tiles(16x16)") + " buffers", {.gstreamer = "NV12_16L32S"});
        addOfV4l2("NV15_4L4", "VT15", tiled("lsb40(Y:10*4)", "lsb40(Cb:10 Cr:10 Cb:10 Cr:10)", "tiles(5x4)"));
        addOfV4l2("P010_4L4", "T010", tiled("le16(Y:10 0:6)", "le16(Cb:10 0:6 Cr:10 0:6)", "tiles(8x4)"));
        addOfV4l2("NV12_10BE_8L128", "AX12-BE", deep8L128, {.gstreamer = "NV12_10BE_8L128"});
        addOfV4l2("NV12M_10BE_8L128", "NT12-BE", deep8L128 + " buffers");
        // The Raspberry Pi's own kernel has these two, which DRM calls SAND128.
        addOfV4l2("NV12_COL128", "NC12", nv12("columns(128)") + " interleaved");
        addOfV4l2("NV12_10_COL128", "NC30", tiled(threeLumaInWord, threeChromaInWord, "columns(128)") + " interleaved");
    }

    void addOthersOfV4l2() {
        for (const int depth : {10, 12, 14}) {
            addOfV4l2(fmt::format("RAW_CRU{}", depth), fmt::format("CR{}", depth),
                      fmt::format("lsb64(Y:{}*{} x:{})", depth, 64 / depth, 64 % depth));
        }
        addOfV4l2("INZI", "INZI", "le16(0:6 Y:10) + le16(Z:16)");
        addOfV4l2("CNF4", "CNF4", "lsb8(Y:4*2) confidence");
        addOfV4l2("UV8", "UV8 ", "bytes(Cb:8 Cr:8)");
        addOfV4l2("PAL8", "PAL8", "bytes(Y:8) indexed", {.drm = "C8"});
        constexpr std::array aLawCodes = {"aBA8", "aGA8", "agA8", "aRA8"};
        constexpr std::array dpcmCodes = {"bBA8", "bGA8", "BD10", "bRA8"};
        for (std::size_t index = 0; index < bayerOrders.size(); ++index) {
            const std::string mosaic = withMosaic("bytes(Y:8)", bayerOrders[index]);
            addOfV4l2(fmt::format("S{}10ALAW8", bayerOrders[index]), aLawCodes[index], mosaic + " alaw");
            addOfV4l2(fmt::format("S{}10DPCM8", bayerOrders[index]), dpcmCodes[index], mosaic + " dpcm");
        }
    }

    void addLuma() {
        for (const int depth : {1, 2, 4}) {
            const std::string fields = fmt::format("(Y:{}*{})", depth, 8 / depth);
            const std::string bits = std::to_string(depth);
            add("MONO" + bits, "bytes" + fields, {.drm = "R" + bits, .ffmpeg = onlyIf(depth == 1, "monob")});
            add("MONO" + bits + "_LSB", "lsb8" + fields, {.pfnc = "Mono" + bits + "p"});
            add("DARK" + bits, "bytes" + fields + " inverted",
                {.drm = "D" + bits, .ffmpeg = onlyIf(depth == 1, "monow")});
            add("PAL" + bits, "bytes" + fields + " indexed", {.drm = "C" + bits});
        }
        add("DARK8", "bytes(Y:8) inverted", {.drm = "D8"});
        add("GREY_SIGNED", "bytes(Y:8) signed", {.pfnc = "Mono8s"});
        for (const Spelling& as : spellingsOf(planarDepths)) {
            add(fmt::format("Y{}{}", as.word.depth, as.ours()), as.word.plane("Y"), {.ffmpeg = "gray" + as.ffmpeg()});
        }
        add("YA8", "bytes(Y:8 A:8)", {.ffmpeg = "ya8"});
        add("YA16", "le16(Y:16 A:16)", {.ffmpeg = "ya16le"});
        add("YA16_BE", "be16(Y:16 A:16)", {.ffmpeg = "ya16be"});
        add("Y10_LE32", threeLumaInWord, {.gstreamer = "GRAY10_LE32"});
        name("le16(Z:16)", {.pfnc = "Coord3D_C16"});
    }

    /// A packing of raw samples, as luma and in each Bayer order. `ours` follows Y or SRGGB, and `pfnc` Mono or
    /// BayerRG.
    void addRawPacking(const std::string& ours, const std::string& luma, const std::string& pfnc = {}) {
        add("Y" + ours, luma, {.pfnc = onlyIf(!pfnc.empty(), "Mono" + pfnc)});
        for (const std::string_view order : bayerOrders) {
            add(fmt::format("S{}{}", order, ours), withMosaic(luma, order),
                {.pfnc = onlyIf(!pfnc.empty(), fmt::format("Bayer{}{}", order.substr(0, 2), pfnc))});
        }
    }

    void addRaw() {
        for (const int depth : {8, 10, 12, 14, 16}) {
            addRawPacking(std::to_string(depth), SampleWord{depth}.plane("Y"), std::to_string(depth));
        }
        for (const auto& [depth, count] : {std::pair{10, 4}, {12, 2}, {14, 4}}) {
            const std::string stream = fmt::format("{}(Y:{}*{})", depth * count, depth, count);
            addRawPacking(fmt::format("{}_LSB", depth), "lsb" + stream, fmt::format("{}p", depth));
            addRawPacking(fmt::format("{}_MSB", depth), "be" + stream);
        }
        addRawPacking("10_GIGE", "bytes(Y0[9:2] 0:2 Y1[1:0] 0:2 Y0[1:0] Y1[9:2])", "10Packed");
        addRawPacking("12_GIGE", "bytes(Y0[11:4] Y1[3:0] Y0[3:0] Y1[11:4])", "12Packed");
        for (const std::string_view order : bayerOrders) {
            add(fmt::format("S{}16_BE", order), withMosaic("be16(Y:16)", order),
                {.ffmpeg = fmt::format("bayer_{}16be", inLowerCase(order)), .gstreamer = inLowerCase(order) + "16be"});
        }
    }

    void addPackedRgb() {
        add("RGB121", "bytes(R:1 G:2 B:1 R:1 G:2 B:1)", {.ffmpeg = "rgb4"});
        add("BGR121", "bytes(B:1 G:2 R:1 B:1 G:2 R:1)", {.ffmpeg = "bgr4"});
        add("XRGB121", "bytes(0:4 R:1 G:2 B:1)", {.ffmpeg = "rgb4_byte"});
        add("XBGR121", "bytes(0:4 B:1 G:2 R:1)", {.ffmpeg = "bgr4_byte"});
        add("BGR233", "bytes(B:2 G:3 R:3)", {.drm = "BGR233", .drmFourcc = "BGR8", .ffmpeg = "bgr8"});
        add("XRGB444_BE", "be16(x:4 R:4 G:4 B:4)", {.ffmpeg = "rgb444be"});
        add("XBGR444_BE", "be16(x:4 B:4 G:4 R:4)", {.ffmpeg = "bgr444be"});
        add("XBGR555_BE", "be16(x:1 B:5 G:5 R:5)", {.ffmpeg = "bgr555be"});
        add("BGR565", "le16(B:5 G:6 R:5)", {"BGR565", "BG16", "bgr565le", "BGR16", "RGB565p"});
        add("BGR565_BE", "be16(B:5 G:6 R:5)", {.ffmpeg = "bgr565be"});
        name("le16(R:5 G:6 B:5)", {.pfnc = "BGR565p"});
        name("bytes(R:8 G:8 B:8)", {.pfnc = "RGB8"});
        name("bytes(B:8 G:8 R:8)", {.pfnc = "BGR8"});
        name("bytes(R:8 G:8 B:8 A:8)", {.pfnc = "RGBa8"});
        name("bytes(B:8 G:8 R:8 A:8)", {.pfnc = "BGRa8"});
        add("XRGB2101010", "le32(x:2 R:10 G:10 B:10)", {"XRGB2101010", "XR30"});
        add("XRGB2101010_BE", "be32(x:2 R:10 G:10 B:10)", {.ffmpeg = "x2rgb10be", .gstreamer = "r210"});
        add("XBGR2101010", "le32(x:2 B:10 G:10 R:10)", {"XBGR2101010", "XB30", "x2bgr10le", "", "RGB10p32"});
        add("XBGR2101010_BE", "be32(x:2 B:10 G:10 R:10)", {.ffmpeg = "x2bgr10be"});
        add("ABGR2101010", "le32(A:2 B:10 G:10 R:10)", {"ABGR2101010", "AB30", "", "RGB10A2_LE"});
        add("BGRX1010102", "le32(B:10 G:10 R:10 x:2)", {"BGRX1010102", "BX30"});
        add("BGRA1010102", "le32(B:10 G:10 R:10 A:2)", {"BGRA1010102", "BA30"});
        // DRM lists the channels of a little-endian word, so the last lies first.
        add("RG88", "bytes(G:8 R:8)", {"RG88"});
        add("GR88", "bytes(R:8 G:8)", {"GR88"});
        add("RG1616", "le16(G:16 R:16)", {"RG1616", "RG32"});
        add("GR1616", "le16(R:16 G:16)", {"GR1616", "GR32"});
        for (const auto& [drm, code, colours] :
             std::to_array<std::array<const char*, 3>>({{"XRGB8888", "XRA8", "bytes(B:8 G:8 R:8 x:8)"},
                                                        {"XBGR8888", "XBA8", "bytes(R:8 G:8 B:8 x:8)"},
                                                        {"RGBX8888", "RXA8", "bytes(x:8 B:8 G:8 R:8)"},
                                                        {"BGRX8888", "BXA8", "bytes(x:8 R:8 G:8 B:8)"},
                                                        {"RGB888", "R8A8", "bytes(B:8 G:8 R:8)"},
                                                        {"BGR888", "B8A8", "bytes(R:8 G:8 B:8)"},
                                                        {"RGB565", "R5A8", "le16(R:5 G:6 B:5)"},
                                                        {"BGR565", "B5A8", "le16(B:5 G:6 R:5)"}})) {
            const std::string withAlpha = fmt::format("{}_A8", drm);
            add(withAlpha, fmt::format("{} + bytes(A:8)", colours), {withAlpha, code});
        }
    }

    /// These are named by their words in memory order.
    void addDeepRgb() {
        for (const Spelling& as : spellingsOf(std::array{16})) {
            const bool isLittle = !as.word.isBigEndian;
            add("RGB48" + as.ours(), as.word.plane("R G B"),
                {.ffmpeg = "rgb48" + as.ffmpegOrder(), .pfnc = onlyIf(isLittle, "RGB16")});
            add("BGR48" + as.ours(), as.word.plane("B G R"),
                {.ffmpeg = "bgr48" + as.ffmpegOrder(), .pfnc = onlyIf(isLittle, "BGR16")});
            add("RGBA64" + as.ours(), as.word.plane("R G B A"),
                {.ffmpeg = "rgba64" + as.ffmpegOrder(), .gstreamer = "RGBA64_" + as.order()});
            add("BGRA64" + as.ours(), as.word.plane("B G R A"),
                {onlyIf(isLittle, "ARGB16161616"), onlyIf(isLittle, "AR48"), "bgra64" + as.ffmpegOrder(),
                 "BGRA64_" + as.order()});
            add("ARGB64" + as.ours(), as.word.plane("A R G B"),
                {.gstreamer = "ARGB64_" + as.order() + onlyIf(isLittle, " ARGB64")});
            add("ABGR64" + as.ours(), as.word.plane("A B G R"), {.gstreamer = "ABGR64_" + as.order()});
        }
        add("RGBX64", SampleWord{16}.plane("R G B x"), {"XBGR16161616", "XB48"});
        add("BGRX64", SampleWord{16}.plane("B G R x"), {"XRGB16161616", "XR48"});
        add("RGBA64_10", "le16(R:10 x:6 G:10 x:6 B:10 x:6 A:10 x:6)", {"AXBXGXRX106106106106", "AB10"});
        for (const int depth : {10, 12}) {
            add(fmt::format("RGB48_LOW{}", depth), SampleWord{depth}.plane("R G B"),
                {.pfnc = fmt::format("RGB{}", depth)});
            add(fmt::format("BGR48_LOW{}", depth), SampleWord{depth}.plane("B G R"),
                {.pfnc = fmt::format("BGR{}", depth)});
        }
    }

    void addPlanarRgb() {
        for (const Spelling& as : spellingsOf(planarDepths)) {
            const int depth = as.word.depth;
            const bool isInGstreamer = depth == 8 || depth == 10 || depth == 12;
            add("GBRP" + as.depth() + as.ours(), as.word.planes("G B R"),
                {.ffmpeg = "gbrp" + as.ffmpeg(), .gstreamer = onlyIf(isInGstreamer, "GBR" + as.gstreamer())});
            if (isInGstreamer || depth == 16) {
                add("GBRAP" + as.depth() + as.ours(), as.word.planes("G B R A"),
                    {.ffmpeg = "gbrap" + as.ffmpeg(), .gstreamer = onlyIf(isInGstreamer, "GBRA" + as.gstreamer())});
            }
        }
        add("RGB_PLANAR", SampleWord{}.planes("R G B"), {.gstreamer = "RGBP", .pfnc = "RGB8_Planar"});
        add("BGR_PLANAR", SampleWord{}.planes("B G R"), {.gstreamer = "BGRP"});
    }

    void addPackedYuv() {
        name("bytes(Y:8 Cb:8 Y:8 Cr:8)", {.pfnc = "YUV422_8 YCbCr422_8"});
        name("bytes(Cb:8 Y:8 Cr:8 Y:8)", {.pfnc = "YUV422_8_UYVY YCbCr422_8_CbYCrY"});
        name("bytes(Y:8 Cb:8 Cr:8)", {.pfnc = "YCbCr8"});
        add("IYU2", "bytes(Cb:8 Y:8 Cr:8)", {.gstreamer = "IYU2", .pfnc = "YUV8_UYV YCbCr8_CbYCr"});
        add("IYU1", "bytes(Cb:8 Y:8*2 Cr:8 Y:8*2)",
            {.ffmpeg = "uyyvyy411", .gstreamer = "IYU1", .pfnc = "YUV411_8_UYYVYY YCbCr411_8_CbYYCrYY"});
        add("YYUYYV411", "bytes(Y:8*2 Cb:8 Y:8*2 Cr:8)", {.pfnc = "YCbCr411_8"});
        add("V210",
            "lsb32(Cb:10 Y:10 Cr:10 x:2 Y:10 Cb:10 Y:10 x:2 Cr:10 Y:10 Cb:10 x:2 Y:10 Cr:10 Y:10 x:2) aligned(128)",
            {.gstreamer = "v210"});
        add("V216", "le16(Cb:16 Y:16 Cr:16 Y:16)", {.gstreamer = "v216"});
        add("UYVP", "be40(Cb:10 Y:10 Cr:10 Y:10)", {.gstreamer = "UYVP"});
        add("Y210_BE", "be16(Y:10 0:6 Cb:10 0:6 Y:10 0:6 Cr:10 0:6)", {.ffmpeg = "y210be"});
        add("Y212_BE", "be16(Y:12 0:4 Cb:12 0:4 Y:12 0:4 Cr:12 0:4)", {.gstreamer = "Y212_BE"});
        add("Y410", "le32(A:2 Cr:10 Y:10 Cb:10)", {.drm = "Y410", .gstreamer = "Y410"});
        add("Y412", "le16(Cb:12 0:4 Y:12 0:4 Cr:12 0:4 A:12 0:4)", {.drm = "Y412", .gstreamer = "Y412_LE"});
        add("Y412_BE", "be16(Cb:12 0:4 Y:12 0:4 Cr:12 0:4 A:12 0:4)", {.gstreamer = "Y412_BE"});
        add("Y416", "le16(Cb:16 Y:16 Cr:16 A:16)", {"Y416"});
        add("XV30", "le32(x:2 Cr:10 Y:10 Cb:10)", {"XVYU2101010", "XV30"});
        add("XV36", "le16(Cb:12 0:4 Y:12 0:4 Cr:12 0:4 x:16)", {"XVYU12_16161616", "XV36"});
        add("XV48", "le16(Cb:16 Y:16 Cr:16 x:16)", {"XVYU16161616", "XV48"});
        add("AYUV64", "le16(A:16 Y:16 Cb:16 Cr:16)", {.ffmpeg = "ayuv64le", .gstreamer = "AYUV64"});
        add("AYUV64_BE", "be16(A:16 Y:16 Cb:16 Cr:16)", {.ffmpeg = "ayuv64be"});
    }

    void addSemiPlanarYuv() {
        for (const Spelling& as : spellingsOf(std::array{10, 12, 16}, /*isAtTop=*/true)) {
            for (const auto& [digit, chroma] : {std::pair{0, chroma420}, {2, chroma422}, {4, {}}}) {
                const int depth = as.word.depth;
                if (depth == 12 && digit != 0) {
                    continue;
                }
                const std::string stem = fmt::format("P{}{}", digit, depth);
                const bool isInDrm = !as.word.isBigEndian && (stem == "P016" || stem == "P210");
                const std::string gstreamer = stem + (depth == 10 ? "_10" : "_") + as.order();
                add(stem + as.ours(), twoPlanes(as.word.plane("Y"), as.word.plane("Cb Cr"), chroma),
                    {onlyIf(isInDrm, stem), "", inLowerCase(stem) + as.ffmpegOrder(), onlyIf(digit == 0, gstreamer)});
            }
        }
        for (const Spelling& as : spellingsOf(std::array{10})) {
            add("NV16_LOW10" + as.ours(), twoPlanes(as.word.plane("Y"), as.word.plane("Cb Cr"), chroma422),
                {.ffmpeg = "nv20" + as.ffmpegOrder() + onlyIf(!as.word.isBigEndian, " nv20")});
        }
        const std::string chromaStream = "lsb40(Cb:10 Cr:10 Cb:10 Cr:10)";
        name(twoPlanes("lsb40(Y:10*4)", chromaStream, chroma420), {.gstreamer = "NV12_10LE40"});
        add("NV30", twoPlanes("lsb40(Y:10*4)", chromaStream, {}), {"NV30"});
        add("NV12_10LE32", twoPlanes(threeLumaInWord, threeChromaInWord, chroma420),
            {.drm = "P030", .gstreamer = "NV12_10LE32"});
        add("NV16_10LE32", twoPlanes(threeLumaInWord, threeChromaInWord, chroma422), {.gstreamer = "NV16_10LE32"});
        add("AV12", twoPlanes("bytes(Y:8)", "bytes(Cb:8 Cr:8)", chroma420) + " + bytes(A:8)", {.gstreamer = "AV12"});
    }

    void addPlanarYuv() {
        for (const Spelling& as : spellingsOf(planarDepths)) {
            addPlanarYuvAt(as, 420, chroma420);
            addPlanarYuvAt(as, 422, chroma422);
            addPlanarYuvAt(as, 444, {});
        }
        for (const Spelling& as : spellingsOf(std::array{8, 10, 12})) {
            add("YUV440P" + as.depth() + as.ours(), as.word.planes("Y Cb Cr", {1, 2}),
                {.ffmpeg = "yuv440p" + as.ffmpeg()});
        }
        for (const auto& [ratio, chroma] :
             {std::pair{420, chroma420}, {422, chroma422}, {444, {}}, {440, {1, 2}}, {411, {4, 1}}}) {
            add(fmt::format("YUVJ{}P", ratio), SampleWord{}.planes("Y Cb Cr", chroma) + " fullrange",
                {.ffmpeg = fmt::format("yuvj{}p", ratio)});
        }
        add("YVU411P", SampleWord{}.planes("Y Cr Cb", {4, 1}), {"YVU411", "YV11"});
        add("Q410", "le16(Y:10 x:6) + le16(Cb:10 x:6) + le16(Cr:10 x:6)", {"Q410"});
        add("Q401", "le16(Y:10 x:6) + le16(Cr:10 x:6) + le16(Cb:10 x:6)", {"Q401"});
    }

    void addPlanarYuvAt(const Spelling& as, int ratio, Subsampling chroma) {
        const int depth = as.word.depth;
        // The usual formats have the 8-bit ones without alpha.
        if (depth > 8) {
            const bool isInGstreamer = depth == 10 || depth == 12 || (depth == 16 && ratio == 444);
            add(fmt::format("YUV{}P{}{}", ratio, depth, as.ours()), as.word.planes("Y Cb Cr", chroma),
                {.ffmpeg = fmt::format("yuv{}p{}", ratio, as.ffmpeg()),
                 .gstreamer =
                     onlyIf(isInGstreamer, fmt::format("{}{}{}", ratio == 444 ? "Y" : "I", ratio, as.gstreamer()))});
        }
        if (depth != 14 && (depth != 12 || ratio != 420)) {
            const bool isInGstreamer = depth == 10 || (depth == 8 && ratio == 420);
            add(fmt::format("YUVA{}P{}{}", ratio, as.depth(), as.ours()), as.word.planes("Y Cb Cr A", chroma),
                {.ffmpeg = fmt::format("yuva{}p{}", ratio, as.ffmpeg()),
                 .gstreamer = onlyIf(isInGstreamer, fmt::format("A{}{}", ratio, as.gstreamer()))});
        }
    }

    static constexpr const char* threeLumaInWord = "lsb32(Y:10*3 x:2)";
    static constexpr const char* threeChromaInWord = "lsb32(Cb:10 Cr:10 Cb:10 x:2 Cr:10 Cb:10 Cr:10 x:2)";

    RareRows m_result;
};

} // namespace

const RareRows& rareRows() {
    static const RareRows rows = Families().build();
    return rows;
}

} // namespace framescope::rows
