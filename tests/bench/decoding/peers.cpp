#include "tests/bench/decoding/peers.hpp"

#include "core/base/text.hpp"
#include "core/format/aliases.hpp"

#include <libyuv/convert_argb.h>
#include <libyuv/planar_functions.h>
#include <opencv2/imgproc.hpp>
extern "C" {
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

namespace framescope::bench {
namespace {

struct Job {
    std::string_view format;
    std::array<const std::uint8_t*, 4> planes{};
    std::array<int, 4> strides{};
    std::uint8_t* out = nullptr;
    int outStride = 0;
    int width = 0;
    int height = 0;

    /// Formats that differ only in which colour comes first cost a peer the same, and so share its function.
    [[nodiscard]] bool isAmong(std::string_view names) const {
        return std::ranges::count(split(names, " "), format) != 0;
    }
};

std::function<void()> byLibyuv(const Job& j) {
    using namespace libyuv;
    for (const auto& [names, function] : {std::pair{"GREY", &J400ToARGB},
                                          {"RGB565", &RGB565ToARGB},
                                          {"RGB555 ARGB555 XRGB555", &ARGB1555ToARGB},
                                          {"RGB444 ARGB444 XRGB444", &ARGB4444ToARGB},
                                          {"BGR24", &RGB24ToARGB},
                                          {"RGB24", &RAWToARGB},
                                          {"BGR32 ABGR32 XBGR32", &ARGBCopy},
                                          {"RGBA32 RGBX32", &ABGRToARGB},
                                          {"RGB32 ARGB32 XRGB32", &BGRAToARGB},
                                          {"BGRA32 BGRX32", &RGBAToARGB},
                                          {"ARGB2101010", &AR30ToARGB},
                                          {"YUYV YVYU", &YUY2ToARGB},
                                          {"UYVY VYUY", &UYVYToARGB}}) {
        if (j.isAmong(names)) {
            return [j, decode = function] { decode(j.planes[0], j.strides[0], j.out, j.outStride, j.width, j.height); };
        }
    }
    for (const auto& [names, function] : {std::pair{"NV12 NV12M", &NV12ToARGB}, {"NV21 NV21M", &NV21ToARGB}}) {
        if (j.isAmong(names)) {
            return [j, decode = function] {
                decode(j.planes[0], j.strides[0], j.planes[1], j.strides[1], j.out, j.outStride, j.width, j.height);
            };
        }
    }
    for (const auto& [names, function] : {std::pair{"YUV420 YVU420 YUV420M YVU420M", &I420ToARGB},
                                          {"YUV422P YUV422M YVU422M", &I422ToARGB},
                                          {"YUV444M YVU444M", &I444ToARGB}}) {
        if (j.isAmong(names)) {
            return [j, decode = function] {
                decode(j.planes[0], j.strides[0], j.planes[1], j.strides[1], j.planes[2], j.strides[2], j.out,
                       j.outStride, j.width, j.height);
            };
        }
    }
    const auto wordsOf = [j](int plane) { return reinterpret_cast<const std::uint16_t*>(j.planes[plane]); };
    if (j.isAmong("P010 P012 P012M")) {
        return [j, wordsOf] {
            P010ToARGBMatrix(wordsOf(0), j.strides[0] / 2, wordsOf(1), j.strides[1] / 2, j.out, j.outStride,
                             &kYuvI601Constants, j.width, j.height);
        };
    }
    for (const auto& [names, function] : {std::pair{"YUV420P10", &I010ToARGBMatrix},
                                          {"YUV420P12", &I012ToARGBMatrix},
                                          {"YUV422P10", &I210ToARGBMatrix},
                                          {"YUV444P10", &I410ToARGBMatrix}}) {
        if (j.isAmong(names)) {
            return [j, wordsOf, decode = function] {
                decode(wordsOf(0), j.strides[0] / 2, wordsOf(1), j.strides[1] / 2, wordsOf(2), j.strides[2] / 2, j.out,
                       j.outStride, &kYuvI601Constants, j.width, j.height);
            };
        }
    }
    if (j.isAmong("ABGR64_12")) {
        return [j, wordsOf] { AR64ToARGB(wordsOf(0), j.strides[0] / 2, j.out, j.outStride, j.width, j.height); };
    }
    return {};
}

std::function<void()> byOpenCv(const Job& job) {
    struct Conversion {
        const char* names;
        int type;
        int code;
        int halfRows = 2;
    };
    cv::setNumThreads(1);
    for (const Conversion& each : {Conversion{"GREY", CV_8UC1, cv::COLOR_GRAY2BGRA},
                                   {"RGB565", CV_8UC2, cv::COLOR_BGR5652BGRA},
                                   {"RGB555 ARGB555 XRGB555", CV_8UC2, cv::COLOR_BGR5552BGRA},
                                   {"ABGR555 XBGR555", CV_8UC2, cv::COLOR_BGR5552RGBA},
                                   {"BGR24", CV_8UC3, cv::COLOR_BGR2BGRA},
                                   {"RGB24", CV_8UC3, cv::COLOR_RGB2BGRA},
                                   {"RGBA32 RGBX32", CV_8UC4, cv::COLOR_RGBA2BGRA},
                                   {"YUYV YVYU", CV_8UC2, cv::COLOR_YUV2BGRA_YUYV},
                                   {"UYVY VYUY", CV_8UC2, cv::COLOR_YUV2BGRA_UYVY},
                                   {"NV12 NV12M NV21 NV21M", CV_8UC1, cv::COLOR_YUV2BGRA_NV12, 3},
                                   {"YUV420 YVU420 YUV420M YVU420M", CV_8UC1, cv::COLOR_YUV2BGRA_I420, 3},
                                   {"SBGGR8 SGBRG8 SGRBG8 SRGGB8", CV_8UC1, cv::COLOR_BayerBG2BGRA}}) {
        if (job.isAmong(each.names)) {
            // OpenCV has no view of constant bytes.
            const cv::Mat from(job.height * each.halfRows / 2, job.width, each.type,
                               const_cast<std::uint8_t*>(job.planes[0])); // NOLINT(*-const-cast)
            return [from, to = cv::Mat(job.height, job.width, CV_8UC4, job.out), code = each.code] {
                cv::cvtColor(from, to, code);
            };
        }
    }
    return {};
}

std::function<void()> bySwscale(const Job& job, const Format& format) {
    av_log_set_level(AV_LOG_QUIET);
    const std::string name(aliasOf(format, Ecosystem::Ffmpeg));
    const AVPixelFormat from = av_get_pix_fmt(name.c_str());
    if (from == AV_PIX_FMT_NONE || sws_isSupportedInput(from) == 0) {
        return {};
    }
    const std::shared_ptr<SwsContext> context(sws_getContext(job.width, job.height, from, job.width, job.height,
                                                             AV_PIX_FMT_BGRA, SWS_POINT, nullptr, nullptr, nullptr),
                                              &sws_freeContext);
    return [job, context] {
        const std::array<std::uint8_t*, 4> out{job.out};
        const std::array<int, 4> outStrides{job.outStride};
        sws_scale(context.get(), job.planes.data(), job.strides.data(), 0, job.height, out.data(), outStrides.data());
    };
}

} // namespace

std::vector<Peer> peersFor(const FrameView& view, std::uint32_t* pixels) {
    Job job{.format = view.format().name,
            .out = reinterpret_cast<std::uint8_t*>(pixels),
            .outStride = 4 * view.size().width,
            .width = view.size().width,
            .height = view.size().height};
    for (int plane = 0; plane < view.format().planeCount; ++plane) {
        job.planes[plane] = view.bytesFromRow(plane, 0).data();
        job.strides[plane] = static_cast<int>(view.geometry().planes[plane].stride);
    }
    std::vector<Peer> peers = {{"libyuv", byLibyuv(job)},
                               {"OpenCV", byOpenCv(job)},
                               {"swscale", bySwscale(job, *view.reading().layout.format)}};
    std::erase_if(peers, [](const Peer& peer) { return !peer.decode; });
    return peers;
}

} // namespace framescope::bench
