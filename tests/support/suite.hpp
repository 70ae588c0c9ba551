#pragma once

#include "core/base/error.hpp"

#include <QTest>

#include <functional>
#include <memory>
#include <source_location>
#include <stdexcept>

namespace framescope::test {

/// The name is that of the file, less _test.cpp.
bool registerSuite(const char* file, QObject* (*create)()) noexcept;

/// Runs the suite named by the first argument, or all. Other arguments are QtTest's.
int runSuites(int argc, char** argv);

/// Fails the test function or data row that is running. The suite goes on with the next.
class TestFailure : public std::runtime_error {
public:
    explicit TestFailure(const std::string& message, std::source_location where = std::source_location::current())
        : std::runtime_error(message), place(where) {}

    std::source_location place;
};

/// QtTest ends the whole run at an exception. It calls test functions through the meta-object, so this one catches
/// them.
template <class Suite>
class CatchingSuite final : public Suite {
public:
    [[nodiscard]] const QMetaObject* metaObject() const override {
        static const QMetaObject catching = [] {
            QMetaObject copy = Suite::staticMetaObject;
            copy.d.static_metacall = &callAndCatch;
            return copy;
        }();
        return &catching;
    }

private:
    static void callAndCatch(QObject* suite, QMetaObject::Call call, int index, void** arguments) {
        try {
            Suite::staticMetaObject.d.static_metacall(suite, call, index, arguments);
        } catch (const TestFailure& failure) {
            QTest::qFail(failure.what(), failure.place.file_name(), static_cast<int>(failure.place.line()));
        } catch (const std::exception& problem) {
            QTest::qFail(problem.what(), __FILE__, __LINE__);
        }
    }
};

/// For results that a test builds on. An error fails the test with its message.
template <class T>
T must(Result<T> result, std::source_location where = std::source_location::current()) {
    if (!result) {
        throw TestFailure(result.error().message, where);
    }
    if constexpr (!std::is_void_v<T>) {
        return std::move(*result);
    }
}

template <class T>
T must(std::optional<T> value, std::source_location where = std::source_location::current()) {
    if (!value) {
        throw TestFailure("a value is missing", where);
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
    const bool registered##Class = framescope::test::registerSuite(                                                    \
        __FILE__, []() -> QObject* { return new framescope::test::CatchingSuite<framescope::test::Class>; });          \
    }
