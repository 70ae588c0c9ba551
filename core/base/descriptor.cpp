#include "core/base/descriptor.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>

namespace framescope {

Descriptor::~Descriptor() {
    if (m_number >= 0) {
        ::close(m_number);
    }
}

Wake::Wake() : m_event(::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

void Wake::signal() const {
    ::eventfd_write(m_event.get(), 1);
}

bool Wake::clear() const {
    eventfd_t count = 0;
    return ::eventfd_read(m_event.get(), &count) == 0;
}

short waitFor(int descriptor, short events, const Wake* wake, int timeoutMs) {
    const int wakeDescriptor = wake != nullptr ? wake->descriptor() : -1; // poll() ignores a negative one.
    std::array watched = {pollfd{.fd = descriptor, .events = events, .revents = 0},
                          pollfd{.fd = wakeDescriptor, .events = POLLIN, .revents = 0}};
    const int readyCount = ::poll(watched.data(), watched.size(), timeoutMs);
    const bool isWoken = watched[1].revents != 0;
    if (readyCount <= 0 || isWoken) {
        return 0;
    }
    return watched[0].revents;
}

} // namespace framescope
