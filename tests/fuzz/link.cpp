#include "core/capture/camera_list.hpp"
#include "core/capture/remote/board/server.hpp"
#include "core/capture/remote/remote_machine.hpp"
#include "core/capture/report.hpp"
#include "core/capture/session.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/boards/board.hpp"
#include "tests/support/linked_board.hpp"

#include <poll.h>
#include <sys/socket.h>

namespace framescope::fuzz {
namespace {

/// Changes bytes of a stream. Its plan has three bytes for each change: how many to pass over, and the bits to flip.
class Tamperer {
public:
    explicit Tamperer(ByteSpan plan) : m_plan(plan) {}

    void apply(std::span<std::uint8_t> bytes) {
        constexpr std::size_t stepBytes = 3;
        while (m_plan.size() >= stepBytes) {
            const std::size_t distance = m_plan[0] + (256U * m_plan[1]) - m_passed;
            if (distance >= bytes.size()) {
                m_passed += bytes.size();
                return;
            }
            bytes = bytes.subspan(distance);
            bytes.front() ^= m_plan[2];
            m_plan = m_plan.subspan(stepBytes);
            m_passed = 0;
        }
    }

private:
    ByteSpan m_plan;
    std::size_t m_passed = 0;
};

/// The helper has made this socket non-blocking.
bool sendWhole(int socket, ByteSpan bytes) {
    while (!bytes.empty()) {
        waitFor(socket, POLLOUT, nullptr, noTimeout);
        const ssize_t count = ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (count < 0 && errno != EAGAIN) {
            return false;
        }
        bytes = bytes.subspan(std::max<ssize_t>(count, 0));
    }
    return true;
}

/// Until the board falls silent, as it does when the program waits for bytes that a changed length has promised.
void relayTampered(int from, int to, ByteSpan plan) {
    constexpr int silenceMs = 300;
    Tamperer tamperer(plan);
    Bytes block(1 << 16);
    while (waitFor(from, POLLIN, nullptr, silenceMs) != 0) {
        const ssize_t count = ::recv(from, block.data(), block.size(), 0);
        const std::span bytes = std::span(block).first(std::max<ssize_t>(count, 0));
        tamperer.apply(bytes);
        if (bytes.empty() || !sendWhole(to, bytes)) {
            break;
        }
    }
    ::shutdown(to, SHUT_RDWR);
    ::shutdown(from, SHUT_RDWR);
}

/// The board's text must not reach a terminal as it is.
void checkBoardsText(std::string_view text) {
    for (const std::string_view line : split(text, "\n")) {
        if (printable(line) != line) {
            std::abort();
        }
    }
}

void useCamera(const MachinePtr& machine) {
    constexpr int waits = 3;
    constexpr int waitMs = 20;
    CaptureSession session(cameraOpener(machine, "/dev/video0"), {.size = Size{32, 32}});
    session.hold(Holding::burst(2));
    Status status = session.start();
    HealthMeter meter = status ? session.newHealthMeter() : HealthMeter();
    for (int wait = 0; status && wait < waits; ++wait) {
        status = session.next(nullptr, waitMs).map([&](const Delivery& delivery) {
            meter.countSkipped(delivery.skipped);
            if (delivery.frame) {
                meter.count(*delivery.frame);
            }
        });
    }
    session.stop();
    checkBoardsText(status ? "" : status.error().message);
    if (session.camera() != nullptr) {
        checkBoardsText(reportOn(*session.camera(), {.health = meter.health()}).text());
    }
}

} // namespace

void boardLink(ByteSpan input) {
    if (input.empty()) {
        return;
    }
    const MachinePtr board = input[0] % 2 == 0 ? test::boards::rkisp1() : test::boards::rk3588Hdmi();
    test::SocketPair toProgram;
    const test::SocketPair fromBoard;
    const std::jthread helper(
        [&] { remote::BoardServer(board, toProgram.boards.get(), fromBoard.boards.get()).serve(); });
    const std::jthread relay(&relayTampered, fromBoard.programs.get(), toProgram.boards.get(), input.subspan(1));
    if (const auto opened = toProgram.openLink()) {
        useCamera(remote::machineBehind(*opened, {.host = "board"}));
    }
}

} // namespace framescope::fuzz
