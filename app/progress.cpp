#include "app/progress.hpp"

#include "app/interrupt.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace framescope::app {

namespace {

/// Work that ends sooner than this shows no progress, unless the user has asked for it.
constexpr std::chrono::milliseconds quietStart{500};
constexpr std::chrono::milliseconds terminalInterval{100};
/// In a log, each update takes a line.
constexpr std::chrono::milliseconds logInterval{1000};

} // namespace

Progress::Progress(bool isForced, bool takesInterrupt)
    : m_interrupt(takesInterrupt ? &wakeOnInterrupt() : nullptr), m_isTerminal(::isatty(STDERR_FILENO) != 0),
      m_shows(isForced || m_isTerminal), m_due(Clock::now()) {
    if (!isForced) {
        m_due += quietStart;
    }
}

Progress::~Progress() {
    if (m_hasShown && m_isTerminal) {
        std::fputs("\r\x1b[K", stderr);
    }
}

bool Progress::mayGoOn(std::string_view state) {
    const Clock::time_point now = Clock::now();
    if (m_shows && now >= m_due) {
        if (m_isTerminal) {
            // The cursor goes back to the start, so that a warning overwrites the line.
            fmt::print(stderr, "framescope: {}; Ctrl+C cancels\x1b[K\r", state);
            m_due = now + terminalInterval;
        } else {
            fmt::print(stderr, "framescope: {}\n", state);
            m_due = now + logInterval;
        }
        m_hasShown = true;
    }
    return m_interrupt == nullptr || !m_interrupt->clear();
}

} // namespace framescope::app
