// Measures the window on a real display. Each file gets a process of its own, for its start and its memory.

#include "core/format/table.hpp"
#include "tests/bench/window/watched_window.hpp"

#include <QApplication>
#include <QFile>
#include <QFileInfo>
#include <QProcess>
#include <QTemporaryDir>

#include <sys/resource.h>

#include <chrono>
#include <random>

namespace framescope::bench {
namespace {

double nowInMs() {
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double cpuInMs() {
    return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

long peakInMb() {
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss * 1024 / 1'000'000; // NOLINT(*-union-access)
}

/// Soft slopes with a little noise, since a histogram's cost depends on the values. Longer files are sparse.
QString writeClip(const QTemporaryDir& folder, std::string_view format, Size size, std::int64_t frames) {
    const Geometry geometry = measure(tightLayout(formatNamed(format), size)).value();
    std::minstd_rand noise(size.width);
    QByteArray frame(geometry.frameBytes, 0);
    for (std::int64_t at = 0; at < frame.size(); ++at) {
        frame.data()[at] = static_cast<char>(
            64 + (((at % geometry.planes[0].stride) + (at / geometry.planes[0].stride)) / 80 % 128) + (noise() % 4));
    }
    QFile file(folder.filePath(QString::fromStdString(fmt::format("{}_{}_{}f.raw", format, toText(size), frames))));
    file.open(QIODevice::WriteOnly);
    for (std::int64_t index = 0; index < std::min<std::int64_t>(frames, 20); ++index) {
        file.write(frame);
    }
    file.resize(frames * frame.size());
    return file.fileName();
}

template <class Step>
double medianOf(int times, Step step) {
    std::vector<double> samples(times);
    std::ranges::generate(samples, step);
    std::ranges::sort(samples);
    return samples[times / 2];
}

void measureFile(const QString& file, double startedAt) {
    WatchedWindow window(file);
    window.untilPainted();
    const double start = nowInMs() - startedAt;
    ui::Workspace& workspace = window.workspace();
    ui::Document& document = workspace.active().document();
    WatchedWindow::wait(300);
    const double step = medianOf(9, [&, index = 0]() mutable {
        document.timeline().seek(++index % 2);
        return window.untilPainted();
    });

    workspace.inspection().goTo({1000, 1000});
    document.timeline().setRate(60);
    document.timeline().setPlaying(true);
    const auto rateWith = [&](ui::ViewOptions::Tool tool) {
        constexpr int seconds = 4;
        workspace.view().show(tool);
        WatchedWindow::wait(500);
        const int before = window.picturesPainted();
        WatchedWindow::wait(1000 * seconds);
        return static_cast<double>(window.picturesPainted() - before) / seconds;
    };
    const double rate = rateWith(ui::ViewOptions::Tool::Histogram);
    const long peak = peakInMb();
    const double rateWithFindings = rateWith(ui::ViewOptions::Tool::Findings);
    workspace.view().show(ui::ViewOptions::Tool::Histogram);

    document.timeline().seek(0);
    WatchedWindow::wait(1000);
    const double cpuAtPause = cpuInMs();
    WatchedWindow::wait(1000);
    const double idle = cpuInMs() - cpuAtPause;

    const long peakWithFindings = peakInMb();
    const double switching = medianOf(9, [&, direction = -1]() mutable {
        WatchedWindow::wait(300);
        direction = -direction;
        document.reading().stepFormat(direction);
        return window.untilPainted();
    });
    workspace.viewport().setZoom(1);
    WatchedWindow::wait(500);
    const double pan = medianOf(61, [&] {
        workspace.viewport().panBy({-12, -5});
        return window.untilPainted(false);
    });
    fmt::print("| {} | {:.0f} | {:.1f} | {:.1f} | {:.1f} | {:.1f} | {} | {} | {:.1f} | {:.1f} |\n",
               QFileInfo(file).baseName().toStdString(), start, step, rate, rateWithFindings, idle, peak,
               peakWithFindings, switching, pan);
}

} // namespace
} // namespace framescope::bench

int main(int argc, char** argv) { // NOLINT(bugprone-exception-escape)
    using namespace framescope;
    using namespace framescope::bench;
    if (argc == 3) {
        const QApplication application(argc, argv);
        measureFile(argv[1], QString(argv[2]).toDouble());
        return 0;
    }
    fmt::print("| Clip | Start, ms | Step, ms | Frames/s | With Findings | Paused, ms/s | Peak, MB | With Findings | "
               "Switch, ms | Pan, ms |\n"
               "|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|\n");
    constexpr Size uhd{3840, 2160};
    for (const auto& [format, size, frames] : {std::tuple{"YUYV", uhd, 20},
                                               {"Y10P", uhd, 20},
                                               {"SRGGB10P", uhd, 20},
                                               {"YUYV", uhd, 6029},
                                               {"YUYV", {10'328, 7760}, 2}}) {
        const QTemporaryDir folder;
        qputenv("XDG_CONFIG_HOME", folder.path().toUtf8());
        const QString file = writeClip(folder, format, size, frames);
        std::fflush(stdout);
        QProcess::execute(argv[0], {file, QString::number(nowInMs(), 'f')});
    }
    return 0;
}
