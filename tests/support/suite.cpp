#include "tests/support/suite.hpp"

#include <QFileInfo>

#include <map>

namespace framescope::test {
namespace {

std::map<QString, QObject* (*)()>& suites() {
    static std::map<QString, QObject* (*)()> registered;
    return registered;
}

} // namespace

bool registerSuite(const char* file, QObject* (*create)()) noexcept {
    suites()[QFileInfo(file).baseName().chopped(QString("_test").size())] = create;
    return true;
}

int runSuites(int argc, char** argv) {
    // Property tests are the same on every run.
    if (qEnvironmentVariableIsEmpty("RC_PARAMS")) {
        qputenv("RC_PARAMS", "seed=20261220 max_success=600");
    }
    QStringList arguments(argv, argv + argc);
    const QString wanted = arguments.size() > 1 && !arguments[1].startsWith('-') ? arguments.takeAt(1) : QString();
    if (!wanted.isEmpty() && !suites().contains(wanted)) {
        qCritical("No suite is named %s.", qPrintable(wanted));
        return 1;
    }
    int failures = 0;
    for (const auto& [name, create] : suites()) {
        if (wanted.isEmpty() || wanted == name) {
            const std::unique_ptr<QObject> suite(create());
            failures += QTest::qExec(suite.get(), arguments);
        }
    }
    return failures == 0 ? 0 : 1;
}

bool mentions(const QString& whole, const QStringList& parts) {
    const bool hasAll = std::ranges::all_of(parts, [&](const QString& part) { return whole.contains(part); });
    if (!hasAll) {
        qWarning().noquote() << "Expected" << parts << "in:" << whole;
    }
    return hasAll;
}

} // namespace framescope::test
