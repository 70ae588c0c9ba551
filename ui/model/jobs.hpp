#pragma once

#include "core/base/cancellation.hpp"
#include "core/base/error.hpp"
#include "ui/model/call_later.hpp"

#include <QObject>
#include <QThreadPool>
#include <utility>

namespace framescope::ui {

/// Runs work that returns a Result, with any exception turned into its error.
template <class Work>
auto guarded(const Work& work) -> decltype(work()) {
    try {
        return work();
    } catch (const Cancellation& cancellation) {
        return fail(ErrorCode::Cancelled, "{}", cancellation.what());
    } catch (const std::bad_alloc&) {
        return fail(ErrorCode::Io,
                    "There is not enough memory for a frame of this size. Check the size and the stride.");
    } catch (const std::exception& problem) {
        return fail(ErrorCode::Io, "{}", problem.what());
    }
}

/// Runs jobs one at a time off the GUI thread, and hands each Result back on it.
class Jobs {
public:
    Jobs() { m_pool.setMaxThreadCount(1); }
    Jobs(const Jobs&) = delete;
    Jobs& operator=(const Jobs&) = delete;
    ~Jobs() { abandon(); }

    /// Runs `work` after the jobs already queued, and then `done` with its result.
    template <class Work, class Done>
    void append(Work work, Done done) {
        ++m_submitted;
        const int number = m_submitted;
        m_pool.start([this, number, token = m_stop.get_token(), work = std::move(work), done = std::move(done)] {
            const CancellationScope scope(token);
            auto result = std::make_shared<decltype(work())>(guarded(work));
            callLater(&m_receiver, [this, number, result, done] {
                if (number > m_finished) {
                    m_finished = number;
                    done(std::move(*result));
                }
            });
        });
    }

    /// Queues the job in place of any that has not started. A running one goes on, or a fast source would never get a
    /// result.
    template <class Work, class Done>
    void replace(Work work, Done done) {
        m_pool.clear();
        append(std::move(work), std::move(done));
    }

    /// Blocks until every job has run, for work that must not be lost.
    void waitForAll() { m_pool.waitForDone(); }

    /// Stops the running job at its next check. No job submitted so far will report.
    void abandon() {
        m_pool.clear();
        m_stop.request_stop();
        m_stop = std::stop_source();
        m_finished = m_submitted;
    }

    [[nodiscard]] bool isIdle() const { return m_finished == m_submitted; }

private:
    int m_submitted = 0;
    int m_finished = 0;
    std::stop_source m_stop;
    QObject m_receiver;
    QThreadPool m_pool; // Last, so that it waits for its job before the rest is destroyed.
};

} // namespace framescope::ui
