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
    std::array<pollfd, 2> watched = {{{descriptor, events, 0}, {wake != nullptr ? wake->descriptor() : -1, POLLIN, 0}}};
    const bool ready = ::poll(watched.data(), watched.size(), timeoutMs) > 0 && watched[1].revents == 0;
    return ready ? watched[0].revents : short{0};
}

} // namespace framescope
