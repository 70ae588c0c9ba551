// What the link carries beside `ssh HOST cat`. It runs under tests/device/with-sshd, whose host is this machine.
// No driver here is fast enough, so this program plays the helper, with a camera that is never late.
#include "core/capture/camera_list.hpp"
#include "core/capture/remote/board/server.hpp"
#include "core/capture/remote/remote_file.hpp"
#include "core/capture/remote/remote_machine.hpp"
#include "core/capture/remote/ssh_process.hpp"
#include "core/capture/session.hpp"
#include "tests/support/fake_camera.hpp"
#include "tests/support/files.hpp"
#include "tests/support/suite.hpp"

#include <linux/videodev2.h>
#include <unistd.h>

namespace framescope::remote_bench {
namespace {

using test::must;

constexpr std::uint32_t width = 1920;
constexpr std::uint32_t height = 1080;
constexpr std::uint32_t frameBytes = 2 * width * height;
constexpr int frameCount = 300;
constexpr int rounds = 5;
constexpr std::string_view helperFlag = "--be-the-helper";

QByteArray anyFrame() {
    return {frameBytes, 'x'};
}

Result<std::unique_ptr<DeviceIo>> openFastCamera(const std::string& /*path*/, DeviceUse /*use*/) {
    return test::FakeCamera{.fourcc = V4L2_PIX_FMT_YUYV,
                            .width = width,
                            .height = height,
                            .stride = 2 * width,
                            .frames = QList<QByteArray>(frameCount, anyFrame()),
                            .bufferBytes = frameBytes}
        .io();
}

/// Runs a command whose output is the whole clip, and reads that.
void drain(const std::vector<std::string>& command) {
    const auto process = must(remote::SshProcess::start(command));
    Bytes block(1 << 20);
    std::int64_t total = 0;
    for (ssize_t count = 0; (count = ::read(process->socket(), block.data(), block.size())) > 0;) {
        total += count;
    }
    if (total != std::int64_t{frameBytes} * frameCount) {
        throw test::TestFailure("The clip did not arrive whole. " + process->hangUp());
    }
}

std::shared_ptr<remote::Link> linkToSelf(const RemoteAddress& board) {
    const std::string self = std::filesystem::read_symlink("/proc/self/exe");
    const std::string helper = fmt::format("{} {}", shellWord(self), helperFlag);
    return must(remote::Link::open(must(remote::SshProcess::start(remote::sshCommand(board, helper))), "board"));
}

void readFrames(const RemoteAddress& board, const std::string& clip) {
    const File file = must(remote::openRemoteFile(linkToSelf(board), clip, "clip"));
    for (std::int64_t frame = 0; frame < frameCount; ++frame) {
        must(file.read(frame * frameBytes, frameBytes));
    }
}

void captureBurst(const RemoteAddress& board) {
    CaptureSession session(cameraOpener(remote::machineBehind(linkToSelf(board), board), "/dev/fake"), {});
    session.hold(Holding::burst(frameCount));
    must(session.start());
    for (int frames = 0; frames < frameCount;) {
        const Delivery delivery = must(session.next(nullptr, noTimeout));
        if (delivery.skipped > 0) {
            throw test::TestFailure("There is too little memory for the burst.");
        }
        frames += delivery.frame ? 1 : 0;
    }
}

struct Way {
    std::string name;
    std::function<void()> carry;
    std::vector<double> seconds;
};

/// The first way is the peer. They take turns, so that a busy moment harms all alike.
void compare(std::vector<Way> ways) {
    for (int round = 0; round < rounds; ++round) {
        for (Way& way : ways) {
            const auto start = std::chrono::steady_clock::now();
            way.carry();
            way.seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        }
    }
    constexpr double megabytes = 1e-6 * frameBytes * frameCount;
    fmt::print("{} frames of 1080p YUYV, with the login; the median of {} runs\n", frameCount, rounds);
    for (Way& way : ways) {
        std::ranges::sort(way.seconds);
        const double median = way.seconds[rounds / 2];
        fmt::print("{:<14}{:6.0f} MB/s{:6.0f}%\n", way.name, megabytes / median,
                   100 * ways.front().seconds[rounds / 2] / median);
    }
}

void measure() {
    const test::Scratch scratch;
    const std::string clip = scratch.write("clip", anyFrame().repeated(frameCount)).toStdString();
    const RemoteAddress board{.host = "board"};
    compare({{"ssh HOST cat", [&] { drain(remote::sshCommand(board, "cat " + shellWord(clip))); }},
             {"a camera", [&] { captureBurst(board); }},
             {"a file", [&] { readFrames(board, clip); }}});
}

} // namespace
} // namespace framescope::remote_bench

int main(int argc, char** argv) try {
    using namespace framescope;
    if (argc == 2 && argv[1] == remote_bench::helperFlag) {
        remote::BoardServer(localMachine(&remote_bench::openFastCamera), STDIN_FILENO, STDOUT_FILENO).serve();
    } else {
        remote_bench::measure();
    }
    return 0;
} catch (const std::exception& problem) {
    std::fputs(problem.what(), stderr);
    return 1;
}
