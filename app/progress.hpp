#pragma once

#include "core/base/descriptor.hpp"

#include <chrono>
#include <string_view>

namespace framescope::app {

/// A line on standard error that says how far a long job is, and the means to stop it cleanly.
class Progress {
public:
    /// Unless forced, it shows only on a terminal, and only once the job has proved long. Ctrl+C is left alone for
    /// work that can wait on a pipe, where it must end the wait.
    Progress(bool isForced, bool takesInterrupt);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// False once the user has interrupted.
    bool mayGoOn(std::string_view state);

private:
    using Clock = std::chrono::steady_clock;

    const Wake* m_interrupt;
    bool m_isTerminal;
    bool m_shows;
    bool m_hasShown = false;
    Clock::time_point m_due;
};

} // namespace framescope::app
