#include "app/progress.hpp"

#include "app/interrupt.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace framescope::app {

Progress::Progress(bool isForced, bool takesInterrupt)
    : m_interrupt(takesInterrupt ? &wakeOnInterrupt() : nullptr), m_isTerminal(::isatty(STDERR_FILENO) != 0),
      m_shows(isForced || m_isTerminal), m_due(Clock::now() + std::chrono::milliseconds(isForced ? 0 : 500)) {}

Progress::~Progress() {
    if (m_hasShown && m_isTerminal) {
        std::fputs("\r\x1b[K", stderr);
    }
}

bool Progress::mayGoOn(std::string_view state) {
    if (const Clock::time_point now = Clock::now(); m_shows && now >= m_due) {
        // The cursor goes back to the start, so that a warning overwrites the line.
        fmt::print(stderr, "framescope: {}{}", state, m_isTerminal ? "; Ctrl+C cancels\x1b[K\r" : "\n");
        m_due = now + std::chrono::milliseconds(m_isTerminal ? 100 : 1000);
        m_hasShown = true;
    }
    return m_interrupt == nullptr || !m_interrupt->clear();
}

} // namespace framescope::app
