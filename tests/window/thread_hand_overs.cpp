// Debian's Qt is not built for ThreadSanitizer, which therefore cannot see its locks. These stand in front of the two
// calls by which we pass work between threads, and tell it of the order that Qt guarantees.

#ifdef FRAMESCOPE_THREAD_SANITIZER

#include <QEvent>
#include <QThreadPool>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

namespace {

template <class Function>
Function* qtsOwn(const char* symbol) {
    return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, symbol));
}

bool receiveCall(void** arguments) {
    if (static_cast<QEvent*>(arguments[1])->type() == QEvent::MetaCall) {
        __tsan_acquire(arguments[0]);
    }
    return false;
}

const bool receivesCalls = QInternal::registerCallback(QInternal::EventNotifyCallback, &receiveCall);

} // namespace

bool QMetaObject::invokeMethodImpl(QObject* object, QtPrivate::QSlotObjectBase* slot, Qt::ConnectionType type,
                                   void* result) {
    static auto* const invoke = qtsOwn<decltype(QMetaObject::invokeMethodImpl)>(
        "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv");
    __tsan_release(object);
    return invoke(object, slot, type, result);
}

void QThreadPool::start(std::function<void()> work, int priority) {
    struct Job final : QRunnable {
        // Its own first reads come before it can say what they follow.
        __attribute__((no_sanitize("thread"))) void run() override {
            __tsan_acquire(pool);
            std::exchange(work, {})();
            __tsan_release(pool);
        }

        std::function<void()> work;
        QThreadPool* pool = nullptr;
    };
    auto* job = new Job;
    job->work = std::move(work);
    job->pool = this;
    __tsan_release(this);
    start(job, priority);
}

/// What Qt allocates, frees and copies inside itself is out of sight too.
extern "C" const char* __tsan_default_options() {
    return "ignore_noninstrumented_modules=1";
}

#endif
