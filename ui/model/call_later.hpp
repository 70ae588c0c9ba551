#pragma once

#include <QObject>

#include <functional>
#include <utility>

namespace framescope::ui {

/// Queues the work on the receiver's thread. Any thread may call this. If the receiver is destroyed first, the work
/// is dropped.
inline void callLater([[maybe_unused]] QObject* receiver, [[maybe_unused]] std::function<void()> work) {
// Clang's analyzer cannot see Qt free the queued call, and reports a leak inside Qt's header, where no comment can
// silence it.
#ifndef __clang_analyzer__
    QMetaObject::invokeMethod(receiver, std::move(work), Qt::QueuedConnection);
#endif
}

} // namespace framescope::ui
