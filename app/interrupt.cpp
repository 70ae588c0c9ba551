#include "app/interrupt.hpp"

#include <csignal>

namespace framescope::app {

const Wake& wakeOnInterrupt() {
    static const Wake wake;
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { wake.signal(); };
    action.sa_flags = SA_RESETHAND;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        // Under nohup, a hang-up stays ignored.
        if (struct sigaction before{};
            signal != SIGHUP || (::sigaction(signal, nullptr, &before) == 0 && before.sa_handler != SIG_IGN)) {
            ::sigaction(signal, &action, nullptr);
        }
    }
    return wake;
}

} // namespace framescope::app
