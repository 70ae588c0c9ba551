#include "app/interrupt.hpp"

#include <csignal>

namespace framescope::app {
namespace {

bool isSignalIgnored(int signal) {
    struct sigaction current{};
    ::sigaction(signal, nullptr, &current);
    return current.sa_handler == SIG_IGN;
}

} // namespace

const Wake& wakeOnInterrupt() {
    static const Wake wake;
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { wake.signal(); };
    action.sa_flags = SA_RESETHAND;
    ::sigaction(SIGINT, &action, nullptr);
    ::sigaction(SIGTERM, &action, nullptr);
    // Under nohup, a hang-up stays ignored.
    if (!isSignalIgnored(SIGHUP)) {
        ::sigaction(SIGHUP, &action, nullptr);
    }
    return wake;
}

} // namespace framescope::app
