#pragma once

#include "core/base/error.hpp"

#include <QTest>

#include <functional>
#include <memory>

namespace framescope::test {

/// The name is that of the file, less _test.cpp.
bool registerSuite(const char* file, QObject* (*create)()) noexcept;

/// Runs the suite named by the first argument, or all. Other arguments are QtTest's.
int runSuites(int argc, char** argv);

/// For results that a test builds on. A failure ends the run with the error's message.
template <class T>
T must(Result<T> result) {
    if (!result) {
        qFatal("%s", result.error().message.c_str());
    }
    if constexpr (!std::is_void_v<T>) {
        return std::move(*result);
    }
}

template <class T>
T must(std::optional<T> value) {
    if (!value) {
        qFatal("a value is missing");
    }
    return std::move(*value);
}

template <class T>
QString errorOf(const Result<T>& result) {
    return result ? QString() : QString::fromStdString(result.error().message);
}

inline QString text(std::string_view view) {
    return QString::fromUtf8(QByteArrayView(view));
}

/// Whether the text holds every one of the parts. If not, it is logged.
bool mentions(const QString& whole, const QStringList& parts);

} // namespace framescope::test

#define REGISTER_SUITE(Class)                                                                                          \
    namespace {                                                                                                        \
    const bool registered##Class =                                                                                     \
        framescope::test::registerSuite(__FILE__, []() -> QObject* { return new framescope::test::Class; });           \
    }
