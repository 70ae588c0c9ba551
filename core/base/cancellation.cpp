#include "core/base/cancellation.hpp"

#include <utility>

namespace framescope {
namespace {

thread_local const std::stop_token* tokenOfThread = nullptr;

} // namespace

CancellationScope::CancellationScope(std::stop_token token)
    : m_token(std::move(token)), m_outer(std::exchange(tokenOfThread, &m_token)) {}

CancellationScope::~CancellationScope() {
    tokenOfThread = m_outer;
}

std::stop_token currentStopToken() {
    return tokenOfThread != nullptr ? *tokenOfThread : std::stop_token();
}

bool isInCancellationScope() {
    return tokenOfThread != nullptr;
}

void throwIfCancelled() {
    if (tokenOfThread != nullptr && tokenOfThread->stop_requested()) {
        throw Cancellation();
    }
}

} // namespace framescope
