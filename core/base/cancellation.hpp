// How work on a background thread is stopped. The thread opens a scope, and every long loop below it calls
// throwIfCancelled(). That is an exception and no Result, so that a half-made answer is never kept as a whole one.
#pragma once

#include <exception>
#include <stop_token>

namespace framescope {

class Cancellation : public std::exception {
public:
    [[nodiscard]] const char* what() const noexcept override { return "Cancelled."; }
};

/// While it lives, the token can stop the work of this thread.
class CancellationScope {
public:
    explicit CancellationScope(std::stop_token token);
    CancellationScope(const CancellationScope&) = delete;
    CancellationScope& operator=(const CancellationScope&) = delete;
    ~CancellationScope();

private:
    std::stop_token m_token;
    const std::stop_token* m_outer;
};

/// The token of this thread's scope. Outside any scope, one that never stops.
std::stop_token currentStopToken();
bool isInCancellationScope();
void throwIfCancelled();

} // namespace framescope
